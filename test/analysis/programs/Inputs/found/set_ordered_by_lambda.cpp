#include <cstdio>
#include <set>
int key[2] = {2, 1};
int main() {
  int first = -1;
#pragma cobra fork
  {
    {
      const int *k = key;
      auto by = [k](int a, int b) { return k[a] < k[b]; };
      std::set<int, decltype(by)> s(by);
      s.insert(0);
      s.insert(1);
      first = *s.begin();
    }
    key[1] = 9;
  }
#pragma cobra join
  std::printf("%d\n", first);
}
