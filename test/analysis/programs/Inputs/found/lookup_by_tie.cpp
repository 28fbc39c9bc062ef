#include <cstdio>
#include <set>
#include <tuple>
int x = 1, y = 2;
int main() {
  std::set<std::tuple<int,int>, std::less<>> walls{{1,2}}; bool hit = false;
#pragma cobra fork
  { hit = walls.contains(std::tie(x, y)); x = 0; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(hit), (long)(x));
}
