// All the mentions of variables in one function.
#ifndef COBRA_ANALYSIS_SHARING_USES_H
#define COBRA_ANALYSIS_SHARING_USES_H

#include "analysis/sharing/Use.h"
#include "analysis/structure/Structure.h"

namespace cobra {

class CalleeUses;

struct UseList {
  explicit UseList(size_t Tasks) : InTask(Tasks) {}
  UseList(UseList &&) = default; ///< a copy would point into the original

  std::deque<Use> All; ///< in the order of the source
  /// Those in each task, or in a task inside it.
  PerTask<std::vector<const Use *>> InTask;
  /// Read where the flow graph does not show it: in the length of an array
  /// type, or by OpenMP.
  llvm::DenseSet<const clang::ValueDecl *> ReadOutsideFlow;
  /// C's compound literals, in tasks, whose address may be stored.
  std::vector<const clang::CompoundLiteralExpr *> KeptLiterals;
};

UseList findUses(const Structure &Function, CalleeUses &Callees);

} // namespace cobra

#endif
