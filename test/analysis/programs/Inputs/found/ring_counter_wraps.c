#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void drain(int *out, const int *ring, unsigned head, unsigned tail) {
#pragma cobra fork
  { for (unsigned i = head; i != tail; i++) out[i - head] = ring[i - head] + 1; }
#pragma cobra join
}
int main(void) { int a[4] = {1, 2, 3, 4}; drain(a, a, -2u, 2); printf("%d\n", a[0]); }
