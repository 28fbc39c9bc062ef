// untested
#include <cstdio>
// args: -D_GLIBCXX_DEBUG
#include <vector>
void scale(std::vector<int> &y, const int *x, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) y[i] = 2 * x[i];
}
int main() { std::vector<int> v(8, 1); scale(v, v.data(), 8); printf("%d\n", v[3]); }
