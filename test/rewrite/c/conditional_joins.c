// A fork and a join under one condition.
// RUN: %same_as_serial %s
#include <stdio.h>

struct options { int parallel, size; };
static int verbose;
static void fill(int *t, int k) { t[0] = k; }
static void flip(struct options *o) { o->parallel = !o->parallel; }

#define FORK _Pragma("cobra fork")
#define JOIN _Pragma("cobra join")
#define CASE(name, ...)                                                        \
  static int name(int n, struct options *o) {                                  \
    int sum = 0;                                                               \
    for (int k = 0; k < 10; k++) {                                             \
      int t[4];                                                                \
      __VA_ARGS__                                                              \
      sum += t[0];                                                             \
    }                                                                          \
    return (void)n, (void)o, sum;                                              \
  }

CASE(same, if (n) { FORK fill(t, k); } else fill(t, k); if (n) { JOIN })
CASE(negated, if (!n) fill(t, k); else { FORK fill(t, k); } if (n != 0) { JOIN })
CASE(compared, if (k <= n) fill(t, k); else { FORK fill(t, k); } if (n < k) { JOIN })
CASE(in_else, if (k % 2) { FORK fill(t, k); } else fill(t, k); if (k % 2 == 0) {} else { JOIN })
CASE(in_memory, if (o->parallel && !verbose) { FORK fill(t, k); } else fill(t, k);
     if (o->parallel) { if (!verbose || n > 5) { JOIN } })
CASE(by_flag, int forked = 0; if (k > n) { FORK fill(t, k); forked = 1; } else fill(t, k);
     if (forked) { JOIN })
CASE(by_clause, _Pragma("cobra fork if(n)") fill(t, k); if (n) { JOIN })
CASE(changed_unseen, if (o->parallel) { FORK fill(t, k); } else fill(t, k); flip(o);
     if (o->parallel) { JOIN })

static long fib(int n) {
  if (n < 2) return n;
  long a;
  if (n > 10) {
#pragma cobra fork
    a = fib(n - 1);
  } else {
    a = fib(n - 1);
  }
  long b = fib(n - 2);
  if (n > 10) {
#pragma cobra join
  }
  return a + b;
}

int main(void) {
  for (int n = 0; n < 2; n++) {
    struct options o = {n, 0};
    printf("%d %d %d %d ", same(n, &o), negated(n, &o), compared(n, &o), in_else(n, &o));
    printf("%d %d %d ", in_memory(n, &o), by_flag(n, &o), by_clause(n, &o));
    printf("%d\n", changed_unseen(n, &o));
  }
  printf("%ld\n", fib(20));
}
