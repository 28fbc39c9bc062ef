// A default argument has no place in the source, and is no OpenMP construct.
// RUN: %same_as_serial -fopenmp %s
#include <cstdio>
static int scaled(int x, int by = 2) { return x * by; }

int main() {
  int a[4], first;
#pragma omp parallel for
  for (int i = 0; i < 4; i++)
    a[i] = i;
#pragma cobra fork
  first = scaled(a[3]);
  int rest = scaled(a[2]) + scaled(a[1]);
#pragma cobra join
  std::printf("%d %d\n", first, rest);
}
