#include <cstdio>

static int freed;
struct B { virtual ~B() {} };
struct D : B { static void operator delete(void *p) { ++freed; ::operator delete(p); } };
void f() {
#pragma cobra fork
  { B *b = new D;
    delete b; }
}
int main() { f(); printf("%d\n", freed); }
