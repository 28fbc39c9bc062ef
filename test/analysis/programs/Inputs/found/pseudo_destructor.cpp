#include <cstdio>
template<class T> struct Stack { T data[8]; int n; void pop() { data[--n].~T(); } };
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
  Stack<int> s[4] = {}; for (auto &e : s) e.n = 5;
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    s[i].pop();
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
  std::printf("%d\n", s[0].n);
}
