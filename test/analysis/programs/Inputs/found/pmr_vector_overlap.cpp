// untested
#include <cstdio>
#include <memory_resource>
#include <span>
#include <vector>
void scale(std::span<int> y, const std::pmr::vector<int> &x) {
#pragma cobra fork for
  for (size_t i = 0; i < x.size(); i++) y[i] = 2 * x[i];
}
int main() { std::pmr::vector<int> v(8, 1); scale(v, v); printf("%d\n", v[3]); }
