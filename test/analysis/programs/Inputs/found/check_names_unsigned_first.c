#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
void shift(int *y, const int *x, int n, int off) {
  unsigned seed = off;
#pragma cobra fork for
  for (int i = 0; i < n; i++) { int dither = (seed + i) & 1; y[i] = x[i + off] * 2 + dither; }
}
int main(void) { int v[8] = {1,2,3,4,5,6,7,8}; shift(v, v + 2, 6, -2); for (int i = 0; i < 8; i++) printf("%d ", v[i]); }
