#include <cstdio>
int next_id = 0;
struct Item { int id; Item() : id(++next_id) {} Item(int i) : id(i) {} };
int main() { int r = 0;
#pragma cobra fork
  { Item items[3](7); r = items[2].id; }
#pragma cobra join
  printf("%d\n", r); }
