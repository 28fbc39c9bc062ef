#include <cstdio>
#include <vector>
#include <span>
#include <array>
struct Job { std::span<int> from, to; Job(std::span<int> f, std::span<int> t) : from(f), to(t) {}
  void run() { for (size_t j = 0; j < from.size(); j++) to[j] += from[j]; } };
int main() { std::vector<int> total(3, 10);
#pragma cobra fork
  { std::array<int, 3> delta{1, 2, 3}; std::vector<Job> jobs; jobs.emplace_back(std::span<int>(delta), total); for (auto &j : jobs) j.run(); }
#pragma cobra join
  printf("%d\n", total[2]); }
