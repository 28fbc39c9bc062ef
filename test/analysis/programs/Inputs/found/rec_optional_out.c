#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdint.h>
#include <math.h>
static int gcd(int a, int b, int *steps) { if (!b) { if (steps) *steps = 0; return a; } int g = gcd(b, a % b, steps); if (steps) ++*steps; return g; }
int g[8], cost[8];
void run(int fresh) {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) { g[i] = gcd(90 + i, 36, fresh ? &cost[i] : NULL); cost[i] += 10; }
}
int main(void) { run(1); run(0); for (int i = 0; i < 8; i++) printf("%d/%d ", g[i], cost[i]); }
