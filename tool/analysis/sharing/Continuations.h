// What may happen between each fork and its join. This only gathers the facts:
// Handovers.cpp and the checks draw the conclusions.
#ifndef COBRA_ANALYSIS_SHARING_CONTINUATIONS_H
#define COBRA_ANALYSIS_SHARING_CONTINUATIONS_H

#include "analysis/sharing/Capture.h"
#include "analysis/sharing/FlowGraph.h"

namespace cobra {

/// The code that runs beside one task. It is empty for a forked loop, which
/// joins itself, and for a fork that cannot be reached.
struct Continuation {
  /// The task's plain accesses to the variables that it shares with that code.
  llvm::DenseMap<const clang::ValueDecl *, llvm::SmallVector<Use, 1>>
      SharedUses;
  /// What bears on the task, in the order of a walk from the fork: a Mention of
  /// one of those variables or of one that it reduces, a local that Dies, and
  /// its own Fork again.
  std::vector<const Event *> Events;
  /// On some path, only the end of its scope joins it.
  bool RunsToEnd = false;
  /// A join of kind IfTrue or IfFalse awaits it.
  bool IsJoinedByCondition = false;
  /// Those that name a variable or fork.
  llvm::DenseSet<const clang::Stmt *> Statements;
};

struct Join {
  const JoinPoint *Point;
  /// The tasks that may be running here.
  std::vector<const TaskShape *> Pending = {};
  bool Needed = true;
};

struct Continuations {
  PerTask<Continuation> OfTask;
  std::vector<Join> Joins = {}; ///< by JoinPoint::Index
  /// For a local of a scope's outermost block: a task that the end of the scope
  /// joins, just before the local dies.
  llvm::DenseMap<const clang::ValueDecl *, const TaskShape *> PendingAtEnd{};
};

Continuations findContinuations(const Structure &Function, const UseList &Uses,
                                const FlowGraph &Flow,
                                const PerTask<TaskVariables> &Variables);

/// Whether a use reads or writes, not atomically, the very variable that the
/// forker of `Fork` sees, and not some task's own copy.
bool isPlainSharedAccess(const Use &Each, const TaskShape &Fork,
                         const Structure &Function,
                         const PerTask<TaskVariables> &Variables);

/// How a task's results get back to its forker.
struct Handover {
  /// A scalar that the task only assigns, and that nothing else touches before
  /// the join. It need never have its address taken.
  const clang::ValueDecl *Result = nullptr;
  /// Its shares of a reduction must wait for the join, as the forker uses a
  /// reduced variable before then.
  bool FoldsAtJoin = false;
  /// Compound literals that the forker may use after the join. They live as
  /// long as its block, so it must provide their storage.
  std::vector<const clang::CompoundLiteralExpr *> Literals = {};
  /// That block may end before the join, so the task cannot wait.
  bool RunsAtOnce = false;
};

PerTask<Handover> findHandovers(const Structure &Function, const UseList &Uses,
                                const PerTask<TaskVariables> &Variables,
                                const Continuations &UntilJoin);

} // namespace cobra

#endif
