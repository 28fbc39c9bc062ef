// A forked declaration's value is made in the task, and copied out.
// RUN: not cobra-cc -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=error:
struct link { struct link *next; };
void close_it(int *);
int first_of(const int *);
void f(int n) {
#pragma cobra fork
  struct link ring = {&ring};
  // CHECK: :[[@LINE-1]]:24: error: 'ring' would point into the task
#pragma cobra fork
  __attribute__((cleanup(close_it))) int file = n;
  // CHECK: :[[@LINE-1]]:{{.*}} error: a forked declaration cannot have a cleanup
#pragma cobra fork
  int fine = first_of((int[]){n, 2});
}
