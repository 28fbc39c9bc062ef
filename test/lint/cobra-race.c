// RUN: cobra-cc -fsyntax-only -Wno-cobra-idempotence %s 2>&1 \
// RUN:   | FileCheck %s --implicit-check-not=warning:
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>

int every_iteration_adds(const int *a, int n) {
  int sum = 0;
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    sum += a[i];
  // CHECK: :[[@LINE-1]]:5: warning: every iteration writes 'sum'{{.*}} [-Wcobra-race]
  // CHECK: :[[@LINE-4]]:{{.*}} note: forked here
  // CHECK: note: add 'reduction(+ : sum)'
  return sum;
}

int largest(const int *a, int n) {
  int top = 0;
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    top = a[i] > top ? a[i] : top;
  // CHECK: :[[@LINE-1]]:5: warning: {{.*}}'top'{{.*}} [-Wcobra-race]
  // CHECK: note: add 'reduction(max : top)'
  return top;
}

int last;
void vouching_hides_no_race(int n) {
#pragma cobra fork for idempotent
  for (int i = 0; i < n; i++)
    last = i;
  // CHECK: :[[@LINE-1]]:5: warning: {{.*}}'last'{{.*}} [-Wcobra-race]
}

int result_used_early(int n) {
  int r;
#pragma cobra fork
  r = n * n;
  int twice = 2 * r;
  // CHECK: :[[@LINE-1]]:{{.*}} warning: 'r' is used before the join{{.*}} [-Wcobra-race]
  // CHECK: :[[@LINE-3]]:3: note: the task writes it here
  // CHECK: :[[@LINE-5]]:{{.*}} note: forked here
  // CHECK: note: add '#pragma cobra join'
  return twice;
}

int joined_on_one_path(int n) {
  int r;
#pragma cobra fork
  r = n * n;
  if (n > 3) {
#pragma cobra join
  }
  n += r;
  // CHECK: :[[@LINE-1]]:{{.*}} warning: 'r' is used before the join{{.*}} [-Wcobra-race]
  return n;
}

void result_used_by_a_sibling(int *out, int n) {
  int r;
#pragma cobra fork
  r = n * n;
#pragma cobra fork
  *out = r;
  // CHECK: :[[@LINE-1]]:{{.*}} warning: {{.*}}'r'{{.*}} [-Wcobra-race]
}

void input_changed(int *out) {
  int in[2] = {1, 2};
#pragma cobra fork
  *out = in[0];
  in[0] = 3;
  // CHECK: :[[@LINE-1]]:3: warning: 'in[0]' is changed before the join{{.*}} [-Wcobra-race]
  // CHECK: :[[@LINE-3]]:{{.*}} note: the task reads it here
}

void input_changed_by_the_next_round(int *out, int n) {
  int in[1];
  for (int i = 0; i < n; i++) {
    in[0] = i;
    // CHECK: :[[@LINE-1]]:5: warning: {{.*}}changed before the join{{.*}} [-Wcobra-race]
#pragma cobra fork
    out[i] = in[0];
  }
}

_Thread_local int mine;
static int get_mine(void) { return mine; }
void thread_local_state(int *out) {
#pragma cobra fork
  out[0] = mine;
  // CHECK: :[[@LINE-1]]:{{.*}} warning: 'mine' is thread-local{{.*}} [-Wcobra-race]
#pragma cobra fork
  out[1] = get_mine();
  // CHECK: :[[@LINE-1]]:{{.*}} warning: {{.*}}'mine'{{.*}} [-Wcobra-race]
}

void lock_across_a_join(pthread_mutex_t *m, int *out) {
#pragma cobra fork
  *out = 1;
  pthread_mutex_lock(m);
#pragma cobra join
  // CHECK: :[[@LINE-1]]:{{.*}} warning: a lock is held across{{.*}} [-Wcobra-race]
  // CHECK: :[[@LINE-3]]:3: note: locked here
  pthread_mutex_unlock(m);
}

void lock_across_a_loop(pthread_mutex_t *m, int *out, int n) {
  pthread_mutex_lock(m);
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    out[i] = i;
  // CHECK: warning: a lock is held across{{.*}} [-Wcobra-race]
  pthread_mutex_unlock(m);
}

int quiet(pthread_mutex_t *m, int *out, int n) {
  int t, r, halves[2];
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    t = i * i;
    out[i] = t;
  }
  for (int i = 0; i < n; i++) {
#pragma cobra fork
    out[i] = i;
  }
#pragma cobra fork
  halves[0] = n;
  halves[1] = n++;
  pthread_mutex_lock(m);
  pthread_mutex_unlock(m);
#pragma cobra join
#pragma cobra fork
  r = halves[0] + halves[1];
  return r;
}

static void put(int *to, int value) { *to = value; }
static int get(const int *from) { return *from; }

int forker_goes_through_helpers(int *out, int n) {
  int r, input[1] = {0};
#pragma cobra fork
  r = n * n;
  int early = get(&r);
  // CHECK: :[[@LINE-1]]:{{.*}} warning: 'r' is used before the join
#pragma cobra fork
  *out = input[0];
  put(input, n);
  // CHECK: :[[@LINE-1]]:{{.*}} warning: 'input' is changed before the join
  return early;
}

#pragma cobra idempotent
void fill(double *out, int i);

void scratch_outside_the_loop(double *y, const int *key, int n) {
  double pair[2], own[64];
  int list[4];
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    fill(pair, i);
    // CHECK: :[[@LINE-1]]:5: warning: every iteration writes 'pair'{{.*}} declare it inside the task
    y[i] = pair[0] + pair[1];
  }
#pragma cobra fork for
  for (int i = 0; i < n; i++) {
    if (!key[i])
      continue;
    put(list, i);
    // CHECK: :[[@LINE-1]]:5: warning: every iteration writes 'list'
    for (int j = 0; j < key[i]; j++)
      y[i] = list[j];
  }
#pragma cobra fork for
  for (int i = 0; i < 64; i++) {
    fill(own, i);
    y[i] = own[i];
  }
  for (int i = 0; i < n; i++) {
#pragma cobra fork
    {
      put(list, i);
      // CHECK: :[[@LINE-1]]:7: warning: every task of this fork writes 'list'
      y[i] = list[0];
    }
  }
}

static void add_to(long *sum, int value) { *sum += value; }

void every_other_iteration(long *sum, int n) {
#pragma cobra fork for
  for (int i = 0; i < n; i++)
    if (i % 2 == 1)
      add_to(sum, i);
  // CHECK: :[[@LINE-1]]:7: warning: every iteration writes 'sum[...]'
}

// Only a lock can order the iterations, not whatever has "lock" in its name.
int counted;
void unlocked_output(int n) {
#pragma cobra fork for once
  for (int i = 0; i < n; i++) {
    counted += i;
    // CHECK: :[[@LINE-1]]:5: warning: every iteration writes 'counted'
    putchar_unlocked('.');
  }
}

void locked_pages(int n) {
#pragma cobra fork for once
  for (int i = 0; i < n; i++) {
    counted += mlock(&counted, sizeof counted);
    // CHECK: :[[@LINE-1]]:5: warning: every iteration writes 'counted'
  }
}

void locked_stream(int n) {
#pragma cobra fork for once
  for (int i = 0; i < n; i++) {
    flockfile(stdout);
    counted += i;
    funlockfile(stdout);
  }
}
