#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
int d[4096]; char first[4096];
int main(void) { int top = 0; for (int i = 0; i < 4096; i++) d[i] = 9000 - i; first[0] = first[3000] = 1;
#pragma cobra fork for reduction(max : top) grainsize(8)
  for (int i = 0; i < 4096; i++) if (first[i] || d[i] > top) top = d[i];
  printf("%d\n", top); }
