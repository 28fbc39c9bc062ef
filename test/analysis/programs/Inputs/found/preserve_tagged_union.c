#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct val { int boxed; union { long imm; long *box; }; };
static void inc(struct val *v) { if (v->boxed) ++*v->box; }
void run(struct val *v) {
#pragma cobra fork preserve(*v->box)
  inc(v);
#pragma cobra join
}
int main(void) { long x = 0; struct val a = {1, {.box = &x}}, b = {0, {.imm = 42}}; run(&a); run(&b); printf("%ld\n", x); }
