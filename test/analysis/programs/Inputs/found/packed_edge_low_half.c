#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void relax(int *d, uint64_t edge) {
#pragma cobra fork
  { uint32_t to = (uint32_t)edge; int old = d[to]; if (edge >= 16) d[3] = old + 1; }
}
int main(void) { int d[16] = {0}; relax(d, (uint64_t)1 << 32 | 3); printf("%d\n", d[3]); }
