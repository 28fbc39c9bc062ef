// Races of each shape, and their race-free twins.
// RUN: %reports --all-levels %s
#include <stdlib.h>
int a[64], global, unread, sink;
char bytes[8];
long double wide;
static long fib(int n) {
  if (n < 2)
    return n;
#pragma cobra fork
  long x = fib(n - 1);
  long y = fib(n - 2);
#pragma cobra join
  return x + y;
}
static int scratch(int n) {
  int *heap = malloc(64), stack[16], *volatile both[] = {heap, stack};
  both[0][1] = both[1][1] = n;
  n = both[0][1] + both[1][1];
  free(heap);
  return n;
}
static void forks_and_joins(void) {
#pragma cobra fork
  a[1] = 1;
}
int main(void) {
#pragma cobra fork for grainsize(1000)
  for (int i = 0; i < 63; i++)
    a[i] = a[i + 1]; // race: carried
#pragma cobra fork for collapse(2)
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++)
      a[i + j] = i; // race: collapsed
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    bytes[i] = 1;
    a[i] = scratch(i) + fib(6);
    if (i & 1)
      unread = 1; // race: dead
    wide = i;     // race: wide
  }
#pragma cobra fork
  global = scratch(1); // race: joined_elsewhere
  sink = scratch(2);
  forks_and_joins();
  sink = a[1];
  sink = global; // race: joined_elsewhere
#pragma cobra join
  sink = global;
#pragma cobra fork
  long result = fib(3); // race: early
  sink = result;        // race: early
#pragma cobra join
  int *block = calloc(1, 4);
#pragma cobra fork
  global = *block; // race: freed
  free(block);     // race: freed
#pragma cobra join
  int t, first = 3;
  long sum = 0, bins[1000] = {0};
#pragma cobra fork for private(t) firstprivate(first)                          \
    reduction(+ : sum, bins[0 : 1000])
  for (int i = 0; i < 64; i++) {
    t = i + first++;
    sum += t;
    bins[i % 2]++;
  }
  for (int i = 0; i < 4; i++) {
#pragma cobra fork reduction(+ : sum)
    sum += i;
    sum++;
  }
#pragma cobra fork for if (0)
  for (int i = 0; i < 63; i++)
    a[i + 1] = a[i];
}
