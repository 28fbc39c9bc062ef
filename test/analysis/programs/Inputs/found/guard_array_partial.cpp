#include <cstdio>
struct Hold { int *undo; bool kept = false; Hold(int *u, int want) : undo(u) { if (want > 5) throw want; } ~Hold() { if (!kept) ++*undo; } };
int undone[4], ok[4];
struct Both { Hold h[2]; };
int main() {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    try { Hold *h = new Hold[2]{{&undone[i], 1}, {&undone[i], 3 * i}}; h[0].kept = h[1].kept = true; ok[i] = 1; } catch (int) { ok[i] = 0; }
  }
  printf("%d %d\n", undone[3], ok[3]); }
