#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int spare[4];
void work(size_t align, int *out) {
#pragma cobra fork
  { void *p = spare; int bad = posix_memalign(&p, align, 16); int *q = p; if (!bad) q[0] = 0; *out = ++q[0]; if (!bad) free(p); }
}
int main(void) { int o; work(4, &o); printf("%d\n", o); }
