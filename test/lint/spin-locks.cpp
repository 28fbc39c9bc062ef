// A lock that is made of atomics guards as a mutex does. A mere atomic does not.
// RUN: cobra-c++ -std=c++20 -fsyntax-only %s 2>&1 | FileCheck %s --implicit-check-not=warning:
#include <atomic>
#include <pthread.h>

struct Flag {
  std::atomic_flag busy;
  void lock() { while (busy.test_and_set(std::memory_order_acquire)) {} }
  void unlock() { busy.clear(std::memory_order_release); }
};
struct Exchange {
  std::atomic<bool> busy;
  void lock() { for (;;) if (!busy.exchange(true)) return; }
  void unlock() { busy = false; }
};
struct Ticket {
  std::atomic<unsigned> next, serving;
  void lock() { unsigned own = next++; while (serving != own) {} }
  void unlock() { serving++; }
};
struct Builtin {
  int busy;
  void lock() { int free; do free = 0; while (!__atomic_compare_exchange_n(&busy, &free, 1, 0, 2, 0)); }
  void unlock() { __atomic_store_n(&busy, 0, 3); }
};
struct Sync {
  volatile int busy;
  void lock() { while (__sync_lock_test_and_set(&busy, 1)) {} }
  void unlock() { __sync_lock_release(&busy); }
};
struct Posix {
  pthread_spinlock_t busy;
  void lock() { pthread_spin_lock(&busy); }
  void unlock() { pthread_spin_unlock(&busy); }
};

template <class Lock> void guarded(long *cell) {
  Lock guard{};
  long total = 0;
#pragma cobra fork for once
  for (int i = 0; i < 100; i++) { guard.lock(); total += i; guard.unlock(); }
  for (int i = 0; i < 100; i++) {
#pragma cobra fork once
    { guard.lock(); total += i; *cell += i; guard.unlock(); }
  }
  guard.lock(); total++; ++*cell; guard.unlock();
}
void all(long *cell) {
  guarded<Flag>(cell), guarded<Exchange>(cell), guarded<Ticket>(cell);
  guarded<Builtin>(cell), guarded<Sync>(cell), guarded<Posix>(cell);
}

long unguarded(std::atomic<int> &started, std::atomic<int> &ended) {
  long total = 0;
#pragma cobra fork for once
  for (int i = 0; i < 100; i++) { started++; total += i; ended++; }
  // CHECK: :[[@LINE-1]]:{{.*}} warning: every iteration writes 'total'
  return total;
}
