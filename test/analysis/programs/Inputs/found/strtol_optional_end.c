#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
char *cur[3]; long val[3]; char text[3][16] = {"12,34,56", "7,8,9,10", "100,200"};
void field(int consume) {
#pragma cobra fork for
  for (int i = 0; i < 3; i++) { val[i] = strtol(text[i], consume ? &cur[i] : NULL, 10); cur[i]++; }
}
int main(void) { field(1); field(0); for (int i = 0; i < 3; i++) printf("%ld %s\n", val[i], cur[i]); }
