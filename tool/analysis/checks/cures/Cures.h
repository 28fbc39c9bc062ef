// The clause that would mend a problem, where that is plain.
#ifndef COBRA_ANALYSIS_CHECKS_CURES_CURES_H
#define COBRA_ANALYSIS_CHECKS_CURES_CURES_H

#include "analysis/sharing/Capture.h"
#include "analysis/sharing/Uses.h"

namespace cobra {

// Each returns the text of the clause, or nothing.

/// `reduction(...)`, if the task only accumulates into what `Update` assigns.
std::string reductionFor(const Structure &Function, const UseList &Uses,
                         const TaskShape &Fork, const TaskVariables &Variables,
                         const clang::Stmt &Update);

/// `preserve(...)`, if what `Update` assigns can be named at the fork.
std::string preserveFor(const Structure &Function, const TaskShape &Fork,
                        const TaskVariables &Variables,
                        const clang::Stmt &Update);

/// `firstprivate(...)`, if the task only reads a variable that no clause names.
inline std::string firstPrivateFor(const Capture *Captured) {
  if (!Captured || Captured->From || Captured->Written ||
      Captured->Variable->isImplicit())
    return "";
  return "firstprivate(" + Captured->Variable->getNameAsString() + ")";
}

} // namespace cobra

#endif
