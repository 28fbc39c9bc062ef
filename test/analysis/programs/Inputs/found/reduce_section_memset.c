#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  long h[2] = {100, 100};
#pragma cobra fork reduction(+ : h[0 : 2])
  { memset(h, 0, sizeof h); for (int i = 0; i < 10; i++) h[i & 1]++; }
#pragma cobra join
  printf("%ld %ld\n", h[0], h[1]);
}
