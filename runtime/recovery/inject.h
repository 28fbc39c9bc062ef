// The faults that COBRA_INJECT sends.
#pragma once

#include "sched/worker.h"

namespace cobra {

/// Dooms the current task with one of the faults that wait for this worker.
void take_injection(worker &self);

} // namespace cobra
