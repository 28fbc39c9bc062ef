#include <cstdio>
#include <string>
#include <stdexcept>
int g = 1;
std::string suffix() { ++g; return std::string("ab").substr(5); } const std::string &cached() { static const std::string s = suffix(); return s; }
int main() {
  
#pragma cobra fork 
  { try { cached(); } catch (const std::out_of_range &) {} }
#pragma cobra join
  std::printf("%d\n", g);
}
