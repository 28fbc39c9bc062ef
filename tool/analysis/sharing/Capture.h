// How a task gets the variables that it names.
#ifndef COBRA_ANALYSIS_SHARING_CAPTURE_H
#define COBRA_ANALYSIS_SHARING_CAPTURE_H

#include "pragma/Directive.h"

namespace clang {
class Expr;
class ValueDecl;
} // namespace clang

namespace cobra {

enum class Sharing {
  Shared,
  Copied,       ///< at the fork; the task only reads it
  Private,      ///< its own, without a first value
  FirstPrivate, ///< a copy that it may change, made anew for each iteration
  Reduced
};

/// Why a variable has its Sharing.
enum class SharingReason {
  Clause,
  OnlyRead,
  NoValueCrosses, ///< none flows into the task, or out of it
  ValueCrosses,
  AddressKept,
  NotPlainLocal,
  NotCheapToCopy,
  Constant,
  Declared ///< by the forked declaration itself
};

/// When the update of a minimum or a maximum takes a new value, although that
/// is no better than the old.
struct Preference {
  bool IfEqual = false;     ///< as `if (x >= m) m = x` does
  bool IfUnordered = false; ///< as `m = m > x ? m : x` does, if either is a NaN

  bool operator==(const Preference &) const = default;
};

/// A variable from outside that a task names.
struct Capture {
  const clang::ValueDecl *Variable;
  Sharing How;
  SharingReason Why = SharingReason::Clause;
  bool Written = false;
  const Clause *From = nullptr; ///< the clause that names it, if any
  const ClauseItem *Item = nullptr;
  /// Sharing it would be safe too: it stays alive and unchanged until the join.
  /// That lets the instantiations of a template agree.
  bool CouldBeShared = false;
  /// For a minimum or maximum, as in ShareUses.
  Preference Prefers = {};
  std::vector<const clang::Expr *> Changed = {};
};

/// Globals and members of `this` are not captured, unless a clause names them.
struct TaskVariables {
  std::vector<Capture> Captures;
  /// Mentions like `this->x` of variables that a clause gives the task.
  std::vector<const clang::Expr *> Qualified;

  const Capture *capture(const clang::ValueDecl *Variable) const {
    for (const Capture &Each : Captures)
      if (Each.Variable == Variable)
        return &Each;
    return nullptr;
  }
};

} // namespace cobra

#endif
