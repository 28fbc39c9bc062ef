// Tells the runtime when a call leaves its callers without returning, as those
// may have tasks that serial code would have run by now. The linker sends the
// calls here (--wrap). Like recovery/static_guard.cpp, this is part of
// libcobra_guard.a, and does not make a program need the runtime.

extern "C" {

[[gnu::weak, gnu::visibility("default")]] void cobra_leave(const void *);

// Each is named in the linker's flags too: in runtime/CMakeLists.txt,
// cmake/cobra.pc.in and tool/driver/Installation.cpp.
#define COBRA_WRAP(name, parameters, arguments, jump_buffer)                   \
  [[noreturn]] void __real_##name parameters;                                  \
  [[gnu::visibility("protected")]] void __wrap_##name parameters {             \
    if (cobra_leave)                                                           \
      cobra_leave(jump_buffer);                                                \
    __real_##name arguments;                                                   \
  }

COBRA_WRAP(longjmp, (void *to, int value), (to, value), to)
COBRA_WRAP(_longjmp, (void *to, int value), (to, value), to)
COBRA_WRAP(siglongjmp, (void *to, int value), (to, value), to)
COBRA_WRAP(__longjmp_chk, (void *to, int value), (to, value), to)
COBRA_WRAP(quick_exit, (int status), (status), nullptr)
COBRA_WRAP(pthread_exit, (void *result), (result), nullptr)
COBRA_WRAP(thrd_exit, (int result), (result), nullptr)
}
