#include <cstdio>
#include <vector>
#include <string>
#include <iterator>
struct Cursor { using iterator_category = std::input_iterator_tag; using value_type = std::string; using difference_type = long; using pointer = std::string *; using reference = std::string &&;
  std::string *p; std::string &&operator*() const { return std::move(*p); } Cursor &operator++() { ++p; return *this; } Cursor operator++(int) { return {p++}; } bool operator==(const Cursor &o) const { return p == o.p; } };
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
  std::string s[4] = {"a", "bb", "ccc", "dddd"};
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    std::vector<std::string> mine(Cursor{s + i}, Cursor{s + i + 1});
    out[i] = (int)mine[0].size();
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
}
