// Atomics, locks and initializers keep tasks apart; the wrong ones do not.
// RUN: %reports %s -std=c++17
#include <atomic>
#include <mutex>
#include <shared_mutex>
std::atomic<int> count, next, serving, claimed;
std::atomic_flag spin = ATOMIC_FLAG_INIT;
std::mutex locks[2];
std::shared_mutex table;
std::once_flag once;
int v[12], out[8];
int compute() { return v[9] = 1; }
int main() {
#pragma cobra fork for
  for (int i = 0; i < 8; i++) {
    count++;
    {
      std::lock_guard hold(locks[0]);
      v[0]++;
    }
    {
      std::lock_guard hold(locks[i % 2]);
      v[1]++; // race: two_locks
    }
    {
      std::unique_lock hold(table);
      v[2]++;
    }
    {
      std::shared_lock hold(table);
      out[i] = v[2];
    }
    {
      std::shared_lock hold(table);
      v[3]++; // race: shared
    }
    {
      std::mutex own;
      std::lock_guard hold(own);
      v[4]++; // race: own_lock
    }
    while (spin.test_and_set(std::memory_order_acquire)) {
    }
    v[5]++;
    spin.clear(std::memory_order_release);
    int ticket = next++;
    while (serving != ticket) {
    }
    v[6]++;
    serving = ticket + 1;
    std::call_once(once, [] { v[7] = 1; });
    static int first = compute();
    out[i] = v[7] + v[9] + first;
    claimed.exchange(i + 1);
    v[8]++; // race: no_lock
  }
#pragma cobra fork
  __atomic_store_n(&v[10], 1, __ATOMIC_RELAXED); // race: mixed
  out[0] = v[10];                                // race: mixed
  for (int i = 0; i < 2; i++) {
    std::lock_guard hold(locks[0]);
#pragma cobra fork
    v[11]++; // race: forkers_lock
  }
}
