#include <cstdio>
#include <stdexcept>
struct Check { Check(int n) { if (n > 0) throw std::range_error("x"); } };
int f(int line, int n) try {
#pragma cobra fork
  line = n + 41;
#pragma cobra join
  Check c(n);
  return 0;
} catch (...) { return line; }
int main(int argc, char **) { printf("%d\n", f(0, argc)); }
