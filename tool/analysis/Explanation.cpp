// What lies behind a task's verdict, in a form that outlives its traces.
#include "analysis/Explanation.h"

#include "analysis/checks/Preservation.h"
#include "analysis/effects/Namer.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {

Explanation explainTask(const FunctionFacts &Facts, const TaskShape &Fork,
                        const Judgement &Judged) {
  const TaskEffects &Effects = Facts.Effects.OfTask[Fork];
  Explanation Result;
  llvm::SetVector<const ValueDecl *> Uncaptured;
  for (const Use *Each : Facts.Uses.InTask[Fork])
    if (const ValueDecl *Variable = Each->Variable;
        Each->Kind != UseKind::None && !Variable->isImplicit() &&
        !Facts.Variables[Fork].capture(Variable) &&
        !Facts.Function.belongsTo(Variable, Fork))
      Uncaptured.insert(Variable);
  Result.Uncaptured.assign(Uncaptured.begin(), Uncaptured.end());

  Facts.world().Budget = CheckBudget;
  Namer Names(Facts.world(), Fork, Effects);
  for (const Access &Each : Effects.Body.Accesses)
    Result.Touches.push_back(
        {Each.IsWrite, Names.bytesOf(Each), Each.From.site(),
         Effects.isConditional(Each), Each.Covered,
         Each.IsWrite ? coverageOf(Facts.world(), Effects, Each).Level
                      : Protection::None,
         Judged.Measured.contains(&Each)});
  for (const AssumedApart &Each : Judged.Apart)
    Result.Assumed.push_back(
        {Names.nameOf(Each.Read), Names.nameOf(Each.Written), Each.Test});
  Result.Trusted.assign(Effects.Body.Trusted.begin(),
                        Effects.Body.Trusted.end());
  Result.Obstacles = Judged.Obstacles;
  return Result;
}

} // namespace cobra
