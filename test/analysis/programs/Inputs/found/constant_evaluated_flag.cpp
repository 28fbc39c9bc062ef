#include <cstdio>
#include <type_traits>
constexpr int lanes() { return std::is_constant_evaluated() ? 1 : 4; }
constexpr int Lanes = lanes();
int main() { int n = 0;
#pragma cobra fork
  { if (Lanes == 1) ++n; }
#pragma cobra join
  printf("%d\n", n); }
