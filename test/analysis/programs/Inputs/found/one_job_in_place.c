// untested
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct job { const int *in; int *out; };
void run(struct job *jobs, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    for (int k = 0; k < 4; k++) jobs[i].out[k] = jobs[i].in[k] * 2;
}
int main(void) { int a[4] = {1}, b[4], c[4] = {3}; struct job j[2] = {{a, b}, {c, c}}; run(j, 2); printf("%d %d\n", b[0], c[0]); }
