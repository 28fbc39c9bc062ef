// fix
#include <cstdio>
struct Cfg { int level; };
Cfg *find(int k) { static Cfg c{3}; return k > 5 ? &c : nullptr; }
volatile int key = 1;
int main() {
  Cfg *c = find(key); bool ok = c != nullptr;
#pragma cobra fork
  { ok = ok && c->level > 2; }
#pragma cobra join
  std::printf("%ld\n", (long)(ok));
}
