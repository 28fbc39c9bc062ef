#include <cstdio>
#include <atomic>
#include <optional>
int main() { int hits = 0;
#pragma cobra fork once
  { std::optional<std::atomic_ref<int>> r; r.emplace(hits); r->fetch_add(3); }
#pragma cobra join
  std::printf("%d\n", hits); }
