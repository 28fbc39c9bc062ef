#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void done(int **p) { **p = 1; }
void run(int *a, int early) {
#pragma cobra fork
  {
    int closed = 0;
    { int *g __attribute__((cleanup(done))) = &closed; goto out; }
  out:
    if (closed) ++*a;
  }
#pragma cobra join
}
int main(void) { int a = 0; run(&a, 1); printf("%d\n", a); }
