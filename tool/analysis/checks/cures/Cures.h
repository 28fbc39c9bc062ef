// The clause that would mend an in-place update, where that is plain.
#ifndef COBRA_ANALYSIS_CHECKS_CURES_CURES_H
#define COBRA_ANALYSIS_CHECKS_CURES_CURES_H

#include "analysis/sharing/Capture.h"
#include "analysis/sharing/Uses.h"

namespace cobra {

// Both return the text of the clause, or nothing.

/// `reduction(...)`, if the task only accumulates into what `Update` assigns.
std::string reductionFor(const Structure &Function, const UseList &Uses,
                         const TaskShape &Fork, const TaskVariables &Variables,
                         const clang::Stmt &Update);

/// `preserve(...)`, if what `Update` assigns can be named at the fork.
std::string preserveFor(const Structure &Function, const TaskShape &Fork,
                        const TaskVariables &Variables,
                        const clang::Stmt &Update);

} // namespace cobra

#endif
