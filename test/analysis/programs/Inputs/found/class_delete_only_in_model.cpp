#include <cstdio>
#include <memory>
#include <vector>
int freed;
struct Node { int v = 1; static void operator delete(void *p) { ++freed; ::operator delete(p); } };
int main() { int r = 0;
#pragma cobra fork
  { std::vector<std::unique_ptr<Node>> v; v.emplace_back(::new Node); r = v[0]->v; }
#pragma cobra join
  printf("%d %d\n", r, freed);
}
