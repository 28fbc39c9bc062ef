#include <cstdio>
#include <vector>
struct Named { long name = 0; }; struct Aged { long age = 1; };
struct Person : Named, Aged {};
int main() { Person p;
#pragma cobra fork
  { Person *all[1] = {&p}; std::vector<Aged *> v(all, all + 1); long next = p.age + 1; for (Aged *a : v) a->age = next; }
#pragma cobra join
  printf("%ld\n", p.age); }
