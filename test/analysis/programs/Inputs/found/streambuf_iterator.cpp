#include <cstdio>
#include <sstream>
#include <iterator>

void f(std::istreambuf_iterator<char> first, std::istreambuf_iterator<char> last, int *n) {
#pragma cobra fork
  { std::string all(first, last);
    *n = all.size(); }
}
int main() { std::istringstream in("some text"); int n;
  f(in, {}, &n);
  printf("%d\n", n); }
