#include <cstdio>
#include <string>
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
  char buf[4][4] = {"ab", "cd", "ef", "gh"};
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    std::string s = "--"; char *p = buf[i];
    s.replace(s.begin(), s.end(), p, p + 2);
    p[0] = s[1]; p[1] = s[0];
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
  std::puts(buf[0]);
}
