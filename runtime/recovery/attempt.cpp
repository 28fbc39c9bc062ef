// Running a node: its attempts, and how one is abandoned. What is on the stack
// below a task adds up in deep recursion, so the work before and after it is
// kept out of line.
#include "recovery/attempt.h"

#include "os/assertion.h"
#include "os/atomic.h"
#include "os/message.h"
#include "recovery/fault.h"
#include "recovery/inject.h"
#include "report/stats.h"
#include "report/trace.h"
#include "sched/frame.h"
#include "sched/loop.h"
#include "sched/pool.h"
#include "sched/upcalls.h"

#include <utility>

namespace cobra {
namespace {

[[gnu::noinline]] void leave(worker &self, node &left, node_state state) {
  COBRA_ASSERT(self.current == &left);
  if (left.began && runs_user_code(left)) [[unlikely]]
    trace(self, trace_event::task, left.task, left.began);
  self.current = left.below;
  self.log.truncate(left.log_mark);
  end_node(self, left, state);
}

/// Once for each fork, as far as a small table remembers.
void own_up_to_assumption(const task &again) {
  static std::atomic<cobra_body *> told[256];
  for (std::atomic<cobra_body *> &slot : told) {
    cobra_body *known = nullptr;
    if (slot.compare_exchange_strong(known, again.body, relaxed))
      break;
    if (known == again.body)
      return;
  }
  (os::message() << "warning: the task forked at " << again.file << ":"
                 << again.line
                 << " runs again, assuming what its fork could not test about "
                    "its pointers; cobra-lint --explain says what, and "
                    "--cobra-check tests it")
      .print();
}

void prepare_next_attempt(worker &self, node &attempt) {
  if (attempt.task.flags & COBRA_UNTESTED)
    own_up_to_assumption(attempt.task);
  ++attempt.version;
  counters.restarts.fetch_add(1, relaxed);
  trace(self, trace_event::restart, attempt.task);
  destroy(std::exchange(attempt.thrown, nullptr));
  attempt.started.store(beat_now(), relaxed);
  // A lost page in the log fails this attempt, and so moves up the tree.
  self.set_in_task(true);
  self.log.restore(attempt.log_mark);
  self.set_in_task(false);
  self.log.truncate(attempt.log_mark);
}

[[gnu::always_inline]] inline void run_attempt(worker &self, node &attempt) {
  if (attempt.task.flags & COBRA_ONCE) [[unlikely]]
    pin(self, attempt);
  if (self.injections.load(relaxed) && attempt.is_restartable()) [[unlikely]]
    take_injection(self);
  if (attempt.reduces)
    clear_shares(attempt);
  attempt.run(self, attempt);
  if (attempt.doomed) [[unlikely]] // a child may have cleared `attention`
    self.attention.store(true, relaxed);
  poll(self);
}

bool is_due_for_replay(const node &attempt) {
  return attempt.version == 0 && attempt.wants_replay() &&
         attempt.is_restartable() && !attempt.thrown;
}

[[gnu::noinline]] void prepare_replay(worker &self, node &attempt) {
  counters.faults.fetch_add(1, relaxed);
  trace(self, trace_event::fault, attempt.task);
  attempt.in_replay = true;
  prepare_next_attempt(self, attempt);
}

/// After a jump to the restart point. False if the node was cancelled.
[[gnu::noinline]] bool prepare_restart(worker &self, node &attempt) {
  attempt.fp.install();
  attempt.doomed = false;
  if (self.exceptions)
    *self.exceptions = attempt.exceptions;
  if (!accept_restart(attempt))
    return false;
  prepare_next_attempt(self, attempt);
  return true;
}

/// An address at, or a little below, the caller's stack pointer. All that lies
/// further down belongs to its callees.
[[gnu::noinline]] uintptr_t callers_stack_pointer() {
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
}

[[gnu::noinline]] void begin(worker &self, node &claimed) {
  COBRA_ASSERT(claimed.state.load(relaxed) == node_state::free);
  claimed.state.store(node_state::busy, relaxed);
  claimed.below = self.current;
  claimed.outer_frames = self.frames;
  claimed.log_mark = self.log.size();
  if (self.exceptions)
    claimed.exceptions = *self.exceptions;
  claimed.version = 0;
  claimed.doomed = false;
  claimed.forks = 0;
  claimed.started.store(beat_now(), relaxed);
  claimed.holds.store(0, relaxed);
  claimed.pinned.store(false, relaxed);
  claimed.cause_count = 0;
  claimed.runner.store(&self, relaxed);
  self.current = &claimed;
  ++self.unstolen;

  if (runs_user_code(claimed))
    self.record.tasks.add();
  claimed.began = is_tracing() ? os::now() : 0;
}

[[gnu::noinline]] node_state run(worker &self, node &claimed) {
  begin(self, claimed);
  claimed.stack_base = callers_stack_pointer();
  if (sigsetjmp(claimed.restart_point, 0) != 0)
    if (!prepare_restart(self, claimed))
      return node_state::inactive;
  for (;;) {
    run_attempt(self, claimed);
    if (!is_due_for_replay(claimed)) [[likely]]
      return node_state::done;
    prepare_replay(self, claimed);
  }
}

/// Cancels and awaits the children of the newest frame, and closes it.
void discard_newest_frame(worker &self) {
  cobra_frame &frame = *self.frames;
  for (node *child = frame.last; child; child = child->previous) {
    while (child->state.load(relaxed) == node_state::free)
      if (node *unclaimed = self.offers.pop())
        end_node(self, *unclaimed, node_state::inactive);
      else
        break; // a thief has it
    if (!child->has_ended())
      cancel(*child);
  }
  while (node *child = frame.last) {
    for (unsigned turn = 1; !child->has_ended(); ++turn) {
      os::relax();
      if (turn % 4096 == 0) {
        cancel(*child); // again: its thief may not have set `runner` before
        park(self, *child);
      }
    }
    discard_child(self, frame, *child);
  }
  discard_frame(self, frame);
}

} // namespace

void run_in_place(worker &self, node &child) {
  leave(self, child, run(self, child));
}

void run_claimed(worker &self, node &claimed) {
  os::announce_acquire(&claimed);
  os::fp_env own = os::fp_env::current();
  claimed.fp.install();
  node_state state = run(self, claimed);
  claimed.fp = os::fp_env::current();
  own.install();
  if (claimed.forker == &self)
    claimed.fp.raise_flags();
  leave(self, claimed, state);
}

void unwind_to(worker &self, node &target) {
  COBRA_ASSERT(target.runner.load(relaxed) == &self);
  destroy(std::exchange(self.thrown, nullptr));
  for (;;) {
    node &abandoned = *self.current;
    while (self.frames != abandoned.outer_frames)
      discard_newest_frame(self);
    if (&abandoned == &target)
      return;
    leave(self, abandoned, node_state::inactive);
  }
}

void resume_current(worker &self) {
  siglongjmp(self.current->restart_point, 1);
}

} // namespace cobra
