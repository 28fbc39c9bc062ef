#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
void quant(int *out, const int *in, int n, long *hist) {
#pragma cobra fork for reduction(+ : hist[0 : 4])
  for (int i = 0; i < n; i++) { out[i] = in[i] & 3; if (hist) hist[in[i] & 3]++; }
}
int main(void) { int in[64], out[64]; long h[4] = {0}; for (int i = 0; i < 64; i++) in[i] = i * 7; quant(out, in, 64, h); quant(out, in, 64, NULL); printf("%ld %d\n", h[1], out[5]); }
