#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
union reg { struct { unsigned slot : 8, rest : 24; } f; unsigned raw; };
void shift(int *a, int n) {
#pragma cobra fork
  { for (int j = 0; j < n; j++) { union reg r = {.f = {j, 0}}; a[r.raw] = a[r.raw + 1]; } }
}
int main(void) { int a[5] = {1,2,3,4,5}; shift(a, 4); printf("%d\n", a[0]); }
