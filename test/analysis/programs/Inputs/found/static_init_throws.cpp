#include <cstdio>
int attempts;
int connect() { ++attempts; throw 1; }
int handle() { static int h = connect(); return h; }
int main() {
  int r = 0;
#pragma cobra fork
  { try { r = handle(); } catch (int) { r = -1; } }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(r), (long)(attempts));
}
