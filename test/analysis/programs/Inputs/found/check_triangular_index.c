// untested
#include <stdio.h>
void f(int *y, const int *x, int n) {
#pragma cobra fork
  {
    for (int j = 0; j <= n; j++)
      y[j * (n - j)] = x[0] + 1;
  }
}
int main(void) {
  int a[16] = {0};
  f(a, a + 9, 6);
  printf("%d\n", a[9]);
}
