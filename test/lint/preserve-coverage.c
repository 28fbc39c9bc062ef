// `preserve` excuses only what it names, and is offered only if it mends the task.
// RUN: cobra-cc -fsyntax-only %s 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: cp %s %t.c && %expect 'status == 1' cobra-lint --fix %t.c -- > /dev/null
// RUN: %expect 'status == 1' cobra-lint --fix %t.c -- > /dev/null
// RUN: %expect 'status == 1' diff %s %t.c | grep '^>' | FileCheck %s --check-prefix=FIXED --match-full-lines --implicit-check-not=pragma
struct body {
  double x[3], v[3];
};
double grid[2][8][8];
static void add(int *a, int k) {
  if (k >= 0)
    a[k]++;
}

void other_member(struct body *b, const int *axis, int n) {
#pragma cobra fork for preserve(b[i].x[0 : 3])
  for (int i = 0; i < n; i++) {
    b[i].x[axis[i]] += 1;
    // CHECK: :[[@LINE+1]]:5: warning: task overwrites 'b[i].v[axis[i]]'
    b[i].v[axis[i]] += 1;
  }
}
void other_plane(int p, int q, int m) {
#pragma cobra fork for preserve(grid[p][i][0 : m])
  for (int i = 0; i < 8; i++)
    for (int j = 0; j < m; j++)
      // CHECK: :[[@LINE+1]]:7: warning: task overwrites 'grid[q][i][j]'
      grid[q][i][j] *= 2;
  // FIXED: > #pragma cobra fork for preserve(grid[p][i][0 : m]) preserve(grid[q][i][0 : m])
}
void other_row(double **rows, int n) {
#pragma cobra fork preserve(rows[0][0 : n])
  // CHECK: :[[@LINE+1]]:3: warning: task overwrites '*rows[1]'
  *rows[1] += 1;
  // FIXED: > #pragma cobra fork preserve(rows[0][0 : n]) preserve(*rows[1])
}
void beyond_under_a_test(double *a, const int *use, int n, int m) {
#pragma cobra fork for preserve(a[2 * i * m : m])
  for (int i = 0; i < n; i++)
    for (int j = 0; j < 2 * m; j++)
      if (use[j])
        // CHECK: :[[@LINE+1]]:9: warning: {{.*}} beyond the section
        a[2 * i * m + j] += 1;
}
void too_few_rows(int n) {
#pragma cobra fork preserve(grid[0][0 : n][0 : 8])
  {
    for (int i = 0; i <= n; i++)
      // CHECK: :[[@LINE+1]]:7: warning: {{.*}} beyond the section
      grid[0][i][1] += 1;
  }
}
void only_the_callee_knows(int *a, const int *place, int n) {
#pragma cobra fork for preserve(a[place[i]])
  for (int i = 0; i < n; i++)
    // CHECK: :[[@LINE+1]]:5: warning: {{.*}} knows whether what it preserves exists
    add(a, place[i]);
}

void one_clause_is_not_enough(int m) {
#pragma cobra fork for
  for (int r = 0; r < 8; r++) {
    for (int c = 0; c < m; c++)
      // CHECK: :[[@LINE+1]]:7: warning: task overwrites
      grid[0][r][c] *= 2;
    for (int c = m; c < 2 * m; c += 2)
      // CHECK: :[[@LINE+1]]:7: warning: task overwrites
      grid[0][r][c] += 1;
  }
}
void recurrence(double *a, int n) {
#pragma cobra fork for
  for (int i = 1; i < n; i++)
    // CHECK: :[[@LINE+1]]:5: warning: task overwrites
    a[i] += a[i - 1];
}
void windows(double *a, int hop, int width, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    for (int j = 0; j < width; j++)
      // CHECK: :[[@LINE+1]]:7: warning: task overwrites
      a[i * hop + j] += 1;
}
void halved_index(int *a, int n) {
  for (int i = 0; i < n; i++) {
#pragma cobra fork
    // CHECK: :[[@LINE+1]]:5: warning: task overwrites
    a[i / 2]++;
  }
}
void sparse_rows(double *value, const int *start, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    for (int j = start[i]; j < start[i + 1]; j++)
      // CHECK: :[[@LINE+1]]:7: warning: task overwrites
      value[j] *= 2;
  // FIXED: > #pragma cobra fork for preserve(value[start[i] : start[i + 1] - start[i]])
}
