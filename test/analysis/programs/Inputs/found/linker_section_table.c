#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
__attribute__((section("tab"), used)) int first = 1;
extern int __start_tab[];
int main(void) {
#pragma cobra fork
  { first = __start_tab[0] + 1; }
#pragma cobra join
  printf("%d\n", first); }
