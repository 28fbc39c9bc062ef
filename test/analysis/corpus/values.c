// Tasks whose writes hang on a value: one that wraps around, that may be null, or
// that something has changed unseen. The labels are model-labelled.
//
// RUN: %python %root/test/support/corpus.py lint %s
// RUN: %python %root/test/support/corpus.py run %s
#include "corpus.h"
#include <stdarg.h>
#include <stdint.h>

static const int tails[4] = {0, 1, 2, 3}, heads[4] = {1, 1, 3, 0};
static int *watched, mode;
struct cell {
  int *target;
  long padding;
};
enum colour { RED, GREEN };

static void raise_watched(void) { *watched = 1; }
static void set_mode(void) { mode = 1; }
static void cast_away(const int *flag) { *(int *)flag = 1; }
static int *find(int *a, int i) { return i % 2 ? &a[i] : NULL; }
static void copy_bytes(void *to, const void *from, size_t n) {
  for (size_t k = 0; k < n; k++)
    ((char *)to)[k] = ((const char *)from)[k];
}
static void format(char *out, const char *pattern, ...) {
  va_list list, again;
  va_start(list, pattern);
  va_copy(again, list);
  vsnprintf(out, 8, pattern, again);
  va_end(again);
  va_end(list);
}
static void raise_all(int count, ...) {
  va_list list;
  va_start(list, count);
  while (count--)
    ++*va_arg(list, int *);
  va_end(list);
}

void warn_narrowing(int *a, const long *wide) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    long back = (int)wide[i];
    if (wide[i] > 0 && back < 0)
      a[i]++;
  }
}
void warn_carry(int *a, const unsigned *u) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    if (u[i] + 5 < u[i])
      a[i]++;
}
void warn_sum_in_two_widths(int *a, const unsigned *u) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    uint64_t narrow = u[i] + u[i], wide = (uint64_t)u[i] + u[i];
    if (wide > 1ULL << 32)
      if (narrow <= 1ULL << 32)
        a[i]++;
  }
}
void warn_unsigned_constant(int *a) {
#pragma cobra fork
  {
    unsigned zero = 0;
    if (zero - 1 > 5)
      ++*a;
  }
}
void warn_byte_that_wraps(int *a) {
#pragma cobra fork
  {
    unsigned char c = 255;
    if (++c == 0)
      ++*a;
  }
}
void warn_read_with_another_sign(int *a) {
#pragma cobra fork
  {
    int minus = -1;
    if (*(unsigned *)&minus > 7L)
      ++*a;
  }
}
void warn_below_zero_is_large(int *a, size_t n) {
#pragma cobra fork
  {
    for (size_t j = 0; j < n; j++)
      if (j - 1 >= n)
        a[j] = a[0] + 1;
  }
}
void warn_unlimited_loop(int *a) {
#pragma cobra fork
  for (int k = 0, limit = -1; k != limit; k++) {
    a[k]++;
    if (k == 3)
      break;
  }
}
void warn_two_constant_tables(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    if (tails[i] != heads[i] && "a"[0] != "b"[0])
      a[i]++;
}
void warn_pointer_or_null(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    if (find(a, i) != &a[i])
      a[i]++;
}
void warn_cleared_only_if_found(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    int *found = find(a, i);
    if (found)
      *found = 0;
    a[i]++;
  }
}
void warn_becomes_null_in_a_loop(int *a) {
#pragma cobra fork
  {
    int *p = a;
    for (int k = 0; k < 2; k++) {
      if (p != a)
        a[k]++;
      p = U[0] ? NULL : p;
    }
  }
}
void warn_float_behind_a_cast(int *a) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++) {
    double d = X[i];
    unsigned char *bytes = (unsigned char *)&d, top = bytes[7];
    d = -d;
    if (bytes[7] != top)
      a[i]++;
  }
}
void warn_array_inside_a_copy(int *a) {
#pragma cobra fork
  {
    struct {
      int v[2];
    } one, two = {{1, 2}};
    memset(&one, 0, sizeof one);
    int before = one.v[0];
    one = two;
    if (one.v[0] != before)
      ++*a;
  }
}
void warn_flag_kept_in_a_global(int *a) {
  int flag = 0;
  watched = &flag;
  raise_watched();
#pragma cobra fork
  if (flag)
    ++*a;
}
void warn_global_set_by_a_callee(int *a) {
  mode = 0;
  set_mode();
#pragma cobra fork
  if (mode)
    ++*a;
}
void warn_const_cast_away(int *a) {
  int flag = 0;
  cast_away(&flag);
#pragma cobra fork
  if (flag)
    ++*a;
}
void warn_changed_under_another_name(int *a, int *flag, int *alias) {
  *flag = 0;
  *alias = 1;
#pragma cobra fork
  if (*flag)
    ++*a;
}
void warn_changed_later_in_the_loop(int *a) {
  int flag = 0;
  for (int round = 0; round < 3; round++) {
    if (round)
      raise_watched();
#pragma cobra fork
    if (flag)
      ++*a;
#pragma cobra join
    watched = &flag;
  }
}
void warn_private_copy_was_changed(int *a) {
  int flag = 1;
#pragma cobra fork firstprivate(flag)
  flag = 0;
#pragma cobra join
#pragma cobra fork
  if (flag)
    ++*a;
}
void warn_after_a_jump_back(int *a) {
  int flag = 0;
  {
  again:;
#pragma cobra fork
    if (flag)
      ++*a;
#pragma cobra join
  }
  if (!flag++)
    goto again;
}
void warn_enumeration_with_another_value(int *a, enum colour c) {
#pragma cobra fork
  do {
    switch (c) {
    case RED:
      continue;
    case GREEN:
      continue;
    }
    ++*a;
  } while (0);
}
void warn_pointer_copied_by_bytes(int *a) {
#pragma cobra fork
  {
    struct cell from = {a}, *to = calloc(1, sizeof *to);
    copy_bytes(to, &from, sizeof from);
    ++*to->target;
    free(to);
  }
}
void warn_two_pointers_of_one_table(int *a) {
#pragma cobra fork
  {
    int *table[2];
    for (int k = 0; k < 2; k++)
      table[k] = a + 1 - k;
    table[1][1] = table[0][0] + 1;
  }
}
void warn_printed_through_a_list(char *text) {
#pragma cobra fork
  {
    char longer[8];
    format(longer, "x%.3s", text);
    strcpy(text, longer);
  }
}
void warn_variadic_pointers(int *a) {
#pragma cobra fork
  raise_all(2, a, a + 1);
}
void warn_tokens_in_place(char *text, int *count) {
#pragma cobra fork
  {
    char *rest;
    int n = 0;
    for (char *t = strtok_r(text, " ", &rest); t;
         t = strtok_r(NULL, " ", &rest))
      n++;
    *count = n;
  }
}
void warn_count_of_printed_bytes(int *a) {
#pragma cobra fork
  {
    char text[16];
    snprintf(text, sizeof text, "%*d%n", *a + 1, 0, a);
  }
}
// a run cannot show it: it never runs
void warn_in_code_that_never_runs(int *a) {
  if (sizeof(int) == 1) {
#pragma cobra fork
    ++*a;
  }
}

