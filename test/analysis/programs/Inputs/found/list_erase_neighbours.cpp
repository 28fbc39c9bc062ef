#include <cstdio>
#include <list>
int main() {
  std::list<int> l{1, 2, 3};
  auto a = l.begin(), b = a; ++b;
  auto c = b; ++c;
  l.erase(b);
#pragma cobra fork
  { auto next = a; ++next; *next = *a + *c; }
#pragma cobra join
  printf("%d\n", l.back());
}
