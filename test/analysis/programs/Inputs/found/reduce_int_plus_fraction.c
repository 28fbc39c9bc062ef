#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  int s = 1000; double x[64]; for (int i = 0; i < 64; i++) x[i] = i % 2 ? -1.5 : 0.5;
#pragma cobra fork for reduction(+ : s)
  for (int i = 0; i < 64; i++) s += x[i];
  printf("%d\n", s);
}
