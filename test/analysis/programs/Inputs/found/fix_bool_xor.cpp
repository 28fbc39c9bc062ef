// fix
#include <cstdio>
int flags[2] = {4, 0};
int main() {
  bool odd = true;
#pragma cobra fork
  { for (int f : flags) odd ^= f & 4; }
#pragma cobra join
  std::printf("%ld\n", (long)(odd));
}
