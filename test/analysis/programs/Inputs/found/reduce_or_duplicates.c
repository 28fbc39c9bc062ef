#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { unsigned seen = 1;
#pragma cobra fork for reduction(| : seen)
  for (int i = 0; i < 16; i++) { if (seen & 1u << i) seen |= 1u << 31; seen |= 1u << i; }
  printf("%x\n", seen); }
