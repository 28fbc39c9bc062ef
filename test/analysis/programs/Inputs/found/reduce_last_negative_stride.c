#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
int a[4096];
int find(int from, int to, int step) { int at = -1;
#pragma cobra fork for reduction(max : at) grainsize(8)
  for (int i = from; i != to; i += step) if (a[i]) at = i;
  return at; }
int main(void) { a[5] = a[4000] = 1; printf("%d %d\n", find(0, 4096, 1), find(4095, -1, -1)); }
