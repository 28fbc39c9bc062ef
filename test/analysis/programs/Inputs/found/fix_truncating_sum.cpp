// fix
#include <cstdio>
int main() { double d[4] = {-0.5, -0.5, -0.5, -0.5}; int balance = 100;
#pragma cobra fork
  { for (int i = 0; i < 4; i++) balance = balance + d[i]; }
#pragma cobra join
  std::printf("%d\n", balance); }
