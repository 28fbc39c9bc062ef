#include <cstdio>
#include <vector>
struct Probe { int v; explicit Probe(int (&hist)[4]) : v(++hist[1]) {} };
int hist[4];
int main() {
  int r = 0;
#pragma cobra fork
  { std::vector<Probe> p; p.emplace_back(hist); r = p[0].v; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(r), (long)(hist[1]));
}
