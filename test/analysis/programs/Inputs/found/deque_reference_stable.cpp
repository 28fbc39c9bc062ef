#include <cstdio>
#include <deque>

void f(int *a) {
#pragma cobra fork
  { std::deque<int> d(1, 5);
    int &old = d.front();
    d.push_front(0); d.front() = 0;
    if (old) ++*a; }
}
int main() { int a = 0; f(&a);
  printf("%d\n", a); }
