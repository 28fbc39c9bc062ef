#include <cstdio>
#include <vector>
#include <string>
#include <ranges>
#include <string_view>
char text[8] = "abcd";
int main() {
  
#pragma cobra fork
  { auto words = std::views::iota(0, 2) | std::views::transform([](int i) { return std::string_view(text + 2 * i, 2); }); std::vector<std::string> w(words.begin(), words.end()); text[0] = w[1][0]; text[2] = w[0][0]; }
#pragma cobra join
  std::printf("%ld %ld\n", (long)(text[0]), (long)(text[2]));
}
