// Running a node: its attempts, and how one is abandoned.
#pragma once

#include "sched/worker.h"

namespace cobra {

/// Runs a node that was never offered, until an attempt completes.
void run_in_place(worker &self, node &child);

/// Runs a node taken from a deque, in its forker's floating-point environment.
void run_claimed(worker &self, node &claimed);

/// Cancels and awaits all that the attempts from the current one down to
/// `target`'s have forked, and ends the nodes above `target`.
void unwind_to(worker &self, node &target);

/// After unwind_to: leaves the native stack above the current node. That node
/// then starts again or ends, as its fate says.
[[noreturn]] void resume_current(worker &self);

} // namespace cobra
