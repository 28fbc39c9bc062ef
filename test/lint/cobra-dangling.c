// An error, whatever the flags say.
// RUN: not cobra-cc -fsyntax-only %s 2>&1 | FileCheck %s --implicit-check-not=error:
// RUN: not cobra-cc -fsyntax-only -w -Wno-cobra -Wno-cobra-dangling %s 2>&1 | FileCheck %s

void by_name(int *out, int n) {
  for (int i = 0; i < n; i++) {
    int t[2] = {i, i};
#pragma cobra fork
    out[i] = t[0];
  }
  // CHECK: :[[@LINE-2]]:{{.*}} error: 't' dies before the join{{.*}} [cobra-dangling]
  // CHECK: :[[@LINE-5]]:9: note: declared here
  // CHECK: :[[@LINE-3]]:3: note: it dies here
  // CHECK: :[[@LINE-6]]:{{.*}} note: forked here
  // CHECK: note: add 'firstprivate(t)'
}

void by_pointer(int *out) {
  int *p;
  {
    int t = 1;
    p = &t;
#pragma cobra fork
    *out = *p;
    // CHECK: :[[@LINE-1]]:{{.*}} error: 't' dies{{.*}} [cobra-dangling]
  }
}

struct view {
  int *data;
};
void through_a_struct(int *out) {
  {
    int t[2] = {1, 2};
    struct view v = {t};
#pragma cobra fork
    *out = v.data[1];
    // CHECK: :[[@LINE-1]]:{{.*}} error: 't' dies{{.*}} [cobra-dangling]
  }
}

void break_skips_the_join(int *out, int n) {
  for (int i = 0; i < n; i++) {
    int t[1] = {i};
#pragma cobra fork
    out[i] = t[0];
    // CHECK: :[[@LINE-1]]:{{.*}} error: 't' dies{{.*}} [cobra-dangling]
    if (i == 3)
      break;
#pragma cobra join
  }
}

void compound_literal(int *out) {
  {
    int *p = (int[]){1, 2};
#pragma cobra fork
    *out = p[1];
    // CHECK: :[[@LINE-1]]:{{.*}} error: {{.*}} [cobra-dangling]
  }
}

void quiet(int *out) {
  int outer[1] = {1};
  {
    int t[1] = {2};
#pragma cobra fork
    out[0] = t[0];
#pragma cobra join
  }
  {
    int copied = 3, t[1] = {4};
#pragma cobra fork firstprivate(t)
    out[1] = copied + t[0] + outer[0];
  }
}

// A race in the same statement does not hide it.
void racing_literal(int *out) {
#pragma cobra fork
  out[0] = 1;
  {
    int *p = (int[]){1, 2};
#pragma cobra fork
    out[0] = p[0];
    // CHECK: :[[@LINE-1]]:5: error: an unnamed object dies before the join
  }
}
