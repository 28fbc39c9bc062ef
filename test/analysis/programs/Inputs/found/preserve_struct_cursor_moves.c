#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct cur { int *p; int k; };
void inc(int *a, struct cur c, int go) {
#pragma cobra fork firstprivate(c) preserve(a[c.k])
  { int k = c.k; c.k++; if (go) a[k] += c.k; }
}
int main(void) { int a[4] = {0}; inc(a, (struct cur){0, 1}, 1); printf("%d %d\n", a[1], a[2]); }
