#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void f(int *slots, unsigned n, unsigned hash) {
#pragma cobra fork
  {
    for (unsigned j = 0; j < n; j++) slots[j] = 0;
    slots[n ? hash % n : 0]++;
  }
}
int main(void) { int s[4] = {0}; f(s, 0, 11); printf("%d\n", s[0]); }
