#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void bump(int *a, int n, int parts) { if (parts == 0) return; for (int k = 0; k < n / parts; k++) a[k]++; }
void run(int *a, int n, int parts) {
#pragma cobra fork preserve(a[0 : n / parts])
  bump(a, n, parts);
#pragma cobra join
}
int main(int c, char **v) { int a[8] = {0}; run(a, 8, c + 1); run(a, 8, c - 1); printf("%d\n", a[0]); }
