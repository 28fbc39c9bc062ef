#include <cstdio>
#include <exception>
#include <string>
#include <utility>
struct Err { std::string what; };
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
  Err errs[4] = {{"a"}, {"bb"}, {"ccc"}, {"dddd"}};
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    try { std::throw_with_nested(std::move(errs[i])); } catch (const Err &e) { out[i] = (int)e.what.size(); }
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
}
