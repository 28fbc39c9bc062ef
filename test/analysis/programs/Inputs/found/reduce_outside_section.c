#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
void tally(long *t, const int *v, int n) {
#pragma cobra fork for reduction(+ : t[0 : 1])
  for (int i = 0; i < n; i++) { t[0] += v[i]; t[1 + i] += v[i]; }
}
int main(void) { long t[5] = {0}; int v[4] = {1,2,3,4}; tally(t, v, 4); printf("%ld %ld %ld\n", t[0], t[1], t[4]); }
