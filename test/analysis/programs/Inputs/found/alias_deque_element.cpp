// untested
#include <cstdio>
#include <deque>

void scale(std::deque<int> &out, const int &by) {
#pragma cobra fork
  { int k = by;
    for (size_t i = 0; i < out.size(); i++) out[i] = k * 2; }
}
int main() { std::deque<int> d{1, 2, 3};
  scale(d, d[1]);
  printf("%d\n", d[0]); }
