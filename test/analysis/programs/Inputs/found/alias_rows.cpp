// untested
#include <cstdio>
#include <vector>

using M = std::vector<std::vector<int>>;
void f(const M &m, std::vector<int> &out) {
#pragma cobra fork for
  for (size_t j = 0; j < out.size(); j++) {
    int s = 0; for (const auto &row : m) s += row[j];
    out[j] = s; }
}
int main() { M m(3, std::vector<int>(4, 1)); f(m, m.back());
  printf("%d\n", m[2][0]); }
