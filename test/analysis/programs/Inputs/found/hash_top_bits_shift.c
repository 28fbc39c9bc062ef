#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void shard(int *dst, const int *src, uint64_t h) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) dst[(h >> 56) * 4 + i] = src[i] + 1;
}
static int t[1024];
int main(void) { shard(t, t + 0xcb * 4, 0xcbf29ce484222325u); printf("%d\n", t[0xcb * 4]); }
