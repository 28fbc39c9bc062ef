#include <cstdio>
#include <random>
int g = 1;
struct Src { using result_type = unsigned; int *n = nullptr; Src() = default; explicit Src(int *p) : n(p) {} static constexpr unsigned min() { return 0; } static constexpr unsigned max() { return 1023; } unsigned operator()() { return ++*n % 1024; } };
int main() {
  
#pragma cobra fork 
  { std::independent_bits_engine<Src, 8, unsigned> e{Src(&g)}; (void)e(); }
#pragma cobra join
  std::printf("%d\n", g);
}
