// Assertions that a signal handler can use. The C library's assert allocates
// and takes locks when it fails.
#pragma once

#include "os/message.h"

namespace cobra::os {

/// Out of line, so that the message's buffer is on no caller's stack frame.
[[noreturn, gnu::cold, gnu::noinline]] inline void
fail_assertion(const char *condition, const char *file, int line) {
  (message() << file << ":" << line << ": assertion failed: " << condition)
      .abort();
}

} // namespace cobra::os

/// States an invariant of the runtime; bad input needs a check of its own. Load
/// atomics with relaxed ordering here: a stronger one could hide a race from
/// ThreadSanitizer. Under NDEBUG the condition is compiled but not evaluated.
#ifdef NDEBUG
#define COBRA_ASSERT(condition) static_cast<void>(false && (condition))
#else
#define COBRA_ASSERT(condition)                                                \
  ((condition) ? void()                                                        \
               : ::cobra::os::fail_assertion(#condition, __FILE__, __LINE__))
#endif
