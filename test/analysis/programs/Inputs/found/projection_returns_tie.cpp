#include <cstdio>
#include <algorithm>
#include <tuple>
int score[3] = {3,1,2}, age[3] = {1,1,1};
int main() {
  
#pragma cobra fork
  { int order[3] = {0,1,2}; std::ranges::sort(order, {}, [](int i) { return std::tie(score[i], age[i]); }); score[order[0]] = 99; }
#pragma cobra join
  std::printf("%ld %ld %ld\n", (long)(score[0]), (long)(score[1]), (long)(score[2]));
}
