// What a run of the interpreter saw, and the conflicts in it.
#ifndef COBRA_ANALYSIS_EFFECTS_TRACE_H
#define COBRA_ANALYSIS_EFFECTS_TRACE_H

#include "analysis/Facts.h"
#include "analysis/effects/State.h"

namespace cobra::effects {

struct CallRecord {
  const clang::Stmt *Call;
  const clang::FunctionDecl *Callee;
  const CallRecord *Caller;
  Value Object = {}; ///< its `this`
};

/// A Site that is cheap to copy.
struct Origin {
  const clang::Stmt *Statement = nullptr;
  const CallRecord *Call = nullptr;
  const clang::Stmt *At = nullptr;

  Site site() const;
};

/// One interpretation of a loop's body, standing for any iteration.
struct LoopRun {
  const LoopRun *Outer;
  Symbol Counter; ///< from 0
  Time Begin, End = ~0U;
  std::optional<Poly> Trips = {};
};

struct Access {
  bool IsWrite;
  Value Address;
  Poly Size;
  const Fact *Facts;
  const LoopRun *Loop;
  Origin From;
  /// Accesses with the same nonzero batch are known not to conflict within
  /// one iteration.
  unsigned Batch = 0;
  bool Covered = false; ///< a read of what the task itself has written
};

inline constexpr llvm::StringRef UsesLock = "uses a lock or a thread";

/// Something wrong in itself.
struct Incident {
  ProblemKind Kind;
  Origin From;
  std::string Subject;
  const clang::FunctionDecl *Callee = nullptr;
  bool PassesOutside = false;
  Value Freed = {};
  bool Locks = false;
};

struct Trace {
  std::vector<Access> Accesses; ///< to memory that is not the task's own
  std::vector<Incident> Incidents;
  /// Pointers given to code that is not followed.
  std::vector<std::pair<Value, Origin>> Passed;
};

struct Conflict {
  const Access *Read, *Write;
};

/// Calls `Report` for each write that may come after an exposed read of the
/// same bytes, until it returns true for that write. False if there are too
/// many pairs to try.
bool findConflicts(Universe &World, llvm::ArrayRef<Access> Accesses,
                   llvm::function_ref<bool(Conflict)> Report);

/// The first byte and the end of all that an access touches, over all
/// iterations of the loops around it.
std::optional<std::pair<Poly, Poly>> hullOf(Universe &World,
                                            const Access &Each);

/// Whether the access happens on some paths only, loops aside.
bool isConditional(const Access &Each, const Fact *Start);

struct PendingAccess {
  const Task *Owner;
  bool IsWrite;
  Value Start;
  Poly Size;
  Origin From;
};

} // namespace cobra::effects

#endif
