#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { int cap = 0;
#pragma cobra fork for reduction(max : cap)
  for (int i = 0; i < 30000000; i++) if (i > cap) cap = 2 * i;
  printf("%d\n", cap); }
