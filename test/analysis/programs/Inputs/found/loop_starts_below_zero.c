#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void run(int *a, size_t k, size_t n) {
#pragma cobra fork
  {
    for (size_t j = k - 1; j < n; j++) a[j] = 0;
    for (size_t j = k; j < n; j++) a[j] += 1;
  }
#pragma cobra join
}
int main(void) { int a[4] = {5, 5, 5, 5}; run(a, 0, 4); printf("%d\n", a[2]); }
