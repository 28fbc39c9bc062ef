#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stddef.h>
struct pkt { int len; char data[32]; };
void flush(struct pkt *p, size_t *sent, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    sent[i] = offsetof(struct pkt, data[p[i].len]);
    p[i].len = 0;
  }
}
int main(void) { struct pkt p[2] = {{5}, {9}}; size_t s[2]; flush(p, s, 2); printf("%zu %zu\n", s[0], s[1]); }
