#include <cstdio>
#include <ostream>
#include <streambuf>
long bytes;
struct Count : std::streambuf { int overflow(int c) override { ++bytes; return c; } };
struct counting_stringstream : std::ostream { Count b; counting_stringstream() : std::ostream(nullptr) { rdbuf(&b); } };
int main() {
  
#pragma cobra fork
  { counting_stringstream s; s << 123; }
#pragma cobra join
  std::printf("%ld\n", (long)(bytes));
}
