// RUN: cobra-cc -fsyntax-only %s 2>&1 | FileCheck %s --implicit-check-not=warning:

int unseen(int);
void declared_only(int *r) {
#pragma cobra fork
  *r = unseen(1);
  // CHECK: :[[@LINE-1]]:{{.*}} warning: {{.*}}'unseen'{{.*}} [-Wcobra-unknown-call]
  // CHECK: :[[@LINE-5]]:5: note: {{.*}}'#pragma cobra idempotent'
  // CHECK: :[[@LINE-4]]:{{.*}} note: forked here
}

void through_a_pointer(void (*f)(void)) {
#pragma cobra fork
  f();
  // CHECK: :[[@LINE-1]]:3: warning: {{.*}} [-Wcobra-unknown-call]
}

__attribute__((weak)) int replaceable(void) { return 0; }
void weak_definition(int *r) {
#pragma cobra fork
  *r = replaceable();
  // CHECK: :[[@LINE-1]]:{{.*}} warning: {{.*}} [-Wcobra-unknown-call]
}

__attribute__((const)) int constant(int);
static int defined_below(int);
void quiet(int *r) {
#pragma cobra fork
  r[0] = constant(1) + defined_below(2);
#pragma cobra fork idempotent
  r[1] = unseen(1);
#pragma cobra fork once
  r[2] = unseen(1);
}
static int defined_below(int x) { return x; }

// No model applies to a call that lacks arguments.
void *memcpy(void *, const void *, __SIZE_TYPE__);
void too_few_arguments(int *a) {
#pragma cobra fork
  ((void (*)(void *))memcpy)(a);
  // CHECK: :[[@LINE-1]]:3: warning: task calls 'memcpy', whose effects cannot be seen
}
