#include <cstdio>
#include <vector>
struct Vec3 { double x, y, z; Vec3(const double (&a)[3]) : x(a[0]), y(a[1]), z(a[2]) {} };
double pos[3] = {1,2,3};
int main() {
  
#pragma cobra fork
  { std::vector<Vec3> path; path.emplace_back(pos); pos[0] = path[0].x + 10; }
#pragma cobra join
  std::printf("%ld\n", (long)(pos[0]));
}
