#include <cstdio>
#include <memory>
#include <vector>
struct Conn { int *closed = nullptr; ~Conn() { if (closed) ++*closed; } };
int main() { int closed = 0;
#pragma cobra fork
  { std::vector<std::shared_ptr<Conn>> v; v.emplace_back(new Conn); v[0]->closed = &closed; }
#pragma cobra join
  printf("%d\n", closed); }
