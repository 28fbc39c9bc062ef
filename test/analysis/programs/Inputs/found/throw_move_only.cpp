#include <cstdio>
#include <memory>
struct Error { std::unique_ptr<int> detail; };
int f(int n) {
  int a = 0;
  Error e{std::make_unique<int>(7)};
#pragma cobra fork
  a = n * 2;
  if (n > 0) throw e;
#pragma cobra join
  return a;
}
int main(int argc, char **) { try { f(argc); } catch (Error &e) { printf("%d\n", *e.detail); } }
