// All that sched/ calls in the folders above it. The scheduler decides which
// worker runs a node. Running it, and whatever follows a fault, is their job.
#pragma once

#include "sched/worker.h"

namespace cobra {

// Defined in recovery/.

/// Runs a node that was never offered, until an attempt completes.
void run_in_place(worker &self, node &child);

/// Runs a node taken from a deque, in its forker's floating-point environment.
void run_claimed(worker &self, node &claimed);

/// Acts on the news that `attention` announces. Does not return if the current
/// attempt must be abandoned.
void attend(worker &self);

/// A safe point: abandons the current attempt if recovery has asked for that.
inline void poll(worker &self) {
  if (self.attention.load(std::memory_order_relaxed)) [[unlikely]] // [end]
    attend(self);
}

/// Lets the next cobra_fail under a node count as a new cause.
void forget_failure(node &running);

/// Starts to send the faults that COBRA_INJECT plans, if any. Only the first
/// call counts.
void start_injection();

// Defined in memory/, since they cover its handlers and lock as well as those
// of recovery/. These references also bring memory/ into a static link.

/// Installs the signal handlers, or puts them back in front of the program's.
void install_fault_handlers();

/// In the child of a fork(): frees the locks that other threads may have held.
void forget_fault_locks();

} // namespace cobra
