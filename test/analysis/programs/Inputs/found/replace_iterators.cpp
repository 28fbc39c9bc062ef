#include <cstdio>
#include <string>

void f(std::string &t) {
#pragma cobra fork
  { std::string s = "<x>";
    s.replace(s.begin() + 1, s.begin() + 2, t.begin(), t.end());
    for (int i = 0; i < 3; i++) t[i] = s[i]; }
}
int main() { std::string t = "abc"; f(t);
  puts(t.c_str()); }
