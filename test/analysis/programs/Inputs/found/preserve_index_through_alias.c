// The task changes the index of what it preserves, under another name.
#include <stdio.h>

static void bump(int *a, const int *at, int *cursor) {
#pragma cobra fork preserve(*cursor, a[*at])
  {
    ++*cursor;
    a[*at] += 10;
  }
#pragma cobra join
}

int main(void) {
  int a[4] = {1, 2, 3, 4}, at = 0;
  bump(a, &at, &at);
  printf("%d %d %d\n", at, a[0], a[1]);
}
