// From a fault to the task that runs again. One lock orders all decisions:
// faults are rare, and no path that runs without them takes it often.
#include "recovery/fault.h"

#include "os/assertion.h"
#include "os/atomic.h"
#include "os/call_stack.h"
#include "os/signals.h"
#include "recovery/attempt.h"
#include "recovery/inject.h"
#include "report/stats.h"
#include "report/trace.h"
#include "sched/loop.h"
#include "sched/pool.h"
#include "sched/upcalls.h"

#include <utility>

namespace cobra {
namespace {

os::spin_lock recovery_lock;
std::atomic<cobra_cause> last_cause = COBRA_CAUSE_INJECTED;

/// The current node and its ancestors, as far as they may be abandoned: not
/// past one that is inside a static initializer.
node *first_of_path(worker &self) {
  return self.current && !self.current->holds.load(relaxed) ? self.current
                                                            : nullptr;
}
node *next_on_path(const node &from) {
  node *parent = from.up();
  return parent && !parent->holds.load(relaxed) ? parent : nullptr;
}

void alert(worker &other) {
  other.attention.store(true, relaxed);
  unpark(other);
  os::poke(other.thread_id.load(relaxed));
}

node *outermost_stopped(worker &self) {
  node *outermost = nullptr;
  for (node *each = first_of_path(self); each; each = next_on_path(*each))
    if (each->fate.load(relaxed) != node_fate::run_on)
      outermost = each;
  return outermost;
}

/// Cancels the nodes from the current one up to `top`, so that none of them
/// takes an abandoned child for a finished one. Returns this worker's oldest.
node &cancel_path(worker &self, node &top) {
  node *oldest_own = self.current;
  worker *alerted = &self;
  for (node *each = self.current;; each = each->up()) {
    // A node outlasts all its descendants.
    COBRA_ASSERT(each->state.load(relaxed) == node_state::busy);
    worker *runner = each->runner.load(relaxed);
    if (each != &top)
      each->fate.store(node_fate::cancel, relaxed);
    if (runner == &self)
      oldest_own = each;
    else if (runner != alerted)
      alert(*(alerted = runner));
    if (each == &top)
      return *oldest_own;
  }
}

const struck_by *find_cause(const node &candidate, uint64_t identity) {
  std::span known(candidate.causes, candidate.cause_count);
  auto found = std::ranges::find(known, identity, &struck_by::cause);
  if (found != known.end())
    return &*found;
  // A node that can remember no more takes every cause for an old one.
  return known.size() == std::size(candidate.causes) ? &known.back() : nullptr;
}

/// Whether to try one more level, rather than go straight to `root`. Trying
/// every level of a deep tree could cost its depth times its running time.
bool can_afford(const node &next, const node &root, beat_time since) {
  constexpr int64_t slack = 10 * os::millisecond / shortest_beat;
  auto cost = [since](const node &again) {
    return std::max<int64_t>(
        static_cast<int32_t>(since - again.started.load(relaxed)), 0);
  };
  int64_t wasted = static_cast<int32_t>(beat_now() - since);
  return wasted + cost(next) <= cost(root) + cost(root) / 2 + slack;
}

/// The lowest restartable node above all that this cause has already restarted.
node *choose_restart(worker &self, const fault &fault) {
  bool worst_case =
      fault.cause == COBRA_CAUSE_INJECTED && settings().inject.to_root;
  node *lowest = nullptr, *root = nullptr;
  const struck_by *earlier = nullptr;
  for (node *each = first_of_path(self); each; each = next_on_path(*each)) {
    if (each->is_restartable() || (worst_case && is_repeatable_loop(*each))) {
      root = each;
      lowest = lowest ? lowest : each;
    }
    if (const struck_by *known =
            fault.identity ? find_cause(*each, fault.identity) : nullptr) {
      earlier = known;
      lowest = nullptr;
    }
  }
  if (!lowest)
    return nullptr;

  beat_time since = earlier ? earlier->since : beat_now();
  bool to_root = worst_case || (earlier && !can_afford(*lowest, *root, since));
  node *chosen = to_root ? root : lowest;
  if (earlier || chosen != lowest)
    counters.percolations.fetch_add(1, relaxed);
  if (fault.identity) {
    COBRA_ASSERT(chosen->cause_count < std::size(chosen->causes));
    chosen->causes[chosen->cause_count++] = {fault.identity, since};
  }
  return chosen;
}

const char *why_not_restartable(worker &self, const fault &fault) {
  if (!self.current)
    return "no task was running";
  bool tried = false, pinned = false;
  for (node *each = self.current; each; each = each->up()) {
    if (each->holds.load(relaxed))
      return "a static initializer was running";
    tried |= fault.identity && find_cause(*each, fault.identity);
    pinned |= each->pinned.load(relaxed);
  }
  if (tried)
    return "it struck again, and no restartable task is left above";
  return pinned ? "no task around it is restartable, now that a task that must "
                  "run only once has started"
                : "no task around it is restartable";
}

[[noreturn]] void abandon(worker &self, node &oldest) {
  unwind_to(self, oldest);
  resume_current(self);
}

constexpr const char *under_library =
    "it struck under library code that may hold a lock";

/// A safe point may be in a function that the C library has called back.
[[noreturn]] void abandon_from_call(worker &self, node &oldest,
                                    const fault &fault) {
  if (os::is_called_back_by_libc(oldest.stack_base))
    unrecoverable(fault, under_library);
  abandon(self, oldest);
}

/// The oldest node that this worker must abandon, if any.
node *take_news(worker &self) {
  {
    os::locked hold(recovery_lock);
    self.attention.store(false, relaxed);
    if (!first_of_path(self))
      return nullptr; // cobra_release asks again
    if (!self.current->doomed) {
      node *stopped = outermost_stopped(self);
      return stopped ? &cancel_path(self, *stopped) : nullptr;
    }
  }
  return &percolate(self, {COBRA_CAUSE_INJECTED});
}

/// The C++ runtime may be linked into the program, and so pass for its code.
bool is_unwinding(const worker &self) {
  return self.exceptions &&
         self.exceptions->under_way != self.current->exceptions.under_way;
}

bool on_poke(siginfo_t &info, ucontext_t &context) {
  if (!os::is_poke(info))
    return false;
  worker *self = this_worker;
  if (!self || !self->in_task.load(relaxed)) // [handler]
    return true;
  self->set_in_task(false);
  node &interrupted = *self->current;
  if (self->injections.load(relaxed))
    take_injection(*self);
  if (self->attention.load(relaxed)) {
    self->call_in();
    if (!is_unwinding(*self) &&
        os::can_abandon(context, interrupted.stack_base,
                        reinterpret_cast<void *>(interrupted.task.body),
                        os::interruption::can_wait))
      if (node *oldest = take_news(*self))
        abandon(*self, *oldest);
  }
  self->set_in_task(true);
  return true;
}

} // namespace

void install_poke_handler() {
  static bool surveyed;
  if (!std::exchange(surveyed, true))
    os::survey_libraries();
  os::intercept(os::poke_signal, on_poke);
}

void forget_recovery_lock() { recovery_lock.unlock(); }

node &percolate(worker &self, const fault &fault) {
  counters.faults.fetch_add(1, relaxed);
  last_cause.store(fault.cause, relaxed);
  if (self.current)
    trace(self, trace_event::fault, self.current->task);
  const char *reason = nullptr;
  {
    os::locked hold(recovery_lock);
    // An attempt that is being thrown away anyway needs nothing more.
    if (node *stopped = outermost_stopped(self))
      return cancel_path(self, *stopped);
    if (node *chosen = choose_restart(self, fault)) {
      chosen->fate.store(node_fate::restart, relaxed);
      return cancel_path(self, *chosen);
    }
    reason = why_not_restartable(self, fault);
  }
  unrecoverable(fault, reason);
}

void attend(worker &self) {
  if (self.current && self.current->doomed &&
      os::is_called_back_by_libc(self.current->stack_base)) {
    os::locked hold(recovery_lock);
    if (!outermost_stopped(self))
      return; // an injected fault can wait
  }
  if (node *oldest = take_news(self))
    abandon_from_call(self, *oldest, {last_cause.load(relaxed)});
}

void cancel(node &child) {
  os::locked hold(recovery_lock);
  child.fate.store(node_fate::cancel, relaxed);
  if (worker *runner = child.runner.load(relaxed))
    alert(*runner);
}

bool accept_restart(node &abandoned) {
  os::locked hold(recovery_lock);
  COBRA_ASSERT(abandoned.fate.load(relaxed) != node_fate::run_on);
  if (abandoned.fate.load(relaxed) != node_fate::restart)
    return false;
  abandoned.fate.store(node_fate::run_on, relaxed);
  return true;
}

void pin(worker &self, node &running) {
  node *parent = running.up();
  if (!parent || parent->pinned.load(relaxed))
    return running.pinned.store(true, relaxed);
  node *oldest = nullptr;
  {
    os::locked hold(recovery_lock);
    if (node *stopped = outermost_stopped(self))
      oldest = &cancel_path(self, *stopped);
    else
      for (node *each = &running; each && !each->pinned.load(relaxed);
           each = each->up())
        each->pinned.store(true, relaxed);
  }
  if (oldest)
    abandon(self, *oldest);
}

void forget_failure(node &running) {
  if (running.cause_count == 0)
    return;
  os::locked hold(recovery_lock);
  auto forgotten =
      std::ranges::remove(std::span(running.causes, running.cause_count),
                          failure_identity, &struck_by::cause);
  running.cause_count -= static_cast<unsigned>(forgotten.size());
}

} // namespace cobra

using namespace cobra;

void cobra_fail() noexcept {
  worker &self = enter_runtime();
  const fault failure{COBRA_CAUSE_FAIL, failure_identity};
  abandon_from_call(self, percolate(self, failure), failure);
}

void cobra_hold() {
  if (worker *self = this_worker; self && self->current)
    self->current->holds.fetch_add(1, relaxed);
}

void cobra_release() {
  worker *self = this_worker;
  if (!self || !self->current)
    return;
  self->current->holds.fetch_sub(1, relaxed);
  if (self->current->doomed || counters.faults.load(relaxed))
    self->attention.store(true, relaxed);
}
