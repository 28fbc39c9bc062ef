#include <cstdio>
#include <array>
#include <span>
int main() { std::array<std::array<int, 3>, 2> m{};
#pragma cobra fork
  { for (std::span<int> row : m) row[0] = 7; }
#pragma cobra join
  std::printf("%d %d\n", m[0][0], m[1][0]); }
