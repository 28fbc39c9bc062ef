#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct cur { int *p; int n; };
static int total(struct cur c, int *scratch) { int s = c.p[0]; c.p = scratch; c.p[0] = s; return s + c.n; }
void f(const struct cur *in, int *out) {
#pragma cobra fork
  {
    struct cur last; int tmp[1];
    *out = total(last = *in, tmp);
    last.p[0]++;
  }
}
int main(void) { int a[1] = {3}, o; struct cur c = {a, 1}; f(&c, &o); printf("%d %d\n", a[0], o); }
