#include <cstdio>
#include <set>
int key[2] = {2, 1};
struct By { const int *k = nullptr; bool operator()(int a, int b) const { return k[a] < k[b]; } };
int main() {
  int first = -1;
#pragma cobra fork
  { { std::set<int, By> s; const std::set<int, By> proto(By{key}); s = proto; s.insert(0); s.insert(1); first = *s.begin(); } key[1] = 9; }
#pragma cobra join
  std::printf("%ld\n", (long)(first));
}
