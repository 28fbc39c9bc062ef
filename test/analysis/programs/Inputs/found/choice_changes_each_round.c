#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void f(int *a, int *b) {
#pragma cobra fork
  { for (int k = 0; k < 2; k++) { int *p = k ? b : a; p[1] = p[0] + 1; } }
}
int main(void) { int v[3] = {10, 20, 30}; f(v + 1, v); printf("%d %d %d\n", v[0], v[1], v[2]); }
