#include <cstdio>
#include <vector>
#include <stdexcept>
int main() { std::vector<int> a{1,2,3,4}, b{1,2}; bool same = a.size() == b.size();
  try {
#pragma cobra fork for reduction(&& : same)
    for (std::size_t i = 0; i < a.size(); i++) same = same && a[i] == b.at(i);
    std::printf("%d\n", same);
  } catch (const std::out_of_range &) { std::puts("threw"); }
}
