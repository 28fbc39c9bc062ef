// The test at a fork of what a verdict assumes: that pointers of unknown origin
// do not overlap, and that the sections which are preserved are long enough.
#ifndef COBRA_ANALYSIS_CHECKS_OVERLAPCHECK_H
#define COBRA_ANALYSIS_CHECKS_OVERLAPCHECK_H

#include "analysis/checks/Checks.h"

namespace cobra {

/// Fills in the Overlap, Apart and Measured of a task's judgement. `Relied` has
/// the accesses that no conflict is reported for because a section has them.
void buildOverlapCheck(const FunctionFacts &Facts, const TaskShape &Fork,
                       llvm::ArrayRef<const effects::Access *> Relied,
                       Judgement &Into);

} // namespace cobra

#endif
