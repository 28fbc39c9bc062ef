// The code that makes it safe to run a task again: it saves what the task
// preserves, and tests what the verdict assumes.
#ifndef COBRA_REWRITE_RESTARTS_H
#define COBRA_REWRITE_RESTARTS_H

#include "rewrite/Lowering.h"

#include "llvm/ADT/SetVector.h"

namespace cobra {

/// Statements for the start of the task's body, which save what it always
/// touches.
std::string savePreserved(const Lowering &State, const ForkPlan &Fork,
                          const std::optional<LoopText> &Loop,
                          const Environment &Variables);

/// The rest is saved before a statement of the task.
struct LateSave {
  TokenRange Statement;
  bool IsDeclaration;
  llvm::SmallSetVector<size_t, 2> Items;
};
std::vector<LateSave> findLateSaves(const Lowering &State,
                                    const ForkPlan &Fork);
void lowerLateSave(Lowering &State, const ForkPlan &Fork, const LateSave &Save);

/// The overlap checks of all instantiations, each for the sizes it was made
/// for. Empty if there is nothing to test.
std::string overlapCheck(const Lowering &State, const ForkPlan &Fork,
                         bool OnlyQuick = false);
/// Whether that tests all that the verdict assumes of pointers and sections.
bool isOverlapCheckWhole(const Lowering &State, const ForkPlan &Fork);

} // namespace cobra

#endif
