#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { int streak = 0;
#pragma cobra fork for reduction(+ : streak)
  for (int i = 0; i < 30000000; i++) streak = i % 97 ? streak + 1 : 0;
  printf("%d\n", streak); }
