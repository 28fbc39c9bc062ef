// Puts the analysis's problems into words.
#ifndef COBRA_LINT_LINT_H
#define COBRA_LINT_LINT_H

#include "analysis/checks/Verdict.h"
#include "lint/Finding.h"

namespace cobra {

std::vector<Finding> lint(const clang::SourceManager &SM,
                          llvm::ArrayRef<Problem> Problems);

} // namespace cobra

#endif
