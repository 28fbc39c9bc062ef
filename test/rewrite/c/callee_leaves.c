// A task has run before a callee, even one in another file, leaves its forker.
// RUN: %same_as_serial --no-restarts %s %S/Inputs/leaves.c -DEND=by_exit
// RUN: %same_as_serial --no-restarts --only=gcc %s %S/Inputs/leaves.c -DEND=by_errx -D_FORTIFY_SOURCE=2
// RUN: cobra-cc -static %s %S/Inputs/leaves.c -DEND=by_quick_exit -o %t
// RUN: env COBRA_WORKERS=2 %t | FileCheck %s
// CHECK: at the end 999
// RUN: not --crash env COBRA_WORKERS=2 %t out 2>&1 | FileCheck %s --check-prefix=OUT
// OUT: callee_leaves.c:{{[0-9]+}}: cannot jump out of this task
#include <pthread.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

void by_longjmp(sigjmp_buf), by_siglongjmp(sigjmp_buf), by_pthread_exit(sigjmp_buf),
    by_exit(sigjmp_buf), by_quick_exit(sigjmp_buf), by_errx(sigjmp_buf), within(sigjmp_buf);
typedef void way(sigjmp_buf);

static int table[1000];
static long total;

static void forker(int base, way *leave, sigjmp_buf to) {
  int local[1000];
  for (int i = 0; i < 1000; i++) local[i] = base + i;
#pragma cobra fork
  { for (int i = 0; i < 1000; i++) table[i] = local[i]; }
#pragma cobra fork reduction(+ : total)
  total += base;
  total += 1;
  leave(to);
}

static int catches(int base, way *leave) {
  sigjmp_buf here;
  if (!sigsetjmp(here, 0)) forker(base, leave, here);
  return table[999];
}

// The jump lands in the forker, which goes on to fork and join.
static void lands_in_forker(void) {
  static int first, second;
  sigjmp_buf here;
  if (!sigsetjmp(here, 0)) {
#pragma cobra fork
    first = 1;
    by_longjmp(here);
  }
#pragma cobra fork
  second = 2;
#pragma cobra join
  printf("%d %d\n", first, second);
}

static void *thread(void *unused) {
  forker(7, by_pthread_exit, NULL);
  return unused;
}

static void jumps_out(void) {
  sigjmp_buf here;
  if (sigsetjmp(here, 0)) return;
#pragma cobra fork once
  by_longjmp(here);
}

static void report(void) {
  printf("at the end %d %ld\n", table[999], total);
  fflush(stdout);
}

int main(int argc, char **argv) {
  (void)argv;
  if (argc > 1) jumps_out();
  for (int k = 0; k < 100; k++)
    printf("%d\n", catches(k, k % 3 == 0 ? by_longjmp : k % 3 == 1 ? by_siglongjmp : within));
  int inner = 0;
#pragma cobra fork once
  inner = catches(5, by_longjmp);
#pragma cobra join
  lands_in_forker();
  pthread_t other;
  pthread_create(&other, NULL, thread, NULL);
  pthread_join(other, NULL);
  printf("%d %d %ld\n", inner, table[999], total);
  atexit(report);
  at_quick_exit(report);
  forker(0, END, NULL);
}
