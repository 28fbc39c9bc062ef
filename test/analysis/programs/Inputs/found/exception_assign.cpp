#include <cstdio>
#include <stdexcept>

void f(std::runtime_error &last, std::runtime_error &before) {
#pragma cobra fork
  { before = last;
    last = std::runtime_error("new"); }
}
int main() { std::runtime_error a("old"), b("");
  f(a, b);
  printf("%s %s\n", a.what(), b.what()); }
