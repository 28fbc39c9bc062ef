#include <cstdio>
struct Reset { int *p; ~Reset() { *p = 0; } };
Reset guard(int *p) { Reset r{p}; return r; }
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    Reset g = guard(&a[i]);
    out[i] = a[i];
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
}
