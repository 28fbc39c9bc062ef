// The ways not to return, out of sight of callee_leaves.c.
#include <err.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>

void by_longjmp(sigjmp_buf to) { longjmp(to, 1); }
void by_siglongjmp(sigjmp_buf to) { siglongjmp(to, 1); }
void by_pthread_exit(sigjmp_buf to) { pthread_exit(to); }
void by_exit(sigjmp_buf to) { exit(to != NULL); }
void by_quick_exit(sigjmp_buf to) { quick_exit(to != NULL); }
void by_errx(sigjmp_buf to) { errx(to != NULL, "done"); }

void within(sigjmp_buf unused) {
  jmp_buf own;
  (void)unused;
  if (!setjmp(own)) longjmp(own, 1);
}
