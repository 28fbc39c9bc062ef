#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void apply(int *y, const int *x, int kept, int n) {
#pragma cobra fork preserve(y[0 : kept])
  { for (int j = 0; j < n; j++) y[j] = x[j] + 1; }
}
int main(void) { int a[4] = {0}; apply(a, a, 2, 4); printf("%d %d\n", a[0], a[3]); }
