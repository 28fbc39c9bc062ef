// Conditions that compare something made from the counter, in C and in C++.
// RUN: %same_as_serial %s -Wno-sign-compare -Wno-conversion -Wno-sign-conversion
// RUN: cp %s %t.cpp && %same_as_serial %t.cpp -Wno-sign-compare -Wno-conversion -Wno-sign-conversion
#include <limits.h>
#include <stddef.h>
#include <stdio.h>

#define LOOP(type, first, condition, step)                                     \
  {                                                                            \
    type i;                                                                    \
    unsigned long sum = 0;                                                     \
    _Pragma("cobra fork for reduction(+ : sum)")                               \
    for (i = first; condition; step) sum += 1000000 + (unsigned long)i;        \
    printf("%s: %lu %lu\n", #condition, sum, (unsigned long)i);                \
  }

static void loops(int n, size_t size, int k) {
  LOOP(int, 0, i + 1 < n, i++)
  LOOP(int, 0, n > 1 + i, i += 2)
  LOOP(int, 0, i < n - 1, i++)
  LOOP(size_t, 0, i + k <= size, i += k)
  LOOP(int, 0, (size_t)i < size, i++)
  LOOP(int, 20, (size_t)i < size, i--) // it ends when the conversion wraps
  LOOP(int, 0, (long)i * 2 < n, i++)
  LOOP(int, 0, 2 * (i + k) + 1 < n, i++)
  LOOP(int, 0, n - i > k, i++)
  LOOP(int, n, i - k >= 0, i--)
  LOOP(int, 0, -i > -n, i += 3)
  LOOP(int, -50, i / k < n, i++)
  LOOP(long, 0, (i << 2) < n, i++)
  LOOP(long, -9, i >> 1 <= n, i++)
  LOOP(int, 0, i * -k > -n, i++)
  LOOP(int, -1, i + 1 != n, i++)
  LOOP(size_t, size, i + 1 > 0, i--)
  LOOP(size_t, size, i - 1 < size, i--)
  LOOP(unsigned, 1, i * 0x10000001u != 0x50000035u, i++)
  LOOP(int, 0, (unsigned char)(i * 7) != n % 256, i++)
  LOOP(unsigned char, 250, i + 1 != k, i++)
  LOOP(int, INT_MAX - 9, i + 1 < INT_MAX, i++)
}

int main(void) {
  for (int n = 0; n < 1200; n = 3 * n + 1) loops(n, (size_t)n, n % 5 + 1);
  int a[100], b[100] = {0}, *end = a + 100, c[9][9] = {{0}};
  for (int i = 0; i < 100; i++) a[i] = i * i;
#pragma cobra fork for
  for (int *p = a; p + 1 < end; p += 2) b[p - a] = p[1] - p[0];
#pragma cobra fork for collapse(2)
  for (int i = 0; i + 1 < 9; i++)
    for (int j = 0; j * 2 < 9; j++) c[i][j] = i + j;
  printf("%d %d %d %d %d\n", b[96], b[98], c[7][4], c[7][5], c[8][0]);
}
