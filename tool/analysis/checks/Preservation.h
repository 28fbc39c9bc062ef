// What `preserve` does for a task: which accesses it covers, and where it can
// be carried out without touching memory that the task would not.
#ifndef COBRA_ANALYSIS_CHECKS_PRESERVATION_H
#define COBRA_ANALYSIS_CHECKS_PRESERVATION_H

#include "analysis/checks/Checks.h"

namespace cobra {

struct Coverage {
  Protection Level = Protection::None;
  /// If it is only assumed, then for each section that may have the access: the
  /// numbers that are not negative if it has.
  llvm::SmallVector<llvm::SmallVector<effects::Poly>, 1> Margins = {};
};

Coverage coverageOf(effects::Universe &World, const effects::TaskEffects &Task,
                    const effects::Access &Each);

/// `Unsafe` is set to a statement before which the item may not exist, if there
/// is no better place to save it.
SavePoints findSavePoints(const FunctionFacts &Facts, const TaskShape &Fork,
                          size_t Item, const clang::Stmt *&Unsafe);

} // namespace cobra

#endif
