#include <cstdio>
#include <future>
int main() {
  int total = 1;
  std::promise<int &> p; auto f = p.get_future(); p.set_value(total);
  int &r = f.get();
#pragma cobra fork
  r = total * 2;
#pragma cobra join
  printf("%d\n", total);
}
