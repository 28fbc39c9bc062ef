#include <cstdio>
#include <vector>
#include <cstdlib>

static long news;
void *operator new(size_t n) { ++news; return malloc(n); }
void operator delete(void *p) noexcept { free(p); }
int *volatile keep;
void f(int **out) {
#pragma cobra fork
  *out = new int(3);
}
int main() { int *p; long before = news; f(&p); keep = p;
  printf("%d %ld\n", *p, news - before); delete p; }
