// How a node's attempt is abandoned. sched/upcalls.h declares how one is run.
#pragma once

#include "sched/worker.h"

namespace cobra {

/// Cancels and awaits all that the attempts from the current one down to
/// `target`'s have forked, and ends the nodes above `target`.
void unwind_to(worker &self, node &target);

/// After unwind_to: leaves the native stack above the current node. That node
/// then starts again or ends, as its fate says.
[[noreturn]] void resume_current(worker &self);

} // namespace cobra
