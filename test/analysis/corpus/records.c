// Structs passed by value, pointers that walk, and rows made on demand.
// The labels are model-labelled.
// RUN: %python %root/test/support/corpus.py lint %s
// RUN: %python %root/test/support/corpus.py run %s
#include "corpus.h"

typedef struct {
  double x, y, score;
} item;
static double length(item a) { return a.x * a.x + a.y * a.y; }
static double rated(item a) { return a.x + (a).score; }
static double handed_on(item a) { return rated(a); }
static double by_address(item a) { return (&a.x)[0] + (&a)->score; }

// the check reports it: the copy reads `score`, though nothing uses it
void no_warn_field_not_looked_at(item *all, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    all[i].score = length(all[i]);
}
void warn_field_looked_at(item *all, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    all[i].score = rated(all[i]);
}
void warn_struct_handed_on(item *all, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    all[i].score = handed_on(all[i]);
}
void warn_struct_read_by_address(item *all, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    all[i].score = by_address(all[i]);
}

typedef struct {
  int n;
} shape;
static int width_of(shape s, double *cells) {
  double(*rows)[s.n] = (void *)cells;
  return sizeof *rows / sizeof **rows;
}
void warn_field_in_a_type(shape *s, double *cells) {
#pragma cobra fork
  s->n = width_of(*s, cells) + 1;
}

static void set(double *c, int n, int stride) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      c[i * stride + j] = 1;
}
static void walk(double *c, int n, int gap) {
  for (int i = 0; i < n; i++, c += gap)
    for (int j = 0; j < n; j++)
      *c++ += 1;
}
void no_warn_pointer_walks_the_block(double *c, int n, int stride) {
#pragma cobra fork
  {
    set(c, n, stride);
    walk(c, n, stride - n);
  }
}
void warn_pointer_leaves_the_block(double *c, int n, int stride) {
#pragma cobra fork
  {
    set(c, n, stride);
    walk(c, n, stride - n + 1);
  }
}

int count = 3, width = M;
static void halve(double *row) {
  for (int i = 0; i < width; i++)
    row[i] /= 2;
}
void no_warn_rows_on_demand(double **rows) {
  for (int p = 0; p < count; p++) {
#pragma cobra fork preserve(rows[p][0 : width])
    halve(rows[p]);
#pragma cobra join
    for (int q = p + 1; q < count; q++)
      if (rows[p])
        if (rows[q] == NULL)
          rows[q] = malloc(width * sizeof(double));
  }
}
void warn_rows_on_demand(double **rows) {
  for (int p = 0; p < count; p++) {
#pragma cobra fork
    halve(rows[p]);
#pragma cobra join
    for (int q = p + 1; q < count; q++)
      if (rows[p])
        if (rows[q] == NULL)
          rows[q] = malloc(width * sizeof(double));
  }
}

// Thousands of reads of the same few places, under a recursion.
#define FOUR(s) s s s s
#define KERNEL(name) \
  static void name(const double *in, double *out) { \
    double t = 0; \
    FOUR(FOUR(FOUR(FOUR(t = t * 0.5 + in[0] * in[1] - in[2];)))) \
    *out = t; \
  }
KERNEL(even) KERNEL(odd) KERNEL(top) KERNEL(bottom)
void no_warn_unrolled_kernels(int n, const double *in, double *out) {
  if (n >= 2) {
#pragma cobra fork
    no_warn_unrolled_kernels(n / 2, in, out);
    no_warn_unrolled_kernels(n - n / 2, in + n / 2, out + n / 2);
#pragma cobra join
  }
  (n % 2 ? odd : even)(in, out);
  (n > 4 ? top : bottom)(in, out);
}

int main(int argc, char **argv) {
  RUN(no_warn_field_not_looked_at, (item *)X, M);
  RUN(warn_field_looked_at, (item *)X, M);
  RUN(warn_struct_handed_on, (item *)X, M);
  RUN(warn_struct_read_by_address, (item *)X, M);
  RUN(warn_field_in_a_type, (shape *)U, X);
  RUN(no_warn_pointer_walks_the_block, X, 4, M);
  RUN(warn_pointer_leaves_the_block, X, 4, M);
  RUN(no_warn_rows_on_demand, (double *[]){X, Y, Z});
  RUN(warn_rows_on_demand, (double *[]){X, Y, Z});
  RUN(no_warn_unrolled_kernels, M, X, Y);
}
