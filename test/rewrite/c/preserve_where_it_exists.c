// What a task touches on some paths only is saved only on those.
// RUN: %same_as_serial %s
// RUN: cobra-cc -Werror -fsanitize=address,undefined -fno-sanitize-recover=all %s -o %t
// RUN: %expect 'restarts >= 8' COBRA_INJECT=replay %t
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

struct counter {
  int hits;
  struct counter *next;
};
static void hit(struct counter *c) {
  if (c)
    c->hits++;
}

int main(void) {
  struct counter c[3] = {{0, &c[2]}, {0, NULL}, {0, NULL}};
  struct counter *slot[4] = {&c[0], NULL, &c[1], NULL};
  const int place[4] = {INT_MAX, 0, -1, 1};
  const double weight[4] = {0, 1, 0, 1};
  int *few = calloc(2, sizeof *few), *none = NULL, *rows[4] = {NULL, few};

#pragma cobra fork for preserve(slot[i]->hits)
  for (int i = 0; i < 4; i++) {
    struct counter *mine = slot[i];
    if (!mine)
      continue;
    int before = mine->hits++;
    (void)before;
  }
#pragma cobra fork for preserve(slot[i]->hits)
  for (int i = 0; i < 4; i++)
    hit(slot[i]);
#pragma cobra fork for preserve(slot[i]->next->hits)
  for (int i = 0; i < 4; i++)
    if (slot[i])
      hit(slot[i]->next);
#pragma cobra fork for preserve(few[place[i]])
  for (int i = 0; i < 4; i++)
    if (weight[i] > 0.5)
      few[place[i]] += 3;
#pragma cobra fork for preserve(few[i], none[i])
  for (int i = 0; i < 4; i++)
    switch (i) {
    case 0:
    case 1:
      few[i] *= 2;
      break;
    default:
      if (none)
        none[i]++;
    }
#pragma cobra fork for preserve(rows[i][0 : 2])
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 2; j++)
      if (rows[i])
        rows[i][j] += j;
#pragma cobra fork for preserve(few[place[i]])
  for (int i = 0; i < 4; i++)
    for (int round = 0; round < 3; round++)
      if (place[i] >= 0 && place[i] < 2)
        few[place[i]]++;
#pragma cobra fork for preserve(few[i])
  for (int i = 0; i < 4; i++)
    if (i < 2) {
#pragma cobra fork preserve(few[i])
      few[i] += 10;
    }
  printf("%d %d %d %d %d\n", c[0].hits, c[1].hits, c[2].hits, few[0], few[1]);
  free(few);
}
