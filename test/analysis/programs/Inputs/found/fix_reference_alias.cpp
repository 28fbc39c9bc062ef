// fix
#include <cstdio>
void add(long &total, const long *a, int n) {
#pragma cobra fork
  { for (int i = 0; i < n; i++) total += a[i]; }
#pragma cobra join
}
int main() { long a[3] = {1,2,3}; add(a[2], a, 3); std::printf("%ld\n", a[2]); }
