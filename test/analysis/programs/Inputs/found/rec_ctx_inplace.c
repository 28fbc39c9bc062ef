#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct job { const int *src; int *dst; };
static void twice(struct job *j, int lo, int hi) {
  if (hi - lo == 1) { j->dst[lo] = 2 * j->src[lo]; return; }
  int m = (lo + hi) / 2; twice(j, lo, m); twice(j, m, hi);
}
int main(void) {
  int a[4] = {1, 2, 3, 4}; struct job j = {a, a};
#pragma cobra fork
  twice(&j, 0, 4);
#pragma cobra join
  printf("%d %d\n", a[0], a[3]);
}
