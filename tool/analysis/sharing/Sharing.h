// The second stage: from the uses of variables to how each task gets them.
#ifndef COBRA_ANALYSIS_SHARING_SHARING_H
#define COBRA_ANALYSIS_SHARING_SHARING_H

#include "analysis/sharing/Capture.h"
#include "analysis/sharing/FlowGraph.h"

namespace cobra {

/// Checks a fork's clauses, and returns the variables that they name.
TaskVariables readClauses(const Structure &Function, const UseList &Uses,
                          const TaskShape &Fork);

/// Adds the variables that no clause names.
PerTask<TaskVariables> inferSharing(const Structure &Function,
                                    const UseList &Uses, const FlowGraph &Flow,
                                    CalleeUses &Callees,
                                    const PerTask<TaskVariables> &ByClauses);

} // namespace cobra

#endif
