// A pointer is seen however deep in an object it lies.
// RUN: cobra-c++ -fsyntax-only %s 2>&1 | FileCheck %s --implicit-check-not=warning:
template <int Depth> struct Nest { Nest<Depth - 1> inner; };
template <> struct Nest<0> { int *counter; };

int *counter_of(const Nest<0> &nest) { return nest.counter; }
template <int Depth> int *counter_of(const Nest<Depth> &nest) { return counter_of(nest.inner); }

extern const Nest<20> table;

void count() {
#pragma cobra fork
  *counter_of(table) += 1;
  // CHECK: :[[@LINE-1]]:3: warning: {{.*}} [-Wcobra-idempotence]
}
