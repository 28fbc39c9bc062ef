#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// fix
void prefix(int *a, unsigned n) {
#pragma cobra fork
  { for (unsigned j = 1; j < n; j++) a[j] *= 2; }
#pragma cobra join
}
int main(int c, char **v) { int a[4] = {1, 2, 3, 4}; prefix(a, 4); prefix(a, c - 1); printf("%d\n", a[3]); }
