// How the process ends, and how code is left without returning.
#include "os/lifetime.h"

#include "os/thread.h"

#include <bit>
#include <csetjmp>
#include <cstdlib>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

extern "C" {
// What registers the destructor of a thread_local object.
[[gnu::weak]] int __cxa_thread_atexit_impl(void (*)(void *), void *, void *);
extern void *__dso_handle;
}

namespace cobra::os {
namespace {

/// Never too high: a thread is counted only while it runs.
std::atomic<unsigned> own_threads;

bool only_own_threads_remain() {
  // The directory has a link for each thread, main's remains included, and two
  // more.
  struct stat threads;
  unsigned own = own_threads.load();
  return stat("/proc/self/task", &threads) == 0 &&
         threads.st_nlink == own + 3 && own == own_threads.load();
}

/// Ends a process in which only the runtime's threads are left.
void *watch(void *) {
  own_thread watcher;
  while (!only_own_threads_remain())
    sleep_until(now() + 50 * millisecond);
  exit(EXIT_SUCCESS);
}

[[gnu::constructor]] void notice_end_of_main() {
  pthread_key_t key;
  auto ended = [](void *) {
    start_thread(thread_role::helper, "cobra exit", watch, nullptr);
  };
  if (thread_id() == getpid() && pthread_key_create(&key, ended) == 0)
    pthread_setspecific(key, &own_threads);
}

} // namespace

own_thread::own_thread() { ++own_threads; }
own_thread::~own_thread() { --own_threads; }

void forget_own_threads() { own_threads = 0; }

void before_exit(void (*function)(void *)) {
  if (__cxa_thread_atexit_impl)
    __cxa_thread_atexit_impl(function, nullptr,
                             static_cast<void *>(&__dso_handle));
}

uintptr_t stack_after_jump([[maybe_unused]] const void *jump_buffer) {
#if defined(__x86_64__) && defined(__LP64__) && defined(__GLIBC__)
  if (const auto *buffer = static_cast<const __jmp_buf_tag *>(jump_buffer)) {
    // glibc scrambles it with a key that each thread has at this offset.
    constexpr int stack_slot = 6, rotation = 17;
    uintptr_t key;
    asm("mov %%fs:0x30, %0" : "=r"(key));
    return std::rotr(static_cast<uintptr_t>(buffer->__jmpbuf[stack_slot]),
                     rotation) ^
           key;
  }
#endif
  return UINTPTR_MAX;
}

} // namespace cobra::os
