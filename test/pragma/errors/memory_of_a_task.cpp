// Memory that serial code would keep, and that ends with the task.
// RUN: not cobra-c++ -c %s -o %t.o 2>&1 | FileCheck %s --implicit-check-not=error:
struct Refers { const int &to; };
void declared(int n) {
#pragma cobra fork
  Refers extended{n + 1};
  // CHECK: :[[@LINE-1]]:{{.*}} error: {{.*}}'extended'
#pragma cobra fork
  void *block = __builtin_alloca(n);
  // CHECK: :[[@LINE-1]]:{{.*}} error: 'block' would point into the task
}
int assigned(int n) {
  int *kept, *scratch;
#pragma cobra fork
  {
    kept = (int *)__builtin_alloca(n);
    // CHECK: :[[@LINE-1]]:{{.*}} error: 'kept' would point into the task's stack
    scratch = (int *)__builtin_alloca(n);
    *kept = *scratch = 1;
  }
#pragma cobra join
  return *kept;
}
