#include <cstdio>
#include <vector>
#include <ranges>
struct Node { int value; };
Node a{1}, b{2};
int main() {
  std::vector<Node*> nodes{&a, &b};
#pragma cobra fork
  { auto view = nodes | std::views::transform(&Node::value); std::vector<int> old(view.begin(), view.end()); a.value = old[1]; b.value = old[0]; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(a.value), (long)(b.value));
}
