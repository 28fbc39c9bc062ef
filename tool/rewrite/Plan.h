// What is to be generated. A template has one text for all its instantiations,
// so their facts are merged here.
#ifndef COBRA_REWRITE_PLAN_H
#define COBRA_REWRITE_PLAN_H

#include "analysis/Analysis.h"
#include "rewrite/CDeclarations.h"
#include "rewrite/Editor.h"

#include "llvm/ADT/MapVector.h"

#include <set>

namespace clang {
class ASTContext;
} // namespace clang

namespace cobra {

struct ScopePlan;

struct ForkPlan {
  unsigned Number;
  std::vector<const Task *> Instances;
  ScopePlan *Forker = nullptr;
  TokenRange Whole = {}; ///< with the directive, and the loop hints before it
  TokenRange Body = {};
  /// What follows, up to a `return`, if it is short and has no branch. A real
  /// fork gets its own copy, so that the common path has no join left in it.
  std::optional<TokenRange> Tail = {};

  References InBody = {};
  std::vector<Capture> Captures = {}; ///< of all instantiations
  Verdict Outcome = Verdict::Idempotent;
  bool MayThrow = false, MayFail = false, FoldsAtJoin = false;
  std::optional<unsigned> Cost = 0;
  /// The type of the variable that stands in for the result; empty if none
  /// does.
  std::string ResultType = {};

  const Task &first() const { return *Instances.front(); }
  /// The instantiations have one text, so the first stands for all.
  const TaskShape &shape() const { return first().Shape; }
  const Directive &source() const { return *shape().Source; }
  /// As the first instantiation gets the variable.
  const Capture *capture(const clang::ValueDecl *Variable) const {
    return first().Variables.capture(Variable);
  }
  std::string name(llvm::StringRef What) const {
    return "_cobra_" + What.str() + std::to_string(Number);
  }
};

struct ScopePlan {
  unsigned Number;
  const Scope *First;
  TokenRange Body;
  std::vector<const ForkPlan *> Forks = {};
  bool MayThrow = false;
  llvm::MapVector<SourceLocation, const clang::Stmt *> Guarded = {};

  std::string frame() const { return "_cobra_frame" + std::to_string(Number); }
};

struct JoinPlan {
  const JoinPoint *First;
  llvm::SmallVector<const ScopePlan *, 1> Scopes; ///< outermost first
  /// For each of them: the try statement that an exception must get past, if
  /// any.
  llvm::SmallVector<std::optional<TokenRange>, 1> Tries = {};
  std::vector<const ForkPlan *> Pending = {};
};

struct Plan {
  Plan(const Analysis &Facts, const Editor &Edit,
       const clang::ASTContext &Context);
  Plan(const Plan &) = delete;

  std::deque<ForkPlan> Forks;   ///< outer ones first
  std::deque<ScopePlan> Scopes; ///< only those that fork
  llvm::MapVector<std::pair<SourceLocation, unsigned>, JoinPlan> Joins;
  std::set<TokenRange> Tries; ///< all that the joins name
  llvm::DenseMap<const Directive *, ForkPlan *> ForkOf;
};

/// Whether a pragma is about the loop that follows it.
bool isLoopHint(const Pragma &Other);

} // namespace cobra

#endif
