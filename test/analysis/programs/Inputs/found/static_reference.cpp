#include <cstdio>

static int table[4];
static int &slot() { static int &r = table[table[3]]; return r; }
void f() {
#pragma cobra fork
  slot() = table[0] + 1;
}
int main() { f();
  printf("%d\n", table[0]); }
