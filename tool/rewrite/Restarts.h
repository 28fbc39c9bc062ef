// The code that makes it safe to run a task again: it saves what the task
// preserves, and tests what the verdict assumes.
#ifndef COBRA_REWRITE_RESTARTS_H
#define COBRA_REWRITE_RESTARTS_H

#include "rewrite/Lowering.h"

namespace cobra {

/// Statements for the start of the task's body.
std::string savePreserved(const Lowering &State, const ForkPlan &Fork,
                          const std::optional<LoopText> &Loop,
                          const Environment &Variables);

/// The overlap checks of all instantiations, each for the sizes it was made
/// for. Empty if there is nothing to test.
std::string overlapCheck(const Lowering &State, const ForkPlan &Fork);

} // namespace cobra

#endif