void no_warn_numbers_through_a_list(char *text) {
#pragma cobra fork for
  for (int i = 0; i < 4; i++)
    format(text + 8 * i, "%d", i);
}
void no_warn_unsigned_tiles(double *y, const double *x, size_t n) {
#pragma cobra fork for
  for (size_t t = 0; t < n; t += 8) {
    size_t end = t + 8 < n ? t + 8 : n;
    for (size_t j = t; j < end; j++)
      y[j] = 0;
    for (size_t j = t; j < end; j++)
      y[j] += x[j];
  }
}
void no_warn_one_unsigned_test_twice(double *y, unsigned n) {
#pragma cobra fork for
  for (unsigned i = 0; i < n; i++) {
    if (i + 1 < n)
      y[i] = 1;
    if (i + 1 < n)
      y[i] *= 2;
  }
}
void no_warn_constant_flag(int *a) {
  const int in_place = 0;
  int verbose = 0;
#pragma cobra fork
  *a = in_place || verbose ? *a + 1 : 1;
}

int main(int argc, char **argv) {
  const long wide[4] = {1L << 31, 1, 2, 3};
  const unsigned large[4] = {~0U, ~0U - 1, 2, 3};
  RUN(warn_narrowing, V, wide);
  RUN(warn_carry, V, large);
  RUN(warn_sum_in_two_widths, V, large);
  RUN(warn_unsigned_constant, V);
  RUN(warn_byte_that_wraps, V);
  RUN(warn_read_with_another_sign, V);
  RUN(warn_below_zero_is_large, V, 4);
  RUN(warn_unlimited_loop, V);
  RUN(warn_two_constant_tables, V);
  RUN(warn_pointer_or_null, V);
  RUN(warn_cleared_only_if_found, V);
  RUN(warn_becomes_null_in_a_loop, V);
  RUN(warn_float_behind_a_cast, V);
  RUN(warn_array_inside_a_copy, V);
  RUN(warn_flag_kept_in_a_global, V);
  RUN(warn_global_set_by_a_callee, V);
  RUN(warn_const_cast_away, V);
  RUN(warn_changed_under_another_name, V, W, W);
  RUN(warn_changed_later_in_the_loop, V);
  RUN(warn_private_copy_was_changed, V);
  RUN(warn_after_a_jump_back, V);
  RUN(warn_enumeration_with_another_value, V, (enum colour)3);
  RUN(warn_pointer_copied_by_bytes, V);
  RUN(warn_two_pointers_of_one_table, V);
  RUN(warn_printed_through_a_list, TEXT);
  RUN(warn_variadic_pointers, V);
  RUN(warn_tokens_in_place, TEXT, V);
  RUN(warn_count_of_printed_bytes, W);
  RUN(warn_in_code_that_never_runs, V);
  RUN(no_warn_numbers_through_a_list, BUF);
  RUN(no_warn_unsigned_tiles, Y, X, N - 3);
  RUN(no_warn_one_unsigned_test_twice, Y, N);
  RUN(no_warn_constant_flag, V);
}
