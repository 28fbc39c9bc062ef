#include <cstdio>
#include <vector>
#include <span>
#include <array>
#include <algorithm>
int main() { std::array<int, 3> defaults{1, 2, 3}; std::vector<std::span<const int>> rows(4);
  std::fill(rows.begin(), rows.end(), defaults);
#pragma cobra fork
  defaults = {7, 8, 9};
#pragma cobra join
  printf("%d\n", rows[2][1]); }
