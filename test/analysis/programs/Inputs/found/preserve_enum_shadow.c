#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum { N = 4 };
void inc(int *a, int go) {
#pragma cobra fork preserve(a[0 : N])
  { enum { N = 1 }; if (go) for (int j = 0; j < 4; j++) a[j] += N; }
}
int main(void) { int a[4] = {0}; inc(a, 1); printf("%d %d\n", a[0], a[3]); }
