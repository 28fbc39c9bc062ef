#include <cstdio>
#include <memory>
struct Base { virtual ~Base() = default; };
struct Counted : Base { int *n; Counted(int *n) : n(n) {} ~Counted() override { ++*n; } };
Base *make(int *n) { return new Counted(n); }
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    std::shared_ptr<Base> p(make(&a[i]));
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
}
