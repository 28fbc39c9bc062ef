#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void mark(int *count) {
#pragma cobra fork
  { signed char rec[2]; rec[0] = -1; const unsigned char *u = (const unsigned char *)rec; int old = count[u[0]]; count[255] = old + 1; }
}
int main(void) { int c[256] = {0}; mark(c); printf("%d\n", c[255]); }
