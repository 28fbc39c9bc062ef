#include <cstdio>
#include <vector>
#include <any>

static int copies;
struct T { T() {} T(const T &) { ++copies; } };
void f(const std::vector<std::any> &v, int *n) {
#pragma cobra fork
  { auto mine = v; *n = mine.size(); }
}
int main() { std::vector<std::any> v(2, T()); int n; copies = 0;
  f(v, &n); printf("%d %d\n", n, copies); }
