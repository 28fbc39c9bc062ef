// A minimum or a maximum treats NaNs and zeros as its own statement does.
// RUN: %same_as_serial %s
#include <math.h>
#include <stdio.h>

enum { N = 3000 };
static double a[N];

#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
static double larger(double a, double b) { return a > b ? a : b; }
static void raise_to(double *m, double x) { if (!(x <= *m)) *m = x; }

// Each statement in a loop, on a section, and in plain forks.
#define DO(text) _Pragma(#text)
#define SPELLING(name, op, statement)                                          \
  static void name(double first) {                                             \
    double m[1] = {first}, s = first, f = first, g[3] = {7, first, first};     \
    DO(cobra fork for reduction(op : s))                                       \
    for (int i = 0; i < N; i++) { double x = a[i]; statement(s); }             \
    DO(cobra fork for reduction(op : g[1 : 2]))                                \
    for (int i = 0; i < N; i++) { double x = a[i]; statement(g[1 + i % 2]); }  \
    for (int k = 0; k < N; k += 100) {                                         \
      DO(cobra fork reduction(op : f, m))                                      \
      { for (int i = k; i < k + 100; i++) { double x = a[i]; statement(f); statement(m[0]); } } \
    }                                                                          \
    DO(cobra join)                                                             \
    printf(#name " %g %g %g %g %g %g\n", s, g[0], g[1], g[2], f, m[0]);        \
  }

#define PLAIN(m) if (x > m) m = x
SPELLING(plain, max, PLAIN)
#define OR_EQUAL(m) if (x <= m) m = x
SPELLING(or_equal, min, OR_EQUAL)
#define OLD_FIRST(m) m = MAX(m, x)
SPELLING(old_first, max, OLD_FIRST)
#define NEW_FIRST(m) m = MIN(x, m)
SPELLING(new_first, min, NEW_FIRST)
#define LIBRARY(m) m = fmax(m, x + 0.5)
SPELLING(library, max, LIBRARY)
#define STICKY(m) if (isnan(x) || x > m) m = x
SPELLING(sticky, max, STICKY)
#define APART(m) if (x != x) m = x; else if (x < m) m = x
SPELLING(apart, min, APART)
#define UNSET(m) if (isnan(m) || x > m) m = x
SPELLING(unset, max, UNSET)
#define NEGATED(m) if (!(x <= m)) m = x
SPELLING(negated, max, NEGATED)
#define BY_VALUE(m) m = larger(m, x)
SPELLING(by_value, max, BY_VALUE)
#define BY_POINTER(m) raise_to(&m, x)
SPELLING(by_pointer, max, BY_POINTER)

static void all(void) {
  const double firsts[] = {0.0, -0.0, -1e9, 1e9, (double)NAN};
  void (*const spellings[])(double) = {plain, or_equal, old_first, new_first, library, sticky,
                                       apart, unset, negated, by_value, by_pointer};
  for (int k = 0; k < 11; k++)
    for (int i = 0; i < 5; i++) spellings[k](firsts[i]);
}

// A value that stands for "none yet", and a forker that has a share of its own.
static void others(void) {
  int best = -1;
#pragma cobra fork for reduction(min : best)
  for (int i = 0; i < N; i++)
    if (best < 0 || N + 5 - i < best) best = N + 5 - i;
  double worst = (double)NAN;
  for (int k = 0; k < 50; k++) {
#pragma cobra fork reduction(max : worst)
    worst = fmax(worst, k % 7 ? k : (double)NAN);
    if (k == 20) worst = fmax(worst, 30);
  }
#pragma cobra join
  printf("%d %g\n", best, worst);
}

int main(void) {
  const int nans[] = {-1, 0, 40, 99, 1599, 2047, N - 2, N - 1};
  for (int k = 0; k < 8; k++) {
    for (int i = 0; i < N; i++) a[i] = i == nans[k] ? (double)NAN : (i * 7919 % 101 - 50) * (N - i);
    all();
  }
  for (int k = 0; k < 4; k++) {
    for (int i = 0; i < N; i++) a[i] = (i > 1700) == k % 2 ? 0.0 : -0.0;
    if (k > 1) a[0] = -a[0];
    all();
  }
  others();
}
