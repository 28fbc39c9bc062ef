// The run-time test of the assumption that two pointers of unknown origin do
// not overlap.
#ifndef COBRA_ANALYSIS_CHECKS_OVERLAPCHECK_H
#define COBRA_ANALYSIS_CHECKS_OVERLAPCHECK_H

#include "analysis/checks/Checks.h"

namespace cobra {

/// Tests each read among `Accesses` against each write, as far as the fork can
/// name them. Also returns every pair that is assumed apart, tested or not.
std::pair<OverlapCheck, std::vector<AssumedApart>>
buildOverlapCheck(const clang::ASTContext &Context, effects::Universe &World,
                  const effects::TaskEffects &Task,
                  llvm::ArrayRef<const effects::Access *> Accesses);

} // namespace cobra

#endif
