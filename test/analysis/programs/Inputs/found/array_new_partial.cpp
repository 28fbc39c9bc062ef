#include <cstdio>
int released;
struct Cell { int *made; Cell() { if (budget-- == 0) throw 1; } ~Cell() { ++released; } static inline int budget; };
int main() { Cell *out = nullptr;
#pragma cobra fork
  { Cell::budget = 2; try { out = new Cell[4]; } catch (int) {} }
#pragma cobra join
  printf("%d %d\n", released, out != nullptr); }
