#include <cstdio>
#include <vector>
#include <ranges>

static int cells[4];
void f() {
#pragma cobra fork
  { int idx[] = {0, 2};
    auto r = idx | std::views::transform([](int i) { return &cells[i]; });
    std::vector<int *> v(r.begin(), r.end());
    for (int *p : v) ++*p; }
}
int main() { f(); printf("%d %d\n", cells[0], cells[2]); }
