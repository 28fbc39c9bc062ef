#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// fix
void increment(unsigned char *d, int limit) {
#pragma cobra fork
  { for (int j = 0; j < limit; j++) { d[j] += 1; if (d[j]) break; } }
#pragma cobra join
}
int main(void) { unsigned char d[4] = {255, 255, 3, 0}; increment(d, 1 << 28); printf("%d %d\n", d[0], d[2]); }
