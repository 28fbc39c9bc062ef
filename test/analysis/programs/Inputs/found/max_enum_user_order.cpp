#include <cstdio>
#include <algorithm>
enum Suit { Clubs, Hearts };
int rank[2] = {1, 2};
bool operator<(Suit a, Suit b) { return rank[a] < rank[b]; }
int main() {
  Suit a = Clubs, b = Hearts, win = Clubs;
#pragma cobra fork
  { win = std::max(a, b); rank[Hearts] = 0; }
#pragma cobra join
  std::printf("%ld\n", (long)(win));
}
