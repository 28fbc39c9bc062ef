#include <cstdio>
#include <memory>
struct Out { int *p; Out(int &r) : p(&r) {} };
struct Writer { Out o; explicit Writer(Out o) : o(o) {} void put(int v) { *o.p = v; } };
int main() { int r = 0;
#pragma cobra fork
  { auto w = std::make_unique<Writer>(r); w->put(9); }
#pragma cobra join
  std::printf("%d\n", r); }
