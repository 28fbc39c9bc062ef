#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int table[4] = {1, 2, 3, 4};
extern int legacy_table[4] __asm__("table");
int main(void) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) table[i] = legacy_table[i] * 2;
  printf("%d %d\n", table[0], table[3]);
}
