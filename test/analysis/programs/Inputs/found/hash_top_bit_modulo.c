#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void put(int *dst, const int *src, uint64_t h, int k) {
#pragma cobra fork
  dst[h % 10] = src[k] + 1;
}
int main(void) { int a[10] = {0}; uint64_t h = 0xcbf29ce484222325u; put(a, a, h, h % 10); printf("%d\n", a[h % 10]); }
