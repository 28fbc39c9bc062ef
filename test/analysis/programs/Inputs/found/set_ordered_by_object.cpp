#include <cstdio>
#include <set>
int key[2] = {2, 1};
struct By {
  const int *k;
  bool operator()(int a, int b) const { return k[a] < k[b]; }
};
int main() {
  int first = -1;
#pragma cobra fork
  {
    {
      const int *k = key;
      By by{k};
      std::set<int, By> s(by);
      s.insert(0);
      s.insert(1);
      first = *s.begin();
    }
    key[1] = 9;
  }
#pragma cobra join
  std::printf("%d\n", first);
}
