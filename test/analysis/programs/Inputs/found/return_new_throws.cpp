#include <cstdio>
#include <new>
#include <cstddef>
char *grab(std::size_t n) { return new char[n]; }
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
  char *blocks[4] = {}; std::size_t want = std::size_t(1) << 60;
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    int stage = 0;
    try { stage = 1; blocks[i] = grab(want); stage = 2; } catch (const std::bad_alloc &) { if (stage == 1) out[i]++; }
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
  std::printf("%d\n", blocks[0] != nullptr);
}
