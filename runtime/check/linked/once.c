// Tells the check when pthread_once or call_once runs its function.
#include "initializers.h"

int __real_pthread_once(void *flag, void (*function)(void));
void __real_call_once(void *flag, void (*function)(void));

static void end_initializer(const int *unused) {
  (void)unused;
  cobra_check_end_initializer();
}

COBRA_WRAPPER int __wrap_pthread_once(void *flag, void (*function)(void)) {
  // The function of a std::call_once may throw.
  __attribute__((cleanup(end_initializer), unused)) int scope = 0;
  cobra_check_begin_initializer();
  return __real_pthread_once(flag, function);
}

COBRA_WRAPPER void __wrap_call_once(void *flag, void (*function)(void)) {
  cobra_check_begin_initializer();
  __real_call_once(flag, function);
  cobra_check_end_initializer();
}
