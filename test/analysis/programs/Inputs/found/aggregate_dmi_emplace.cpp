#include <cstdio>
#include <vector>

static int serial;
struct Job { int cost; int id = ++serial; };
void f(int *out) {
#pragma cobra fork
  { std::vector<Job> v; v.emplace_back(5);
    *out = v[0].id; }
}
int main() { int o; f(&o);
  printf("%d\n", o); }
