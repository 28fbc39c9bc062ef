#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define LAST(stmt) ({ stmt; })
void f(int *a, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) { int odd = LAST(i % 2;); if (odd) a[i] += 10; }
}
int main(void) { int a[2] = {0}; f(a, 2); printf("%d %d\n", a[0], a[1]); }
