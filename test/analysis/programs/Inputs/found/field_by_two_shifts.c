#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void decode(int *reg, unsigned word) {
#pragma cobra fork
  { unsigned low = word << 16 >> 16; int old = reg[low]; if (word > 0xffff) reg[2] = old + 1; }
}
int main(void) { int r[4] = {0}; decode(r, 0x10002); printf("%d\n", r[2]); }
