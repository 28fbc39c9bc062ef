#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void run(int *a, size_t at, size_t delta) {
#pragma cobra fork
  a[at] = a[at + 1 + delta] + 1;
#pragma cobra join
}
int main(void) { int a[4] = {5, 5, 5, 5}; run(a, 1, -1); printf("%d\n", a[1]); }
