// Containers, strings, owners, exceptions, threads and <cobra.hpp>.
// RUN: %reports %s -std=c++17 -pthread
#include <cobra.hpp>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>
int x, y, cells[2][8];
void fill(int *row) {
  cobra::parallel_for(0, 8, [&](int i) { row[i] = i; });
}
void throws() {
#pragma cobra fork
  x = 1;
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    if (i == 2)
      throw std::runtime_error("two");
}
int main() {
  std::vector<int> list;
  std::string text, copied(40, 'c');
  std::map<int, int> map;
#pragma cobra fork for firstprivate(copied)
  for (int i = 0; i < 4; i++) {
    list.push_back(i); // race: vector
    text.append("ab"); // race: string
    map[i] = i;        // race: map
    copied[0]++;
    std::vector<std::string> own(3, copied);
  }
  try {
    throws();
  } catch (const std::runtime_error &) {
    x++;
  }
  cobra::group tasks;
  auto owner = std::make_shared<std::vector<int>>(4);
  for (int i = 0; i < 2; i++)
    tasks.fork([owner, i] { cells[0][i] = owner->at(i); });
  owner.reset();
  tasks.fork([] { y = 1; }); // race: group
  x = y;                     // race: group
  tasks.join();
  std::thread other(fill, cells[0]);
  fill(cells[1]);
  other.join();
  auto count = [](int) { y++; }; // promise: hpp
  cobra::parallel_for(cobra::idempotent, 0, 1, count);
}
