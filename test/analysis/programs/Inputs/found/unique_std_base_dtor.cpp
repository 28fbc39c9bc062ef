#include <cstdio>
#include <memory>
#include <vector>
#include <exception>
int gone;
struct Err : std::exception { ~Err() override { ++gone; } };
int main() {
  int r = 0;
#pragma cobra fork
  { std::vector<std::unique_ptr<std::exception>> errs; errs.emplace_back(new Err); r = errs.size(); }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(r), (long)(gone));
}
