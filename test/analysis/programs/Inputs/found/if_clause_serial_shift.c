#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void shift(int *a, int d, int n) {
#pragma cobra fork for if(d >= n)
  for (int i = 0; i < n; i++) a[i] = a[i + 1];
}
int main(void) { int a[65]; for (int i = 0; i < 65; i++) a[i] = i; shift(a, 1, 64); for (int i = 0; i < 64; i++) printf("%d ", a[i]); }
