// One thread's part in the scheduler.
#pragma once

#include "os/thread.h"
#include "report/trace.h"
#include "report/worker_record.h"
#include "sched/beat.h"
#include "sched/deque.h"
#include "sched/node.h"
#include "sched/pace.h"
#include "sched/policy.h"
#include "sched/undo_log.h"

namespace cobra {

/// Never freed, so a stale pointer to one is harmless.
struct worker {
  worker(std::atomic<node *> *slots, unsigned capacity)
      : offers(slots, capacity) {}

  deque<node> offers;

  // The mailbox: written by other threads, rarely.
  alignas(64) std::atomic<bool> attention = false; ///< recovery has news
  std::atomic<unsigned> injections = 0; ///< injected faults not yet taken
  std::atomic<uint32_t> parked = 0;     ///< asleep in a join

  // Fixed while a thread has this worker.
  alignas(64) int id = -1;
  /// 0 if the worker is unused; -1 if its thread has yet to start, or stayed
  /// behind in the parent of a fork().
  std::atomic<int> thread_id = 0;
  int *wanted = nullptr; ///< the thread's cobra_wanted
  os::address_range stack;
  os::exception_state *exceptions = nullptr;
  void *signal_stack = nullptr;
  int64_t watched_offer = -1; ///< the oldest offer at the last beat, or -1

  // The thread's own, and its signal handlers'.
  alignas(64) node *current = nullptr;
  cobra_frame *frames = nullptr;
  std::atomic<bool> in_task = false; ///< running user code, not the runtime
  /// The frames can be joined from here: the runtime has returned to user code,
  /// in a task or not. A signal handler that calls exit() may find it clear.
  bool may_join = false;
  bool is_abandoned = false; ///< its tasks may never end, whoever waits
  cobra_owned *thrown = nullptr;
  unsigned pool_size = 1;
  unsigned at_once = 1;  ///< workers that can run at the same time
  unsigned unstolen = 0; ///< see policy::outlook
  beat_time last_beat = 0;
  int64_t last_stolen = 0;
  unsigned waits = 0; ///< how often a join has found a stolen child running
  uint32_t random = 1;
  worker *victim = nullptr; ///< who waits for the task it stole last
  node *spare_nodes = nullptr;
  cobra_frame *spare_frames = nullptr;
  undo_log log;
  std::atomic<uint64_t> trees = 0; ///< odd while a user thread is in one
  worker_record record;
  pace_table paces;

  policy::outlook outlook() {
    beat_time beat = beat_now();
    if (int64_t stolen = offers.stolen();
        beat != last_beat || stolen != last_stolen) {
      last_stolen = stolen;
      last_beat = beat;
      unstolen = 0;
    }
    return {at_once, offers.size(), unstolen};
  }

  /// Whether a beat has passed since the current attempt started.
  bool has_outlived_beat() const {
    return current &&
           current->started.load(std::memory_order_relaxed) != beat_now();
  }

  /// Whether nested tasks have used a quarter of the stack. A real task takes
  /// more of it than a call, so from there on only the beat makes offers.
  bool is_deep() const {
    return current && current->depth.load(std::memory_order_relaxed) > 64 &&
           reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) -
                   stack.begin <
               (stack.end - stack.begin) / 4 * 3;
  }

  /// Sends the thread's next fork to the runtime. From another thread, only
  /// while this one is known to be alive.
  void call_in() const {
    for (int &flag : std::span(wanted, std::size(cobra_wanted)))
      __atomic_store_n(&flag, 1, __ATOMIC_RELAXED);
  }

  /// Tells signal handlers whose code is running. [handler]
  void set_in_task(bool value) {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    in_task.store(value, std::memory_order_relaxed);
    may_join = value;
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }

  /// Ends a call from user code.
  void leave_runtime() {
    set_in_task(current != nullptr);
    may_join = true;
  }

  /// Sets cobra_wanted for the code that is about to run, and hands over to it.
  void resume_user_code();
};

/// Adds an event that ends now to the trace, if one is being written.
inline void trace(worker &self, trace_event event, const task &task,
                  os::nanoseconds began = 0) {
  if (is_tracing()) [[unlikely]]
    record_event(self.record, self.pool_size, event, task.file, task.line,
                 began);
}

[[gnu::tls_model(
    "initial-exec")]] extern constinit thread_local worker *this_worker;

/// Keeps signal handlers from taking this code for the task that it interrupts.
class [[nodiscard]] interruption {
public:
  interruption()
      : was_in_task(self && self->in_task.load(std::memory_order_relaxed)) {
    if (was_in_task)
      self->set_in_task(false);
  }
  interruption(const interruption &) = delete;
  ~interruption() {
    if (was_in_task)
      self->set_in_task(true);
  }

  worker *const self = this_worker;
  const bool was_in_task;
};

/// Gives the calling user thread a worker, and starts the pool if need be.
worker &attach_user_thread();

/// The first step of every call from user code.
inline worker &enter_runtime() {
  worker *self = this_worker;
  if (!self) [[unlikely]]
    self = &attach_user_thread();
  self->set_in_task(false);
  return *self;
}

} // namespace cobra
