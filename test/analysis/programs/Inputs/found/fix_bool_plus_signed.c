#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// fix
int main(void) { _Bool open = 1; int d[100] = {0}; d[50] = -1;
#pragma cobra fork for
  for (int i = 0; i < 100; i++) open += d[i];
  printf("%d\n", open); }
