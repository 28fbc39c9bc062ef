#include <cstdio>
#include <map>

void f(int *a) {
#pragma cobra fork
  { std::map<int, int *> m, other; m[1] = a;
    auto node = m.extract(1);
    other.insert(std::move(node));
    ++*other.begin()->second; }
}
int main() { int a = 0; f(&a);
  printf("%d\n", a); }
