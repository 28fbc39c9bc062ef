// Bounds that look something up, and conditions that convert or move the counter.
// RUN: %same_as_serial -std=c++17 %s
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

template <class Index, class T> T largest_step(const std::vector<T> &v) {
  T most = 0;
#pragma cobra fork for reduction(max : most)
  for (Index i = 0; static_cast<std::size_t>(i + 1) < v.size(); ++i)
    most = std::max(v[std::size_t(i) + 1] - v[std::size_t(i)], most);
  return most;
}

int main() {
  std::map<int, std::vector<int>> adjacent = {{1, {2, 3, 4}}};
  std::unordered_map<std::string, std::vector<int>> named = {{"a", {1, 2}}};
  std::vector<int> v = {1, 4, 9, 20, 21};
  std::size_t sum = 0;
  for (int k = 0; k < 3; k++) {
#pragma cobra fork for reduction(+ : sum)
    for (std::size_t i = 0; i < adjacent[k].size(); i++) sum += i + 1;
  }
#pragma cobra fork for reduction(+ : sum)
  for (std::size_t i = 0; i + 1 < named["a"].size(); i++) sum += 100;
#pragma cobra fork for reduction(+ : sum) once
  for (std::size_t i = 0; i < adjacent[1].size(); i++) sum += std::size_t(adjacent[1][i]);
#pragma cobra fork for reduction(+ : sum)
  for (auto it = v.begin(); it + 1 != v.end(); ++it) sum += std::size_t(it[1] - it[0]);
#pragma cobra fork for reduction(+ : sum)
  for (int i = 0; std::size_t(i) * 2 < v.size(); ++i) sum += 1000;
#pragma cobra fork for reduction(+ : sum)
  for (int i = 0; long{i} + 2 <= long(v.size()); ++i) sum += 10000;
  std::printf("%zu %zu\n", sum, adjacent.size());

  std::vector<double> d(500, 1);
  d[10] = 90, d[200] = std::nan(""), d[400] = 5;
  std::printf("%d %g\n", largest_step<int>(v), largest_step<unsigned long>(d));
}
