#include <cstdio>
#include <stdexcept>
struct Port { int v; explicit Port(int n) : v(n) { if (n > 0) throw std::range_error("x"); } };
int main(int argc, char **) {
  int port = 80, out = 0;
#pragma cobra fork
  { try { port = Port(argc).v; } catch (...) {} out = port; }
#pragma cobra join
  printf("%d\n", out);
}
