#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// fix
static long total = 10;
static long next(void) { return total / 2; }
int main(void) {
#pragma cobra fork
  { for (int j = 0; j < 4; j++) total += next(); }
#pragma cobra join
  printf("%ld\n", total);
}
