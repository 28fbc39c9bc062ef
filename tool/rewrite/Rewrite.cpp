// Makes all the edits of a translation unit, from the inside out.
#include "rewrite/Rewrite.h"

#include "rewrite/Restarts.h"

#include "clang/AST/DeclCXX.h"
#include "clang/AST/Stmt.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace cobra {
namespace {

struct Step {
  unsigned Size; ///< in tokens
  std::function<void()> Make;
};

TokenRange rangeOf(const JoinPlan &Join, const Editor &Edit) {
  const JoinPoint &First = *Join.First;
  if (First.Kind == JoinPoint::Explicit)
    return {First.Source->TokenIndex, First.Source->TokenIndex};
  return First.Kind == JoinPoint::BeforeStatement
             ? Edit.rangeOfStatement(*First.Where)
             : Edit.rangeOf(First.Where->getSourceRange());
}

/// Whether it is a lambda in a default member initializer or argument, where
/// GCC cannot parse a pragma.
bool isParsedLate(const FunctionDecl &Function) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  return Method && Method->getParent()->isLambda() &&
         Method->getParent()->getDeclContext()->isRecord();
}

void dropGeneratedPragmas(Editor &Edit, const FunctionDecl &Function) {
  Edit.wrap(Edit.rangeOfStatement(*Function.getBody()),
            "\n#pragma push_macro(\"COBRA_PRAGMA\")\n#ifndef __clang__\n"
            "#undef COBRA_PRAGMA\n#define COBRA_PRAGMA(text)\n#endif\n",
            "\n#pragma pop_macro(\"COBRA_PRAGMA\")\n");
}

} // namespace

RewrittenFiles rewrite(ASTContext &Context, Preprocessor &PP,
                       const SourceRecord &Record, const Analysis &Facts) {
  Editor Edit(PP, Record);
  Plan Planned(Facts, Edit, Context);
  Lowering State{Context, PP, Record, Edit, Planned};
  if (!State.isCXX())
    renameSharedVariables(State);
  respellNames(State);

  llvm::SetVector<const FunctionDecl *> Forking;
  for (const ForkPlan &Each : Planned.Forks)
    Forking.insert(Each.shape().Function);
  for (const FunctionDecl *Each : Forking)
    Edit.fixCounters(Edit.rangeOfStatement(*Each->getBody()));

  // Some forks generate no code: those of a template that is never
  // instantiated, for one.
  for (const Directive &Each : Record.Directives)
    if (!Planned.ForkOf.contains(&Each))
      Edit.replace({Each.TokenIndex, Each.TokenIndex}, "");

  // Of two steps with one range, the earlier here is the inner.
  std::vector<Step> Steps;
  for (const ScopePlan &Each : Planned.Scopes)
    Steps.push_back({1, [&] { lowerScopeInside(State, Each); }});
  for (const JoinPlan &Each : llvm::make_second_range(Planned.Joins))
    Steps.push_back(
        {rangeOf(Each, Edit).size(), [&] { lowerJoin(State, Each); }});
  for (const TokenRange &Each : Planned.Tries)
    Steps.push_back({Each.size(), [&] { lowerTry(State, Each); }});
  for (const ForkPlan &Each : Planned.Forks)
    Steps.push_back({Each.Whole.size() + (Each.Tail ? Each.Tail->size() : 0),
                     [&] { lowerFork(State, Each); }});
  for (const ForkPlan &Each : Planned.Forks)
    for (const LateSave &Save : findLateSaves(State, Each))
      Steps.push_back({Save.Statement.size(),
                       [&, Save] { lowerLateSave(State, Each, Save); }});
  for (const ScopePlan &Each : llvm::reverse(Planned.Scopes))
    Steps.push_back({Each.Body.size(), [&] { lowerScope(State, Each); }});
  llvm::stable_sort(
      Steps, [](const Step &A, const Step &B) { return A.Size < B.Size; });
  for (const Step &Each : Steps)
    Each.Make();

  for (const FunctionDecl *Each : Forking)
    if (!State.isCXX())
      placeOutlinedTasks(State, *Each);
    else if (isParsedLate(*Each))
      dropGeneratedPragmas(Edit, *Each);

  auto MayThrow = [](const auto &Each) { return Each.MayThrow; };
  return assemble(PP, Record, Edit.finish(),
                  llvm::any_of(Planned.Forks, MayThrow) ||
                      llvm::any_of(Planned.Scopes, MayThrow));
}

} // namespace cobra
