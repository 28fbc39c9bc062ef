#include <cstdio>
#include <algorithm>
int cells[3] = {3,1,2};
struct Handle { int i; operator int &() const { return cells[i]; } };
int main() {
  
#pragma cobra fork
  { Handle h[3] = {{0},{1},{2}}; std::partition(h, h + 3, [](int &c) { return --c > 0; }); }
#pragma cobra join
  std::printf("%ld %ld %ld\n", (long)(cells[0]), (long)(cells[1]), (long)(cells[2]));
}
