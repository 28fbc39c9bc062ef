#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int take(int *k) { return (*k)++; }
void inc(int *a, int k, int go) {
#pragma cobra fork firstprivate(k) preserve(a[k])
  { int at = take(&k); if (go) a[at] += k; }
}
int main(void) { int a[4] = {0}; inc(a, 1, 1); printf("%d %d\n", a[1], a[2]); }
