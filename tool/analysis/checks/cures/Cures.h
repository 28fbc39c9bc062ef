// The clause that would mend a problem, where that is plain.
#ifndef COBRA_ANALYSIS_CHECKS_CURES_CURES_H
#define COBRA_ANALYSIS_CHECKS_CURES_CURES_H

#include "analysis/effects/FunctionFacts.h"

namespace cobra {

// Each returns the text of the clause, or nothing.

/// `reduction(...)`, if the task only accumulates into what `Update` assigns.
std::string reductionFor(const FunctionFacts &Facts, const TaskShape &Fork,
                         const clang::Stmt &Update,
                         const effects::Access &Write);

/// `preserve(...)`, if it is shown to cover `Write`, which `Update` makes, and
/// that no other task of the fork touches the same bytes.
std::string preserveFor(const FunctionFacts &Facts, const TaskShape &Fork,
                        const clang::Stmt &Update,
                        const effects::Access &Write);
/// Whether the clause that covers `Cured` covers another access as well.
bool isWithinCure(effects::Universe &World, const effects::Access &Each,
                  const effects::Access &Cured);

/// `firstprivate(...)`, if the task only reads a variable that no clause names.
inline std::string firstPrivateFor(const Capture *Captured) {
  if (!Captured || Captured->From || Captured->Written ||
      Captured->Variable->isImplicit())
    return "";
  return "firstprivate(" + Captured->Variable->getNameAsString() + ")";
}

} // namespace cobra

#endif
