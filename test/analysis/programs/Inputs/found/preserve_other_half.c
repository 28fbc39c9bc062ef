// untested
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void run(int *h, const int *v, int n, int bins) {
#pragma cobra fork preserve(h[bins : bins])
  { for (int k = 0; k < n; k++) h[v[k]]++; }
#pragma cobra join
}
int main(void) { int h[8] = {0}, v[3] = {0, 1, 1}; run(h, v, 3, 4); printf("%d %d\n", h[0], h[1]); }
