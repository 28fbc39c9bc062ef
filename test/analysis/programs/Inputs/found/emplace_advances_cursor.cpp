#include <cstdio>
#include <vector>
struct Token { char c; explicit Token(const char *&p) : c(*p++) {} };
int main() {
  const char *cursor = "abcdef"; char got = 0;
#pragma cobra fork
  { std::vector<Token> ts; ts.emplace_back(cursor); got = ts[0].c; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(got), (long)(*cursor));
}
