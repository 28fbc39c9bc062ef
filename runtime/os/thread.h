// Threads and the ways they wait for each other.
#pragma once

#include "os/clock.h"

#include <atomic>
#include <cstddef>

namespace cobra::os {

/// Sleeps while `word` holds `expected`. May return early; keeps errno.
void futex_wait(std::atomic<uint32_t> &word, uint32_t expected,
                nanoseconds timeout = -1);
void futex_wake(std::atomic<uint32_t> &word);

void yield();

/// One turn of a busy wait.
inline void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

/// A lock that a signal handler can take, if its own thread does not hold it.
class spin_lock {
public:
  void lock() {
    for (unsigned turn = 0; held.exchange(true, std::memory_order_acquire);)
      ++turn < 64 ? relax() : yield();
  }
  void unlock() { held.store(false, std::memory_order_release); }

private:
  std::atomic<bool> held = false;
};

class [[nodiscard]] locked {
public:
  explicit locked(spin_lock &lock) : lock(lock) { lock.lock(); }
  locked(const locked &) = delete;
  ~locked() { lock.unlock(); }

private:
  spin_lock &lock;
};

enum class thread_role {
  worker, ///< runs user code: has the main thread's stack size
  helper  ///< runs none, and blocks asynchronous signals
};

/// Starts a detached thread. False if the system has none to give.
bool start_thread(thread_role role, const char *name, void *(*main)(void *),
                  void *argument);

int thread_id();

/// Calls `function` with `argument` when the calling thread ends. There is one
/// function per process.
void at_thread_exit(void (*function)(void *), void *argument);

/// Calls `function` in the child of every fork().
void in_forked_child(void (*function)());

struct address_range {
  uintptr_t begin = 0, end = 0;
  bool contains(uintptr_t address) const {
    return begin <= address && address < end;
  }
};

/// The calling thread's stack.
address_range thread_stack();

/// Lets the main thread's stack grow so many times as large, if it may.
void enlarge_main_stack(unsigned times);

} // namespace cobra::os
