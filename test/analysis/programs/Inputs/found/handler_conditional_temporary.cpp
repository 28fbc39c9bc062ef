#include <cstdio>
int depth = 5;
struct Fresh { ~Fresh() { depth = 0; } bool ok() const { return true; } };
int parse(int x) { if (x > 0) throw x; return x; }
int main(int argc, char **) { bool reset = argc > 3; int r;
#pragma cobra fork
  { try { r = parse(argc); } catch (int) { r = reset && Fresh{}.ok(); depth += 1; } }
#pragma cobra join
  printf("%d %d\n", r, depth); }
