#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int table[4] = {1, 2, 3, 4}, *out;
static void fill(int n) { if (n < 0) return; out[n] = table[n] + 10; fill(n - 1); }
int main(void) {
  out = table;
#pragma cobra fork
  fill(3);
#pragma cobra join
  printf("%d %d\n", table[0], table[3]);
}
