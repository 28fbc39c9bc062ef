#include <cstdio>

struct Item { int v; };
static int cursor = 3;
static Item slots[4];
static int rewind_it() { cursor = 0; return 1; }
void f() {
#pragma cobra fork
  slots[rewind_it()] = Item{cursor};
}
int main() { f();
  printf("%d\n", slots[1].v); }
