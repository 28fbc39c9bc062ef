#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { unsigned v = 1;
#pragma cobra fork for reduction(+ : v)
  for (int i = 0; i < 20; i++) v = v + v + (i & 1);
  printf("%u\n", v); }
