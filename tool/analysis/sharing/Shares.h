// What code does with its share of a reduction. A share is not the serial value
// of the variable, so it may serve for nothing but its own update.
#ifndef COBRA_ANALYSIS_SHARING_SHARES_H
#define COBRA_ANALYSIS_SHARING_SHARES_H

#include "analysis/sharing/Capture.h"
#include "analysis/structure/Structure.h"

namespace cobra {

/// Something that is done with a share, perhaps in a callee.
struct ShareUse {
  const clang::Expr *Mention; ///< of the variable, from where it was followed
  const clang::Stmt *At;
};

/// Code that runs, or does not, by a test of a share.
struct ShareDecision {
  ShareUse Test;
  llvm::DenseSet<const clang::Stmt *> Controlled;
  /// An assignment there to something else than the share, if there is one.
  const clang::Stmt *OtherAssignment = nullptr;
};

struct ShareUses {
  std::vector<ShareUse> Reads;        ///< for something else than an update
  std::vector<ShareUse> OtherUpdates; ///< that are not the clause's operator
  std::vector<ShareDecision> Decisions;
  /// What all the updates of a minimum or a maximum agree on.
  Preference Prefers;
  /// The share, or an element of it, wherever the task's own text may be about
  /// to change it.
  std::vector<const clang::Expr *> Changed;
};

/// Follows a reduced variable through `Code`, and into the functions and
/// lambdas that get it. Where it cannot follow, it finds nothing. `IsOwn` says
/// whether a local is seen by that code alone, and so may stand in for the
/// share.
ShareUses followShare(const Structure &Function, const clang::Stmt &Code,
                      const Capture &Reduced,
                      llvm::function_ref<bool(const clang::VarDecl &)> IsOwn);
/// The same for all of a task.
ShareUses followShare(const Structure &Function, const TaskShape &Fork,
                      const TaskVariables &Variables, const Capture &Reduced);

} // namespace cobra

#endif
