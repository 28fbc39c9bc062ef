// What the checks conclude about a task.
#ifndef COBRA_ANALYSIS_CHECKS_VERDICT_H
#define COBRA_ANALYSIS_CHECKS_VERDICT_H

#include "analysis/structure/Shapes.h"
#include "support/Hazard.h"

namespace cobra {

enum class Verdict { NotShown, Idempotent, Once };

/// A test at the fork: true if what the verdict assumes is false after all.
struct OverlapCheck {
  /// C source, in which `$0$`, `$1$`, ... stand for Variables, and `$n0$`, ...
  /// for the trip count of each loop. Empty if there is nothing to test.
  std::string Condition;
  /// The part of it that is cheap enough for a fork that runs as a plain call.
  std::string Quick;
  /// For a template: the same, if it may be run for another instantiation.
  std::string Wary;
  std::vector<const clang::ValueDecl *> Variables; ///< null where one is unused
  /// All that it could have used.
  std::vector<const clang::ValueDecl *> Visible;
  /// It tests all that the verdict assumes of pointers and sections.
  bool IsWhole = true;
  /// The iterations may depend on each other when the `if` clause is false.
  bool MayBeOrdered = false;
};

/// How that check tells that a read and a write do not overlap.
enum class OverlapTest {
  Ranges,
  Pointers, ///< it knows only their pointers, or some of their bytes
  Unnamed   ///< not at all: the fork cannot name both
};

/// Where one item of `preserve` is saved.
struct SavePoints {
  /// The task always touches it, so it can be saved when the task begins.
  bool AtStart = true;
  /// Or else before each of these statements.
  std::vector<const clang::Stmt *> Before = {};
  bool MayBeNull = false; ///< some pointer on the way to it
};

/// How far `preserve` covers an access, in increasing order.
enum class Protection {
  None,
  TooSmall, ///< some byte is certainly outside the section
  Assumed,  ///< a section of the same array, whose bounds are tested or trusted

  Shown
};

enum class ProblemKind {
  Overwrite,      ///< Here overwrites what Other read
  SmallSection,   ///< the same, partly outside what is preserved
  ForbiddenWrite, ///< by a function that is declared idempotent
  Hazard,         ///< Problem::What says which
  EveryIteration, ///< writes the same memory
  UsedBeforeJoin, ///< Here uses what the task writes at Other
  ChangedBeforeJoin,
  ShareRead,       ///< at Other, for something else than its update
  ShareMisupdated, ///< at Other, not with the clause's operator
  ShareDecides,    ///< whether Other runs
  ShareBypassed,   ///< Here gets at the reduced variable itself
  ShareOverrun,    ///< Here lies beyond the reduced section
  ThreadLocal,
  LockAcrossJoin, ///< Here joins, with the lock from Other
  SerialLoop,
  Dangling
};

/// The facts of a finding. lint/ has the words.
struct Problem {
  ProblemKind Kind;
  const TaskShape *In; ///< null in a function declared idempotent
  Site Here;
  Site Other = {};
  /// The memory that it is about, as the user would name it; or empty.
  std::string Subject = {};
  const clang::ValueDecl *Variable = nullptr;
  /// A clause that would cure it, if that is plain.
  std::string Cure = {};
  /// Where the variable dies, a missing join belongs, or divergent code begins.
  SourceLocation Loc = {};
  /// The read is one that a callee's declaration does not rule out.
  bool ReadIsAssumed = false;

  std::optional<Hazard> What = {};
  /// The function that cannot be seen, or the C function that has the effect.
  const clang::FunctionDecl *Callee = nullptr;
  /// Further ones in that statement that cannot be seen.
  std::vector<const clang::FunctionDecl *> OtherCallees = {};
  /// That callee gets a pointer to memory from outside the task.
  bool PassesOutside = false;

  const clang::FunctionDecl *Vouched = nullptr; ///< the function, if In is null
  /// It would spoil any task that called it, whatever the arguments.
  bool HarmsAnyCaller = false;
};

} // namespace cobra

#endif
