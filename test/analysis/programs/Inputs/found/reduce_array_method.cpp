#include <cstdio>
#include <array>
#include <vector>
int main() {
  std::array<int, 4> bins{}; std::vector<int> v(1000, 2);
#pragma cobra fork for reduction(+ : bins[0 : 4])
  for (int i = 0; i < 1000; i++) { if (i == 900) bins.fill(0); bins[v[i]]++; }
  printf("%d\n", bins[2]);
}
