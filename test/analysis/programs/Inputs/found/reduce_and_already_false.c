// The variable's first value keeps the serial loop away from a null pointer.
#include <stdio.h>

static int all_positive(const int *p, int n) {
  int ok = p != NULL;
#pragma cobra fork for reduction(&& : ok)
  for (int i = 0; i < n; i++)
    ok = ok && p[i] > 0;
  return ok;
}

static int any_zero(const int *p, int n) {
  int bad = p == NULL;
  for (int i = 0; i < n; i++) {
#pragma cobra fork reduction(|| : bad)
    bad = bad || p[i] == 0;
  }
#pragma cobra join
  return bad;
}

int main(void) {
  static int a[5000];
  for (int i = 0; i < 5000; i++)
    a[i] = 4000 - i;
  printf("%d %d %d\n", all_positive(NULL, 5000), all_positive(a, 4000), all_positive(a, 5000));
  printf("%d %d %d\n", any_zero(NULL, 50), any_zero(a, 4000), any_zero(a, 5000));
}
