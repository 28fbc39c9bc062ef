// What a restartable task may overwrite, and what it may not.
// RUN: %reports --all-levels %s
#include <stdatomic.h>
#include <stdlib.h>
int a[8], b[8], x;
atomic_int count;
struct {
  unsigned low : 3, high : 5;
} bits;
static void copy(int *to, const int *from) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++)
    to[i] = from[i] + 1;
}
int main(void) {
#pragma cobra fork for idempotent
  for (int i = 0; i < 8; i++) {
    int old = a[i]; // promise: plain
    a[i] = old + 1; // promise: plain
    b[i] = 0;
    b[i] += old;
  }
#pragma cobra fork for idempotent preserve(a[2 * i])
  for (int i = 0; i < 4; i++) {
    a[2 * i]++;
    a[2 * i + 1]++; // promise: short
  }
#pragma cobra fork idempotent
  {
#pragma cobra fork for preserve(a[i])
    for (int i = 0; i < 8; i++)
      a[i]++; // promise: outer
  }
#pragma cobra join
  int *outside = malloc(4);
#pragma cobra fork idempotent
  {
    int *own = calloc(1, 4), local = 0, *volatile at = &local;
    ++*own, ++*at;
#pragma cobra fork idempotent
    ++*own; // promise: inner
#pragma cobra join
    free(own);
    bits.low = 1;
    *outside = 1;
    free(outside); // promise: free
    count++;       // promise: atomic
  }
#pragma cobra fork once
  x++;
#pragma cobra join
  copy(a, a); // the overlap check makes this run `once`
}
