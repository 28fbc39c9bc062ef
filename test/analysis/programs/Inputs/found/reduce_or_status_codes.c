#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) { int status = 0;
#pragma cobra fork for reduction(| : status)
  for (int i = 0; i < 30000000; i++) { if (i == 3) status = 1; if (i == 29000000) status = 2; }
  printf("%d\n", status); }
