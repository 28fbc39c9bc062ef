#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void run(int *count, int *flag, int *state) {
  *flag = 0;
#pragma cobra fork preserve(*state)
  { *state += 1; if (*flag) ++*count; }
#pragma cobra join
}
int main(void) { int c = 0, s = 0; run(&c, &s, &s); printf("%d %d\n", c, s); }
