#include <cstdio>
#include <vector>
#include <string_view>

void f(char *text, int *len) {
#pragma cobra fork
  { std::vector<std::string_view> v;
    v.emplace_back(text);
    *len = v[0].size(); text[2] = 0; }
}
int main() { char t[] = "hello"; int n; f(t, &n);
  printf("%d %s\n", n, t); }
