#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static long bins[4];
static long first(void) { return bins[0]; }
int main(void) {
  long seen = 0;
#pragma cobra fork reduction(+ : bins[0 : 4])
  { for (int j = 0; j < 8; j++) bins[j % 4]++; seen = first(); }
#pragma cobra join
  printf("%ld %ld\n", bins[0], seen);
}
