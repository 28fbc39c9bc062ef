#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// fix
int main(void) {
  long price = 10000; double rate[8] = {0.5, 1.5, 0.9, 1.1, 1, 1, 1, 1};
#pragma cobra fork for
  for (int i = 0; i < 8; i++) price = price * rate[i];
  printf("%ld\n", price);
}
