// untested
#include <stdio.h>
static void fill(int *p, int *end, int v) {
  if (p == end)
    return;
  *p = v;
  fill(p + 1, end, v);
}
void f(int *y, const int *x, int n) {
#pragma cobra fork
  fill(y, y + n, *x + 1);
}
int main(void) {
  int a[8] = {0};
  f(a, a + 5, 8);
  printf("%d\n", a[0]);
}
