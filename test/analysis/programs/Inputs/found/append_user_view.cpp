#include <cstdio>
#include <string>
#include <string_view>
struct Slice { const char *p; std::size_t n; operator std::string_view() const { return {p, n}; } };
char buf[8] = "abc";
int main() {
  Slice s{buf, 3};
#pragma cobra fork
  { std::string t; t += s; buf[0] = t[2]; buf[2] = t[0]; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(buf[0]), (long)(buf[2]));
}
