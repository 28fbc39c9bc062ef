#include <cstdio>
#include <vector>

static int next_id;
struct Node { int id; Node(int k = next_id++) : id(k) {} };
void f(int *out) {
#pragma cobra fork
  { std::vector<Node> v(3);
    *out = v[2].id; }
}
int main() { int o; f(&o);
  printf("%d %d\n", o, next_id); }
