#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
// args: -std=gnu17 -Wno-deprecated-non-prototype
static void note(cnt, c) int *cnt; char c; { if (c < 0) ++*cnt; }
void f(int *cnt, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) note(cnt + i, 0xE9);
}
int main(void) { int c[2] = {0}; f(c, 2); printf("%d %d\n", c[0], c[1]); }
