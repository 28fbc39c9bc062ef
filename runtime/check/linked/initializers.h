// The wrappers for initializers are linked into each checked program and
// library, since only those can find their own C++ library, which may be a
// static one. They are C, which can clean up after an exception without that
// library.
#pragma once

#pragma GCC visibility push(default)
void cobra_check_begin_initializer(void);
void cobra_check_end_initializer(void);
#pragma GCC visibility pop

// GNU ld refuses a hidden wrapper if a shared library calls the original.
#define COBRA_WRAPPER __attribute__((visibility("protected")))
