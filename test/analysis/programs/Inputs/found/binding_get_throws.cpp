#include <cstdio>
#include <stdexcept>
#include <tuple>
struct Reply { int code; template <size_t I> int get() const { if (code < 0) throw std::runtime_error("no reply"); return code + I; } };
template <> struct std::tuple_size<Reply> : std::integral_constant<size_t, 2> {};
template <size_t I> struct std::tuple_element<I, Reply> { using type = int; };
int main() {
  Reply r[4] = {{1}, {2}, {-1}, {4}}; int out[4] = {};
  try {
#pragma cobra fork for
    for (int i = 0; i < 4; i++) { auto [a, b] = r[i]; out[i] = a + b; }
  } catch (const std::exception &e) { puts(e.what()); }
}
