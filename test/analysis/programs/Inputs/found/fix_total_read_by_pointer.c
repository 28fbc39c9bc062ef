// fix
// The total is also read through a pointer, so a reduction would change the result.
#include <stdio.h>

static long total;

static void running(long *out, const long *base, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    total += i;
    out[i] = *base;
  }
}

int main(void) {
  static long out[1000];
  running(out, &total, 1000);
  printf("%ld %ld\n", total, out[999]);
}
