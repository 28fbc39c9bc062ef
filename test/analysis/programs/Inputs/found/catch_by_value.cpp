#include <cstdio>

static int copies;
struct Err { int c; Err(int c) : c(c) {} Err(const Err &o) : c(o.c) { ++copies; } };
void f(int *out) {
#pragma cobra fork
  { try { throw Err(4); }
    catch (Err e) { *out = e.c; } }
}
int main() { int o; f(&o);
  printf("%d %d\n", o, copies); }
