#include <cstdio>
#include <vector>
#include <bitset>
int main() {
  int a[4] = {1, 2, 3, 4}, out[4] = {};
  std::bitset<8> b[4];
#pragma cobra fork for 
  for (int i = 0; i < 4; i++) {
    std::vector<char> old;
    old.emplace_back(b[i][0]);
    b[i] = std::bitset<8>(!old[0]);
  }
  for (int i = 0; i < 4; i++) std::printf("%d %d\n", a[i], out[i]);
  std::printf("%lu\n", b[0].to_ulong());
}
