// Code after a fork may use the same bytes as a container. That must not weaken
// the fork's overlap check.
// RUN: cobra-c++ -std=c++17 %s -o %t && env COBRA_INJECT=replay %t | FileCheck %s
// RUN: cobra-lint --explain=%s:20 -- -std=c++17 | FileCheck %s --check-prefix=RANGES
// CHECK: 1 0
// RANGES: checks at run time:
// RANGES-NEXT: and out do not overlap
#include <cstdio>
#include <vector>

struct view { int *data; long length; };
union either {
  view plain;
  std::vector<bool> bits;
  ~either() {}
};

long shift(either &from, int *out, bool is_plain) {
  if (is_plain) {
#pragma cobra fork
    for (long i = 0; i < from.plain.length; i++)
      out[i] = from.plain.data[i] + 1;
#pragma cobra join
  }
  return is_plain ? 0 : from.bits.size();
}

int main() {
  int cells[3] = {};
  either from{{cells + 1, 2}};
  shift(from, cells, true);
  std::printf("%d %d\n", cells[0], cells[2]);
}
