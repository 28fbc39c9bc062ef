#include <cstdio>

struct Reset { int *p; ~Reset() { *p = 0; } };
struct Report { int *p, *out; ~Report() { *out = *p; } };
struct Scope { Reset a; Report b; };
void f(int *level, int *out) {
#pragma cobra fork
  { Scope s{{level}, {level, out}}; }
}
int main() { int l = 7, o = 0; f(&l, &o);
  printf("%d %d\n", l, o); }
