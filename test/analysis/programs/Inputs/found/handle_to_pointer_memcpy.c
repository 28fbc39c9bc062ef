#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int *from_handle(uint64_t h) { int *p; memcpy(&p, &h, sizeof p); return p; }
void f(const uint64_t *handles, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) ++*from_handle(handles[i]);
}
int main(void) { int c[2] = {0}; uint64_t h[2];
  for (int i = 0; i < 2; i++) { int *p = c + i; memcpy(h + i, &p, sizeof p); }
  f(h, 2); printf("%d %d\n", c[0], c[1]); }
