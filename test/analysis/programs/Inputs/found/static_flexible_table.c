#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static struct { int n; int v[]; } table = {4, {1, 2, 3, 4}};
void gather(int *out, const int *idx, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) out[i] = table.v[idx[i]] + 1;
}
int main(void) { int idx[2] = {1, 2}; gather(table.v + 1, idx, 2); printf("%d\n", table.v[1]); }
