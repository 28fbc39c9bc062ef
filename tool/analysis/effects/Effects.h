// The third stage: from each task to what it reads and writes. Whether any of
// that is wrong is for the checks to say. README.md says how it works.
#ifndef COBRA_ANALYSIS_EFFECTS_EFFECTS_H
#define COBRA_ANALYSIS_EFFECTS_EFFECTS_H

#include "analysis/effects/domain/Trace.h"
#include "analysis/sharing/Capture.h"
#include "analysis/structure/Structure.h"
#include "support/CallGraph.h"

namespace cobra::effects {

/// The Universe::Budget for the way to all of a function's tasks, for tracing
/// one task, and for one check of it. docs/lint.md says what they come to.
constexpr int64_t FunctionBudget = 8'000'000, TaskBudget = 8'000'000,
                  CheckBudget = 4'000'000;

/// The bytes of one item of TaskShape::Preserved.
struct PreservedRange {
  Written Bytes; ///< with a counter for each section but the last
  bool IsSection;
  /// The array that the sections are of, if it has a type that says how long.
  std::optional<std::pair<Value, Poly>> Array = {};
  Trace Naming = {}; ///< what it takes to find those bytes
};

/// The bytes that a share stands for.
struct ReducedRange {
  Written Original;
  /// For a section: its offset from the array's name, and the accesses by that
  /// name.
  Poly Start = 0;
  std::vector<Access> OfShare = {};
};

/// A variable that the task uses and its fork can name, as it is at the fork.
struct NamedValue {
  const clang::ValueDecl *Variable; ///< null for `this`, which is the address
  Value Address;
  /// Of an integer, a pointer or an iterator.
  std::optional<Value> Content = {};
  /// Of a global that only the task's callees name: how the fork can.
  std::string Spelling = {};
};

/// The bound or the step of a forked loop, and what evaluating it does.
struct HeaderPart {
  const clang::Expr *Part;
  Trace Effects = {};
};

struct TaskEffects {
  Trace Body; ///< of one iteration, if it is a loop
  /// Why that trace may lack something.
  std::optional<Hazard> Incomplete;

  Time Begin = 0, End = 0; ///< of its trace
  const Fact *AtFork = nullptr;
  /// The forked ones, outermost first.
  llvm::SmallVector<const LoopRun *> Loops;
  const LoopRun *Around = nullptr; ///< the innermost loop around the fork
  llvm::SmallVector<PreservedRange, 1> Preserved;
  llvm::DenseMap<const clang::ValueDecl *, ReducedRange> Reduced;
  /// For putting addresses into names: the variables, the state at the fork
  /// (none if no path comes there), and where the task loads from.
  std::vector<NamedValue> Names;
  std::optional<State> Start;
  std::vector<std::pair<Value, Scalar>> Loads;

  /// The forker's locals that it gets at, and where it first does.
  llvm::MapVector<const clang::ValueDecl *, Site> ReachedLocals;
  /// The counters of its loops that it changes, or gets at outside the loop.
  llvm::SmallVector<const clang::ValueDecl *> DisturbedCounters;
  std::vector<HeaderPart> Header;

  bool isConditional(const Access &Each) const { return Each.isConditional(); }
  /// Whether an access begins at one address in all iterations of a forked
  /// loop.
  bool isSameInEveryIteration(Universe &World, const Access &Each) const;
};

/// An access, by the forker or by a new task, to a region that tasks which may
/// still be running touch too.
struct Encounter {
  PendingAccess Later;
  llvm::SmallVector<std::shared_ptr<const PendingAccess>> Earlier;
  const Fact *Facts;
};

/// A compound literal whose block ends while a task may still use it.
struct DyingLiteral {
  const TaskShape *User;
  Origin From;
  const clang::CompoundStmt *Block;
};

struct FunctionEffects {
  /// Asking the prover adds symbols, so it is not const even where the rest is.
  std::unique_ptr<Universe> World;
  PerTask<TaskEffects> OfTask;
  std::vector<Encounter> Encounters = {};
  std::vector<DyingLiteral> DyingLiterals = {};
};

FunctionEffects findEffects(const Structure &Function,
                            const PerTask<TaskVariables> &Variables,
                            CallGraph &Calls);

/// What a whole function does, whatever its arguments.
struct CalleeEffects {
  std::unique_ptr<Universe> World;
  Trace Body = {};
  bool IsOverBudget = false;
};

CalleeEffects findCalleeEffects(const clang::FunctionDecl &Function,
                                const DirectiveIndex &Directives);

} // namespace cobra::effects

#endif
