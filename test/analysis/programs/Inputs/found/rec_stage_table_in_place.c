#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void stage(int **buf, int lo, int hi, int want) {
  if (hi - lo > 1) { int m = (lo + hi) / 2; if (want < m) hi = m; else lo = m; stage(buf, lo, hi, want); return; }
  buf[lo + 1][0] = buf[lo][0] * 2;
}
void f(int *a, int want) {
#pragma cobra fork
  { int *buf[3] = {a, a, a}; stage(buf, 0, 2, want); }
}
int main(void) { int a[1] = {1}; f(a, 1); printf("%d\n", a[0]); }
