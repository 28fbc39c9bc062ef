#include <cstdio>
#include <sstream>
#include <memory>
int g = 1;
struct Parser { std::istream &in; int &lines = g; explicit Parser(std::istream &s) : in(s) {} void run() { ++lines; } };
int main() {
  
#pragma cobra fork 
  { std::istringstream in("a b"); auto p = std::make_unique<Parser>(in); p->run(); }
#pragma cobra join
  std::printf("%d\n", g);
}
