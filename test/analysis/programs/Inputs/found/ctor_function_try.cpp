#include <cstdio>
int check(int v) { if (v % 2) throw v; return v; }
struct Conn { int v, s; Conn(int x, int &errors) try : v(check(x)), s(errors = 0) {} catch (int) { errors += 1; } };
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    try { Conn c(a[i], out[i]); } catch (int) {}
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
}
