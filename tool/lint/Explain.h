// Puts into words all that the analysis knows of a fork.
#ifndef COBRA_LINT_EXPLAIN_H
#define COBRA_LINT_EXPLAIN_H

#include "analysis/Analysis.h"
#include "lint/Finding.h"

namespace cobra {

/// `Fork` must have an Explanation. Of `Problems`, it shows the fork's own.
/// `Show` gives the text for a place.
std::string explain(const Task &Fork, llvm::ArrayRef<Problem> Problems,
                    llvm::function_ref<std::string(Place)> Show);

} // namespace cobra

#endif
