#include <cstdio>
#include <map>
#include <tuple>
int row = 1, col = 2;
int main() {
  std::map<std::tuple<int,int>, int, std::less<>> grid{{{1,2},7},{{0,2},9}}; int r = 0;
#pragma cobra fork
  { auto it = grid.lower_bound(std::forward_as_tuple(row, col)); r = it->second; row = 0; }
#pragma cobra join
  std::printf("%ld\n", (long)(r));
}
