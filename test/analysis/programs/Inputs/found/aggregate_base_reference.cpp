#include <cstdio>
#include <memory>
struct Wrap { int *p; Wrap(int &r) : p(&r) {} };
struct Job : Wrap { int tag; };
int main() { int r = 0;
#pragma cobra fork once
  { auto j = std::make_unique<Job>(r, 3); *j->p = j->tag; }
#pragma cobra join
  std::printf("%d\n", r); }
