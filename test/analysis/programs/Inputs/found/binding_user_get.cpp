#include <cstdio>
#include <utility>
struct Reader { int pos; template<std::size_t> int get() { return pos++; } };
template<> struct std::tuple_size<Reader> : std::integral_constant<std::size_t, 2> {};
template<std::size_t I> struct std::tuple_element<I, Reader> { using type = int; };
int main() { Reader rd{5}; int s = 0;
#pragma cobra fork once
  { auto &[x, y] = rd; s = x * 10 + y; }
#pragma cobra join
  std::printf("%d %d\n", s, rd.pos); }
