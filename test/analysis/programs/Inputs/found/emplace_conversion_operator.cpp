#include <cstdio>
#include <vector>
struct Ids { int next = 0; operator int() { return next++; } };
int main() { Ids ids; std::vector<int> v;
#pragma cobra fork once
  { v.emplace_back(ids); v.emplace_back(ids); }
#pragma cobra join
  std::printf("%d %d\n", v[1], ids.next); }
