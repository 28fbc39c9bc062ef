// A compound literal in a task with no braces lives as long as the forker's block.
// RUN: %same_as_serial --allow=unknown-call %s
#include <stdio.h>

struct node { int value; const struct node *next; };
struct view { const double *data; int size; };

static long sum(const int *a, int n) {
  long s = 0;
#pragma cobra fork for reduction(+ : s)
  for (int i = 0; i < n; i++) s += a[i];
  return s;
}
static const int *second(const int *a) { return a + 1; }

static long joined_on_one_path(int n) {
  long total = 0;
  static const int *kept[8];
  for (int k = 0; k < n; k++) {
#pragma cobra fork
    kept[k] = (const int[]){k, k, k};
    if (k % 2) continue;
#pragma cobra join
    total += sum(kept[k], 3);
  }
  return total;
}

static long joined_by_return(int n) {
  const int *a;
  switch (n) {
  case 1:
#pragma cobra fork
    a = second((const int[]){n, 2, 3});
    return sum(a, 2);
  }
  return 0;
}

int main(int argc, char **argv) {
  (void)argv;
  const int *sizes;
  const struct node *list;
  struct view view;
  struct local { _Alignas(64) int a[2]; };
  int *member;
#pragma cobra fork
  sizes = (const int[]){3 + argc, 5, 6};
#pragma cobra fork
  list = &(struct node){argc, &(struct node){2, NULL}};
#pragma cobra fork
  view = (struct view){(double[]){1.5, argc}, 2};
#pragma cobra fork
  member = (struct local){{argc, 9}}.a;
#pragma cobra fork
  int *declared = (int[]){argc, 40};
#pragma cobra join
  declared[0]++;
  printf("%ld %ld %ld\n", sum(sizes, 3), sum(member, 2), sum(declared, 2));
  printf("%d %g %d\n", list->next->value, view.data[1], (int)((size_t)member % 64));
  printf("%ld %ld\n", joined_on_one_path(8), joined_by_return(argc));
}
