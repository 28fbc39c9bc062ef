// The faults that COBRA_INJECT sends.
#include "recovery/inject.h"

#include "os/lifetime.h"
#include "os/mapping.h"
#include "os/message.h"
#include "os/signals.h"
#include "report/settings.h"
#include "sched/pool.h"
#include "sched/upcalls.h"

namespace cobra {
namespace {

os::nanoseconds first_fork;

/// SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
uint64_t next_random(uint64_t &state) {
  uint64_t bits = state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

/// Sends one fault. It waits until the worker is in a task.
void inject(worker &target) {
  target.injections.fetch_add(1, std::memory_order_relaxed);
  // Outside a task the signal would only interrupt the program's system calls.
  if (target.in_task.load(std::memory_order_relaxed))
    os::poke(target.thread_id.load(std::memory_order_relaxed));
}

void *injector_thread(void *) {
  os::own_thread ours;
  const injection_plan &plan = settings().inject;
  uint64_t random = plan.seed.value_or(static_cast<uint64_t>(first_fork));
  std::span times(static_cast<os::nanoseconds *>(
                      os::map(plan.faults * sizeof(os::nanoseconds))),
                  plan.faults);
  for (os::nanoseconds &time : times)
    time = static_cast<os::nanoseconds>(next_random(random) >> 1) %
           (plan.over + 1);
  std::ranges::sort(times);
  for (os::nanoseconds time : times) {
    if (os::now() < first_fork + time)
      os::sleep_until(first_fork + time);
    inject(
        worker_at(static_cast<unsigned>(next_random(random) % worker_count())));
  }
  os::unmap(times.data(), times.size_bytes());
  return nullptr;
}

} // namespace

void start_injection() {
  static std::atomic<bool> started;
  if (settings().inject.faults == 0 || started.exchange(true))
    return;
  first_fork = os::now();
  if (!os::start_thread(os::thread_role::helper, "cobra inject",
                        injector_thread, nullptr))
    (os::message() << "COBRA_INJECT needs a thread, and there is none").abort();
}

void take_injection(worker &self) {
  if (self.current->doomed)
    return;
  self.injections.fetch_sub(1, std::memory_order_relaxed);
  self.current->doomed = true;
  self.attention.store(true, std::memory_order_relaxed);
}

} // namespace cobra
