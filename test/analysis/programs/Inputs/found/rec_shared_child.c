#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct node { struct node *l, *r; int v; };
static void pull(struct node *t) { if (!t->l) return; pull(t->l); t->r->v = t->l->v + 1; }
int main(void) {
  struct node leaf = {0, 0, 5}, root = {&leaf, &leaf, 0};
#pragma cobra fork
  pull(&root);
#pragma cobra join
  printf("%d\n", leaf.v);
}
