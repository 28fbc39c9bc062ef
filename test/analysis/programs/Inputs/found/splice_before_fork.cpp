#include <cstdio>
#include <list>
int main() {
  std::list<int> waiting{5}, running;
  auto job = waiting.begin();
  running.splice(running.begin(), waiting, job);
#pragma cobra fork
  *job = running.front() + 1;
#pragma cobra join
  printf("%d\n", running.front());
}
