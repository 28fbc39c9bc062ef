#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
union value { double d; int *p; };
void bump(const union value *v) {
#pragma cobra fork
  { union value *c = malloc(sizeof *c); c->d = v->d; *c->p += 1; free(c); }
}
int main(void) { int x = 0; union value v = {.p = &x}; bump(&v); printf("%d\n", x); }
