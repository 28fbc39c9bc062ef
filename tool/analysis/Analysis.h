// What the analysis knows about the forks of a translation unit. The lint and
// the rewriter read the same facts, so a warning and the generated code cannot
// disagree.
#ifndef COBRA_ANALYSIS_ANALYSIS_H
#define COBRA_ANALYSIS_ANALYSIS_H

#include "analysis/Explanation.h"
#include "analysis/sharing/Continuations.h"

namespace cobra {

/// A fork, with all that the rewriter needs to know of it. A fork in a template
/// has one for each instantiation.
struct Task {
  const TaskShape &Shape;
  TaskVariables Variables;
  Handover Results;
  /// On some path, only the end of its scope joins it.
  bool RunsToEnd;

  Verdict Outcome;
  OverlapCheck Overlap;
  std::vector<SavePoints> Saves; ///< by TaskShape::Preserved

  bool MayThrow;
  bool ForkerMayThrow; ///< its scope, or a task of that scope
  bool MayFail;        ///< it reaches cobra_fail
  /// Rough nanoseconds, if no data can make it take long.
  std::optional<unsigned> Cost;

  std::optional<Explanation> Explained; ///< if that was asked for
};

struct Analysis {
  /// What all the shapes, scopes and join points belong to.
  std::vector<std::unique_ptr<const Structure>> Functions;
  std::deque<Task> Tasks; ///< a task comes before those inside it
  std::vector<Join> Joins;
  std::vector<Problem> Problems;
  /// A function that forks has divergent code in its own text.
  bool ForksInDivergentCode = false;
};

struct AnalysisOptions {
  /// Code where the real compiler's preprocessor takes another branch than
  /// Clang's.
  llvm::ArrayRef<clang::SourceRange> Divergent = {};
  /// Picks the tasks that get an Explanation.
  llvm::function_ref<bool(const TaskShape &)> Explains = {};
};

/// Misuse is reported as an error, and then the result lacks some functions.
Analysis analyse(clang::ASTContext &Context, const DirectiveIndex &Directives,
                 const AnalysisOptions &Options = {});

/// What is wrong with calling `Function` idempotent.
std::vector<Problem> analyseCallee(const clang::FunctionDecl &Function,
                                   const DirectiveIndex &Directives);

} // namespace cobra

#endif
