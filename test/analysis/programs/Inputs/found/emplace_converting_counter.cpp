#include <cstdio>
#include <vector>
struct Id { int v; Id(int &next) : v(next++) {} };
struct Item { int id; Item(Id i) : id(i.v) {} };
int main() {
  int next = 5; std::vector<Item> items;
#pragma cobra fork once
  { items.emplace_back(next); }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(items[0].id), (long)(next));
}
