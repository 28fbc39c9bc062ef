// C++ loops that cannot be counted.
// RUN: rm -f %t.o && not cobra-c++ -std=c++20 -c %s -o %t.o 2>%t.err
// RUN: FileCheck %s --implicit-check-not=error: <%t.err
// RUN: test ! -e %t.o
struct Forward { int &operator*(); Forward &operator++(); bool operator!=(Forward) const; };
struct List { Forward begin(), end(); };
void range(List l) {
#pragma cobra fork for
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
  for (int &x : l) x = 1;
}
template <class T> void dependent(T a, T b) {
#pragma cobra fork for
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
  for (T i = a; i != b; ++i) *i = 1;
}
void use(int *p, Forward f) { dependent(p, p), dependent(f, f); }
void declares(int *a) {
#pragma cobra fork for
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
  for (int i = 0; int k = 3 - i; i++) a[i] = k;
}
enum Bit { one = 1, two = 2, four = 4 };
Bit &operator++(Bit &b) { return b = Bit(b * 2); }
void overloaded_step(int *a) {
#pragma cobra fork for
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
  for (Bit b = one; b < four; ++b) a[b] = 1;
}
#include <functional>
void counter_in_a_function(int *a) {
  int i = 0;
  std::function<int()> label = [&] { return i * 10; };
#pragma cobra fork for once
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
  for (i = 0; i < 8; i++) a[i] = label();
}
void counts_rows(int *a, int rows) {
  int j;
#pragma cobra fork for collapse(2)
  for (int i = 0; i < 4; i++)
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
    for (j = 0, rows++; j < 4; j++) a[4 * i + j] = 1;
}
int row;
int width() { return row + 1; }
void triangle(int *a) {
#pragma cobra fork for collapse(2)
  for (row = 0; row < 8; row++)
// CHECK-DAG: .cpp:[[@LINE+1]]:{{[0-9]+}}: error: this loop cannot be counted
    for (int j = 0; j < width(); j++) a[8 * row + j] = 1;
}
