#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  int before; double r; volatile double x = -0.5; double y = x;
  r = lgamma(y + 3);
#pragma cobra fork
  { before = signgam; r = lgamma(y); }
#pragma cobra join
  printf("%d %.3f\n", before, r);
}
