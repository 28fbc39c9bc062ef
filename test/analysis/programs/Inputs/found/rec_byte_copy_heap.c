#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct ref { int *p; };
static void cp(char *d, const char *s, size_t n) { if (n) { *d = *s; cp(d + 1, s + 1, n - 1); } }
void run(struct ref *r) {
#pragma cobra fork
  { struct ref *c = malloc(sizeof *c); cp((char *)c, (const char *)r, sizeof *c); ++*c->p; free(c); }
#pragma cobra join
}
int main(void) { int x = 0; struct ref r = {&x}; run(&r); printf("%d\n", x); }
