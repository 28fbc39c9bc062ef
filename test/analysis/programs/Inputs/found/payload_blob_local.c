#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct msg { int kind; unsigned char payload[16]; };
void deliver(const struct msg *q, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    struct msg m = q[i];
    int *counter;
    memcpy(&counter, m.payload, sizeof counter);
    *counter += m.kind;
  }
}
int main(void) { int c[2] = {0}; struct msg q[2] = {{1}, {2}};
  for (int i = 0; i < 2; i++) { int *p = c + i; memcpy(q[i].payload, &p, sizeof p); }
  deliver(q, 2); printf("%d %d\n", c[0], c[1]); }
