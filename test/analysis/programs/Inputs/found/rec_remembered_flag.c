#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int hits;
static void walk(int *a, int *b, int n) {
  if (!n) return;
  *a = 0; *b = 1;
  if (*a) hits++;
  walk(a, b, n - 1);
}
int main(void) {
  int f[1];
#pragma cobra fork
  walk(f, f, 3);
#pragma cobra join
  printf("%d\n", hits);
}
