#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void zero(int *p, int n) { memset(p, 0, sizeof(int[n])); }
void run(int *dst, const int *src, int n) {
#pragma cobra fork
  memmove(dst, src, sizeof(int[n]));
#pragma cobra join
}
int main(void) { int a[6] = {1, 2, 3, 4, 5, 6}; zero(a, 1); run(a, a + 1, 5); printf("%d %d\n", a[0], a[1]); }
