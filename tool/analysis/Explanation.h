// What lies behind a task's verdict, in a form that outlives its traces.
#ifndef COBRA_ANALYSIS_EXPLANATION_H
#define COBRA_ANALYSIS_EXPLANATION_H

#include "analysis/checks/Verdict.h"

namespace cobra {

struct FunctionFacts;
struct Judgement;

struct Explanation {
  struct Touch {
    bool IsWrite;
    std::string What; ///< in the user's names, like `a[i + 1]`
    Site Where;
    bool Conditional;
    bool Covered; ///< a read of what the task itself has written
    Protection Preserved;
    bool IsMeasured; ///< the fork tests that a section covers it
  };
  struct Apart {
    std::string Read, Written;
    OverlapTest Test;
  };

  /// The globals and members of `this` that it names, and that no clause does.
  std::vector<const clang::ValueDecl *> Uncaptured;
  std::vector<Touch> Touches; ///< of memory that is not the task's own
  std::vector<Apart> Assumed;
  /// The functions that were taken at their word.
  std::vector<const clang::FunctionDecl *> Trusted;
  /// All that speaks against running it again, whatever its clauses say.
  std::vector<Problem> Obstacles;
};

Explanation explainTask(const FunctionFacts &Facts, const TaskShape &Fork,
                        const Judgement &Judged);

} // namespace cobra

#endif
