#include <cstdio>
#include <algorithm>
#include <vector>
template<class T> T total(const std::vector<std::vector<int>> &rows) { T sum = 5; bool odd = false;
#pragma cobra fork for reduction(+ : sum) reduction(^ : odd)
  for (const auto &r : rows) { std::for_each(r.begin(), r.end(), [&](int v) { sum += v * 0.5; }); odd ^= r.size() & 1; }
  return sum * 2 + odd; }
int main() { std::vector<std::vector<int>> rows{{-1, -1}, {-3}, {-1}, {2}}; std::printf("%ld\n", total<long>(rows)); }
