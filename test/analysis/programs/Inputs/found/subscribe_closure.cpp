#include <cstdio>
#include <vector>
#include <functional>
struct Bus { std::vector<std::function<int()>> handlers; };
void subscribe(Bus *bus, std::function<int()> f) { bus->handlers.push_back(std::move(f)); }
int main() { Bus bus; int level = 1;
#pragma cobra fork once
  subscribe(&bus, [&] { return level; });
#pragma cobra join
  level = 42;
  printf("%d\n", bus.handlers[0]()); }
