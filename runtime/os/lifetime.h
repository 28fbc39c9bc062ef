// How the process ends, and how code is left without returning.
#pragma once

#include <cstdint>

namespace cobra::os {

/// Marks the calling thread as the runtime's for as long as it exists, so that
/// it does not keep the process alive after main calls pthread_exit.
class own_thread {
public:
  own_thread();
  own_thread(const own_thread &) = delete;
  ~own_thread();
};

void forget_own_threads(); ///< in the child of a fork()

/// Calls `function` if this thread calls exit(), before any atexit handler.
void before_exit(void (*function)(void *));

/// The stack pointer that a jmp_buf holds. The highest address if there is no
/// buffer, or no way to read it.
uintptr_t stack_after_jump(const void *jump_buffer);

} // namespace cobra::os
