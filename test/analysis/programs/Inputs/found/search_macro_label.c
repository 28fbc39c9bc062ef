#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
/* The SEARCH macro of the GCC manual: a statement expression whose value has a label. */
#define SEARCH(a, n, t) ({ __label__ found; int r_; \
  for (int k_ = 0; k_ < (n); k_++) if ((a)[k_] == (t)) { r_ = 1; goto found; } \
  r_ = 0; found: r_; })
void f(int *hits, const int *keys, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    if (SEARCH(keys, 3, i)) hits[i]++;
}
int main(void) { int h[4] = {0}, k[3] = {1, 2, 7}; f(h, k, 4); printf("%d %d %d\n", h[0], h[1], h[2]); }
