// Tells the check when a static variable is initialized.
#include "initializers.h"

int __real___cxa_guard_acquire(void *guard);
void __real___cxa_guard_release(void *guard);
void __real___cxa_guard_abort(void *guard);

COBRA_WRAPPER int __wrap___cxa_guard_acquire(void *guard) {
  int initializes = __real___cxa_guard_acquire(guard);
  if (initializes)
    cobra_check_begin_initializer();
  return initializes;
}

COBRA_WRAPPER void __wrap___cxa_guard_release(void *guard) {
  cobra_check_end_initializer();
  __real___cxa_guard_release(guard);
}

COBRA_WRAPPER void __wrap___cxa_guard_abort(void *guard) {
  cobra_check_end_initializer();
  __real___cxa_guard_abort(guard);
}
