#include <cstdio>
#include <memory>
struct Cursor { const int &at; };
int main() {
  int a = 1, b = 2, seen = 0; Cursor c{a};
#pragma cobra fork
  { seen = c.at; std::construct_at(&c, b); }
#pragma cobra join
  printf("%d %d\n", seen, c.at);
}
