// The overlap check finds its way through closures, references, globals, tables of
// pointers and recursion, and follows no pointer that leads nowhere.
// RUN: cobra-c++ -std=c++20 -Werror -O2 %s -o %t
// RUN: env COBRA_INJECT=replay %t | FileCheck %s --implicit-check-not=wrong
// RUN: cobra-c++ --cobra-compiler=g++ -std=c++20 -Werror -fsanitize=address %s -o %t
// RUN: env COBRA_INJECT=replay %t | FileCheck %s --implicit-check-not=wrong
// CHECK: 19 cases
#include <algorithm>
#include <cobra.h>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <sys/mman.h>
#include <vector>

constexpr int n = 16;
static double one[n], other[n];
namespace settings {
const double *source;
}
struct Table {
  const double *entry;
};

template <class Body> void each(int count, Body body) {
#pragma cobra fork for
  for (int i = 0; i < count; i++)
    body(i);
}
void by_reference(double *y, const double *x) {
  each(n, [&](int i) { y[i] = 2 * x[i]; });
}
// Its closure has the size of the one above, and another layout.
void by_value(double *y, const double *x) {
  each(n, [x, y](int i) { y[i] = 2 * x[i]; });
}
struct Scaler {
  double factor = 2;
  void run(double *y, const double *x) {
    each(n, [&](auto i) { y[i] = factor * x[i]; });
  }
};
void generic_with_this(double *y, const double *x) { Scaler().run(y, x); }
void local_lambda(double *y, const double *x) {
  auto body = [&](int i) { y[i] = 2 * x[i]; };
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    body(i);
}
void lambda_in_the_task(double *y, const double *x) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    [&] { y[i] = 2 * x[i]; }();
}
static double from_settings(int i) { return settings::source[i]; }
void global_in_a_callee(double *y, const double *x) {
  settings::source = x;
  std::fflush(stdout);
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    y[i] = 2 * from_settings(i);
}
void stored_before_the_fork(double *y, const double *x) {
  Table table[1] = {{x}};
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    y[i] = 2 * table[0].entry[i];
}
static void backwards(double *y, const double *x, long step) {
#pragma cobra fork
  {
    for (long j = 0; j < n; j++)
      y[j * step] = 2 * x[j * step];
  }
}
void negative_stride(double *y, const double *x) {
  backwards(y + n - 1, x + n - 1, -1);
}
void tiles(double *y, const double *x) {
#pragma cobra fork for
  for (int t = 0; t < n; t += 5)
    for (int j = t; j < std::min(t + 5, n); j++)
      y[j] = 2 * x[j];
}
void periodic(double *y, const double *x) {
#pragma cobra fork for
  for (unsigned i = 0; i < n; i++)
    y[(i + 3) % n] = 2 * x[(i + 3) % n];
}
static void rows(double **to, const double **from) {
#pragma cobra fork for
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < n / 2; j++)
      to[i][j] = 2 * from[i][j];
}
void two_tables_of_rows(double *y, const double *x) {
  double *to[] = {y, y + n / 2};
  const double *from[] = {x, x + n / 2};
  rows(to, from);
}
static void halves(double *y, const double *x, int count) {
  if (count == 1)
    *y = 2 * *x;
  if (count <= 1)
    return;
  halves(y, x, count / 2);
  halves(y + count / 2, x + count / 2, count - count / 2);
}
static void recurse(double *y, const double *x, int count) {
#pragma cobra fork
  halves(y, x, count);
}
// In place, it moves all but the first element down by one.
void shifted_recursion(double *y, const double *x) {
  recurse(y, x + 1, n - 1);
  y[n - 1] = 2;
}
[[gnu::noinline]] static void look_up(double *y, const Table *table, const double *use) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    y[i] = use[i] > 0 ? 2 * table->entry[i] : 2;
}
void under_a_test_of_data(double *y, const double *x) {
  const std::vector<double> use(n, 1);
  const std::vector<Table> table{{x}};
  look_up(y, table.data(), use.data());
}
static void optional_tables(double *y, const Table *table) {
  const std::vector<double> use(n, 0);
  look_up(y, table, use.data());
}
void null_table(double *y, const double *) { optional_tables(y, nullptr); }
void unreadable_table(double *y, const double *) {
  optional_tables(y, (Table *)mmap(nullptr, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
}
void freed_table(double *y, const double *) {
  Table *volatile table = new Table{};
  delete table;
  optional_tables(y, table);
}
static void gather(double *y, const std::vector<double> &x, const int *index) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    y[i] = 2 * x[index[i]];
}
void inside_a_vector(double *y, const double *x) {
  std::vector<double> all(2 * n, 1);
  int index[n];
  for (int i = 0; i < n; i++)
    index[i] = i ? n + i : 0;
  gather(x == y ? &all[n] : y, all, index);
  if (x == y)
    std::copy_n(&all[n], n, y);
}
static void twice(std::string &to, const char *from) {
#pragma cobra fork for
  for (size_t i = 0; i < to.size(); i++)
    to[i] = 2 * from[i];
}
void characters(double *y, const double *x) {
  std::string to(n, 1), from(n, 1);
  twice(to, (x == y ? to : from).data());
  std::copy_n(to.begin(), n, y);
}
// Unlike the others, this writes beyond its section when `y` is `x`.
static void section(double *y, int saved) {
#pragma cobra fork preserve(y[0 : saved])
  {
    for (int j = 0; j < n; j++)
      y[j] *= 2;
  }
}
void short_section(double *y, const double *x) { section(y, x == y ? n - 1 : n); }

static int cases;
static void test(const char *name, void (*scale)(double *, const double *), bool can_alias = true) {
  cases++;
  for (bool in_place : {false, can_alias}) {
    for (int i = 0; i < n; i++)
      one[i] = other[i] = 1;
    auto before = cobra_stat("restarts");
    scale(one, in_place ? one : other);
    bool restarted = cobra_stat("restarts") > before;
    if (restarted == in_place || std::count(one, one + n, 2) != n)
      std::printf("wrong: %s, in place %d, restarted %d\n", name, in_place, restarted);
  }
}
#define TEST(name, ...) test(#name, name __VA_OPT__(, ) __VA_ARGS__)

int main() {
  TEST(by_reference), TEST(by_value), TEST(generic_with_this);
  TEST(local_lambda), TEST(lambda_in_the_task);
  TEST(global_in_a_callee), TEST(stored_before_the_fork);
  TEST(negative_stride), TEST(tiles), TEST(periodic);
  TEST(two_tables_of_rows), TEST(shifted_recursion), TEST(under_a_test_of_data);
  TEST(null_table, false), TEST(unreadable_table, false), TEST(freed_table, false);
  TEST(inside_a_vector), TEST(characters), TEST(short_section);
  std::printf("%d cases\n", cases);
}
