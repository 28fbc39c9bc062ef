#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// fix
void run(int *a, int n) {
#pragma cobra fork
  { for (int j = 1; j < n >> 1; j++) a[j] += j; }
#pragma cobra join
}
int main(void) {
  int n = 1 << 22, *a = calloc(n / 2, sizeof *a);
  run(a, n); printf("%d\n", a[5]); free(a);
}
