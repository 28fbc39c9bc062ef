#include <cstdio>
#include <memory>
#include <tuple>
int w = 3, h = 4;
int main() {
  int area = 0;
#pragma cobra fork
  { auto old = std::make_shared<std::tuple<int,int>>(std::tie(w, h)); w = 0; area = std::get<0>(*old) * std::get<1>(*old); }
#pragma cobra join
  std::printf("%ld\n", (long)(area));
}
