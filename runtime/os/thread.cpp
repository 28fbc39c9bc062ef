// Threads and the ways they wait for each other.
#include "os/thread.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <initializer_list>
#include <linux/futex.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace cobra::os {
namespace {

size_t main_stack_size() {
  constexpr size_t when_unlimited = size_t{1} << 30;
  rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) || limit.rlim_cur == RLIM_INFINITY)
    return when_unlimited;
  return limit.rlim_cur;
}

} // namespace

void futex_wait(std::atomic<uint32_t> &word, uint32_t expected,
                nanoseconds timeout) {
  int saved = errno;
  timespec limit = to_timespec(timeout);
  syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, expected,
          timeout < 0 ? nullptr : &limit);
  errno = saved;
}

void futex_wake(std::atomic<uint32_t> &word) {
  syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1);
}

void yield() { sched_yield(); }

bool start_thread(thread_role role, const char *name, void *(*main)(void *),
                  void *argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  sigset_t mask;
  if (role == thread_role::worker) {
    pthread_attr_setstacksize(&attributes, main_stack_size());
    pthread_sigmask(SIG_BLOCK, nullptr, &mask);
    for (int needed : {SIGBUS, SIGSEGV, SIGURG})
      sigdelset(&mask, needed);
  } else {
    // A blocked SIGBUS or SIGSEGV that the thread itself causes would kill the
    // process without a report.
    sigfillset(&mask);
    sigdelset(&mask, SIGBUS);
    sigdelset(&mask, SIGSEGV);
  }
  pthread_attr_setsigmask_np(&attributes, &mask);
  pthread_t thread;
  bool started = pthread_create(&thread, &attributes, main, argument) == 0;
  pthread_attr_destroy(&attributes);
  if (started) {
    pthread_setname_np(thread, name);
    pthread_detach(thread);
  }
  return started;
}

int thread_id() { return gettid(); }

void at_thread_exit(void (*function)(void *), void *argument) {
  static spin_lock lock;
  static pthread_key_t key;
  static bool created;
  locked hold(lock);
  if (!created)
    created = pthread_key_create(&key, function) == 0;
  if (created)
    pthread_setspecific(key, argument);
}

void in_forked_child(void (*function)()) {
  pthread_atfork(nullptr, nullptr, function);
}

void enlarge_main_stack(unsigned times) {
  // Linux has left at least 128 MiB free below the stack.
  constexpr rlim_t most = rlim_t{120} << 20;
  if (rlimit limit;
      getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < most) {
    limit.rlim_cur = std::min({limit.rlim_cur * times, most, limit.rlim_max});
    setrlimit(RLIMIT_STACK, &limit);
  }
}

address_range thread_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes))
    return {};
  void *base = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &base, &size);
  pthread_attr_destroy(&attributes);
  auto begin = reinterpret_cast<uintptr_t>(base);
  return {begin, begin + size};
}

} // namespace cobra::os
