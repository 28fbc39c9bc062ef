// A forker that is left without its join, and recursion 20,000 forks deep.
// RUN: %reports %s
#include <setjmp.h>
#include <stdlib.h>
static jmp_buf back;
int x, y;
static void leave(int by_exit) { by_exit ? exit(0) : longjmp(back, 1); }
static void forks(int by_exit) {
#pragma cobra fork
  x = 1;
  leave(by_exit);
}
static void at_end(void) { y = x; }
static int depth(int n) {
  int below = 0;
#pragma cobra fork
  below = n ? depth(n - 1) : 0;
#pragma cobra join
  return below + 1;
}
int main(void) {
  if (depth(20000) != 20001 || atexit(at_end))
    return 1;
  if (!setjmp(back))
    forks(0);
  y = x;
  forks(1);
}
