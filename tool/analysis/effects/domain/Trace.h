// What a run of the interpreter saw, and the conflicts in it.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_TRACE_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_TRACE_H

#include "analysis/effects/domain/State.h"
#include "analysis/structure/Shapes.h"
#include "support/Hazard.h"

#include "clang/AST/Decl.h"
#include "llvm/ADT/SetVector.h"

namespace cobra::effects {

/// The Region::Parameter of `this`, and of the place for a result of class
/// type.
inline int thisParameter(const clang::FunctionDecl &Function) {
  return static_cast<int>(Function.getNumParams());
}
inline int resultParameter(const clang::FunctionDecl &Function) {
  return thisParameter(Function) + 1;
}

/// A Site that is cheap to copy.
struct Origin {
  const clang::Stmt *Statement = nullptr;
  const CallRecord *Call = nullptr; ///< the innermost
  const clang::Stmt *At = nullptr;

  Site site() const;
};

/// What the interpreter makes of the bytes that it reads.
enum class Reading : uint8_t {
  Bytes,  ///< nothing
  Number, ///< an integer or a pointer, on which it goes on to rely
  Header  ///< a container's own pointers, which only its methods change
};

struct Access {
  bool IsWrite;
  Value Address;
  Poly Size;
  const Fact *Facts;   ///< what is known on the path to it
  const LoopRun *Loop; ///< the innermost, within the code that is traced
  Origin From;
  /// Nonzero if it stands for what a call does, by the callee's summary or its
  /// declaration. Two accesses of one group are in no known order, and are
  /// known not to conflict within that call.
  unsigned CallGroup = 0;
  bool Covered = false; ///< a read of what the task itself has written
  double Reach = 1;     ///< of its State
  Reading As = Reading::Bytes;

  /// Whether it happens on some paths only, loops aside.
  bool isConditional() const { return Reach < 1; }
};

/// A hazard, and where it was met.
struct Incident {
  Hazard What;
  Origin From;
  /// The function that cannot be seen, or the C function that has the effect.
  const clang::FunctionDecl *Callee = nullptr;
  /// That unknown callee gets a pointer to memory from outside the task.
  bool PassesOutside = false;
  Value Freed = {};
};

struct Trace {
  std::vector<Access> Accesses; ///< to memory that is not the task's own
  std::vector<Incident> Incidents;
  /// Where it means to throw, by a `throw` or by a call like `at`.
  std::vector<Origin> Throws{};
  /// Pointers given to code that is not followed.
  std::vector<std::pair<Value, Origin>> Passed;
  /// The user's functions that were taken at their word: `idempotent`, `pure`
  /// or `const`.
  llvm::SetVector<const clang::FunctionDecl *> Trusted;

  /// The paths that come to each statement of the task's own text.
  llvm::DenseMap<const clang::Stmt *, std::pair<double, const Fact *>>
      Arrivals{};

  bool takesLock() const {
    return llvm::any_of(
        Incidents, [](const Incident &Each) { return isLocking(Each.What); });
  }
  /// Whether some access begins at exactly this address.
  bool touches(const Value &Address) const {
    return llvm::any_of(
        Accesses, [&](const Access &Each) { return Each.Address == Address; });
  }
  void dump(const Universe &World) const;
};

/// A quick test that needs no proof.
bool mayShareMemory(const Universe &World, const Region *In,
                    const Region *OtherIn);

struct Conflict {
  const Access *Read, *Write;
};

/// Calls `Report` for each write that may come after a read of the same bytes
/// that is not covered, until it returns true for that write. False if the
/// budget runs out.
bool findConflicts(Universe &World, llvm::ArrayRef<Access> Accesses,
                   llvm::function_ref<bool(Conflict)> Report);

/// Whether two accesses may touch one byte in different iterations of `Loop`,
/// whose task was traced until `End`.
bool mayMeetAcross(Universe &World, const LoopRun &Loop, Time End,
                   const Access &One, const Access &Other);

/// The first byte and the end of all that an access touches, over all
/// iterations of the loops around it. It takes a stride of unknown sign to be
/// positive, unless it is to be `Certain`.
std::optional<std::pair<Poly, Poly>> hullOf(Universe &World, const Access &Each,
                                            bool Certain = false);

/// A block that a running task certainly touches, or an access that meets one.
struct PendingAccess {
  const TaskShape *Owner; ///< null for the code that forks
  bool IsWrite;
  Value Start;
  Poly Size;
  Origin From;
};

} // namespace cobra::effects

#endif
