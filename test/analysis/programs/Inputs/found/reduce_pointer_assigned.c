#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { int bins[4] = {0};
#pragma cobra fork for reduction(+ : bins[0 : 4])
  for (int i = 0; i < 4000; i++) { int *b; b = &bins[i % 4]; if (*b < 255) ++*b; }
  printf("%d\n", bins[0]); }
