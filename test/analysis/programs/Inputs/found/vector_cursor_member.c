#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef int v2 __attribute__((vector_size(8)));
struct walker { v2 pos, step; };
void f(int *grid, const struct walker *w0) {
#pragma cobra fork
  { struct walker w = *w0; grid[w.pos[0]] = 0; w.pos += w.step; grid[w.pos[0]]++; }
}
int main(void) { int g[4] = {1, 1, 1, 1}; struct walker w = {{0, 0}, {2, 1}}; f(g, &w); printf("%d %d\n", g[0], g[2]); }
