#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// gcc
static int reset(int *k) { *k = 0; return 7; }
void f(int *k, int *out) {
#pragma cobra fork
  *out = -reset(k) + *k;
}
int main(void) { int k = 5, o; f(&k, &o); printf("%d %d\n", k, o); }
