#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void set(const void *ctx, int v) { *(int *)ctx = v; }
int main(void) { int level, seen = 0; const void *ctx = &level;
  for (int r = 0; r < 2; r++) { level = r;
#pragma cobra fork
    { set(ctx, 7); seen = level; }
#pragma cobra join
    printf("%d\n", seen); } }
