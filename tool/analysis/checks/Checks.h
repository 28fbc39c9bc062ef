// The last stage: from the facts about a function to verdicts and problems.
// Each check has a file. They only read the facts, though the prover adds
// symbols.
#ifndef COBRA_ANALYSIS_CHECKS_CHECKS_H
#define COBRA_ANALYSIS_CHECKS_CHECKS_H

#include "analysis/checks/Verdict.h"
#include "analysis/effects/FunctionFacts.h"

namespace cobra {

/// Two regions that a verdict takes to be apart.
struct AssumedApart {
  const effects::Region *Read, *Written;
  OverlapTest Test;
};

struct Judgement {
  Verdict Outcome = Verdict::NotShown;
  /// All that speaks against running the task again, whatever its clauses say.
  std::vector<Problem> Obstacles = {};
  /// Those of them that the user should hear of.
  std::vector<Problem> Problems = {};
  /// Its trace is whole, and was short enough for every pair to be compared.
  bool IsComplete = false;
  OverlapCheck Overlap = {};
  std::vector<AssumedApart> Apart = {};
  /// The accesses of which that check tests that a section covers them.
  llvm::DenseSet<const effects::Access *> Measured{};
  std::vector<SavePoints> Saves = {}; ///< by TaskShape::Preserved
};

// Idempotence.cpp
/// `Divergence` is where the task reaches code that the real compiler sees
/// otherwise than Clang, if it does.
Judgement checkIdempotence(const FunctionFacts &Facts, const TaskShape &Fork,
                           SourceLocation Divergence);

// Races.cpp
std::vector<Problem> checkRaces(const FunctionFacts &Facts,
                                const PerTask<Judgement> &Judged,
                                const PerTask<CallGraph::Summary> &Reached);

// Reductions.cpp
std::vector<Problem> checkReductions(const FunctionFacts &Facts);

// Lifetimes.cpp
std::vector<Problem> checkLifetimes(const FunctionFacts &Facts);

// Moves.cpp
/// Whether a statement moves a container, and so does not touch its elements.
bool movesElements(const clang::Stmt *Statement);
/// Whether the elements of a local container, or of those inside it, have gone
/// to an owner that outlives the task by the time that the local dies.
bool areElementsMovedOut(const FunctionFacts &Facts, const TaskShape &Fork,
                         const clang::ValueDecl &Local);

// Countability.cpp. A loop that cannot be counted is misuse, and so an error.
/// By the text alone, so that no later stage meets such a loop.
void checkLoopHeaders(const Structure &Function, const UseList &Uses,
                      const TaskShape &Fork);
/// By what the loop does through pointers and calls.
void checkLoopEffects(const FunctionFacts &Facts, const TaskShape &Fork);
/// Whether it is a map's `m[k]` that the loop's header has evaluated before,
/// and that therefore adds nothing.
bool isLookupOfBound(const effects::Origin &From, const TaskShape &Fork);
/// The plain forks that stand before a loop, and so count nothing.
std::vector<Problem> checkSerialLoops(const Structure &Function);

// Contracts.cpp
/// What is wrong with calling `Function` idempotent.
std::vector<Problem> checkContract(const clang::FunctionDecl &Function,
                                   const effects::CalleeEffects &Effects);

} // namespace cobra

#endif
