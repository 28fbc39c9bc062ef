#include <cstdio>
#include <vector>
# 1 "entity.h" 1 3
namespace vendor { inline int next_id; struct Entity { int id; Entity() : id(++next_id) {} }; }
# 6 "system_header_element.cpp" 2
int main() { int r = 0;
#pragma cobra fork
  { std::vector<vendor::Entity> v(3); r = v[2].id; }
#pragma cobra join
  printf("%d\n", r); }
