#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int *pick(int *a, int *b, int n) { return n ? pick(b, a, n - 1) : a; }
int main(void) {
  int x = 1, y = 2;
  int *p = pick(&x, &y, 2);
#pragma cobra fork
  *p = x + 1;
#pragma cobra join
  printf("%d %d\n", x, y);
}
