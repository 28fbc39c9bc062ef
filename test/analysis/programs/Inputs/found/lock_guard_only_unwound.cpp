#include <cstdio>
#include <mutex>
#include <stdexcept>
int g = 1;
struct Gate { void lock() {} void unlock() { ++g; } };
int main() {
  
#pragma cobra fork 
  { Gate s; try { std::lock_guard<Gate> l(s); throw std::runtime_error("bad"); } catch (const std::exception &) {} }
#pragma cobra join
  std::printf("%d\n", g);
}
