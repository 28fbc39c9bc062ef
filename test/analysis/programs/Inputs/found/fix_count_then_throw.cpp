// fix
#include <cstdio>
#include <stdexcept>
int main() { int in[5] = {1,2,3,-1,5}; int done = 0;
  try {
#pragma cobra fork
    { for (int v : in) { if (v < 0) throw std::runtime_error("bad"); done++; } }
#pragma cobra join
  } catch (const std::exception &) { std::printf("failed after %d\n", done); }
}
