// Where a share of a reduction flows: into which objects, assignments and
// tests. ShareFlow.cpp gathers that, and Shares.cpp judges it.
#ifndef COBRA_ANALYSIS_SHARING_SHAREFLOW_H
#define COBRA_ANALYSIS_SHARING_SHAREFLOW_H

#include "analysis/sharing/Shares.h"

namespace cobra {

/// The outcomes of a test that compares a minimum or maximum with a new value.
struct Outcomes {
  bool IfBetter, IfEqual, IfUnordered;

  Outcomes operator!() const { return {!IfBetter, !IfEqual, !IfUnordered}; }
};

/// An `if`, a `?:`, an `&&` or an `||` whose condition depends on the share.
struct ShareBranch {
  ShareUse Test;
  std::optional<Outcomes> Compares; ///< none for any other test
  /// What runs if the condition holds, and if not.
  llvm::SmallVector<const clang::Stmt *, 1> IfTrue, IfFalse;
  const clang::Stmt *Code; ///< all of the task, or of the callee, that it is in
};

/// An assignment whose value comes from the share.
struct ShareStore {
  ShareUse Assignment;
  const clang::Expr *Target, *Source;
};

struct ShareFlow {
  /// With the misuses that are plain at first sight.
  ShareUses Found;
  /// The lvalues that are the share, an element of it or a local copy.
  llvm::DenseSet<const clang::Expr *> Objects;
  std::vector<ShareUse> Assignments; ///< by `=`, to the share itself
  std::vector<ShareStore> Stores;
  std::vector<ShareBranch> Branches;
  std::vector<Preference> Preferences; ///< of calls like std::max
};

/// Nothing if there is too much to follow.
ShareFlow traceShare(const Structure &Function, const clang::Stmt &Code,
                     const Capture &Reduced, clang::ParentMap &Parents,
                     llvm::function_ref<bool(const clang::VarDecl &)> IsOwn);

} // namespace cobra

#endif
