#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct ctx { int *cur; };
static void walk(struct ctx *c, int **slot, int *real, int d) {
  if (d) { walk(c, slot, real, d - 1); return; }
  *slot = real;
  c->cur[0]++;
}
void f(int *a) {
#pragma cobra fork
  { int dummy[1] = {0}; struct ctx c = {dummy}; walk(&c, &c.cur, a, 2); }
}
int main(void) { int a[1] = {0}; f(a); printf("%d\n", a[0]); }
