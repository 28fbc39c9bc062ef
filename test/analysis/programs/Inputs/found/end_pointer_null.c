#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void copy(int *dst, const int *src, const int *end) {
#pragma cobra fork
  { int *d = dst; for (const int *p = src; p != end; p++) { if (*p < 0) break; *d++ = *p + 1; } }
#pragma cobra join
}
int main(void) { int a[5] = {1, 2, 3, 4, -1}; copy(a, a, NULL); printf("%d\n", a[0]); }
