#include <cstdio>
#include <algorithm>
#include <vector>
#include <cstdlib>
int main() {
  std::vector<int> v(100000, 1); v[70000] = -50; int m = 0;
#pragma cobra fork for reduction(max : m)
  for (int i = 0; i < 100000; i++) m = std::max(m, v[i], [](int a, int b) { return std::abs(a) < std::abs(b); });
  printf("%d\n", m);
}
