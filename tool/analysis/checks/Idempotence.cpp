// Whether a task can run again: it meets no hazard, and overwrites nothing that
// it has read and has not preserved.
#include "analysis/checks/Checks.h"
#include "analysis/checks/OverlapCheck.h"
#include "analysis/checks/ProblemList.h"
#include "analysis/checks/cures/Cures.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

/// Whether some byte of an access is certainly outside a section.
bool exceeds(Universe &World, const TaskEffects &Task, const Access &Each,
             const PreservedRange &Section) {
  auto Hull = hullOf(World, Each);
  if (!Hull || Each.CallGroup || Each.Address.In != Section.Start.In ||
      (Each.Loop && Task.isConditional(Each)))
    return false;
  Prover Path(World, Each.Facts);
  return Path.isNonNegative(Section.Start.Offset - Hull->first - 1) ||
         Path.isNonNegative(Hull->second - Section.Start.Offset - Section.Size -
                            1);
}

class IdempotenceChecker {
public:
  IdempotenceChecker(const FunctionFacts &Facts, const TaskShape &Fork)
      : Facts(Facts), Function(Facts.Function), World(Facts.world()),
        Fork(Fork), Effects(Facts.Effects.OfTask[Fork]), Found(&Fork) {}

  Judgement run(SourceLocation Divergence) {
    Judgement Result;
    Found.addIncidents(Effects.Body);
    Result.IsComplete =
        !Effects.Incomplete &&
        findConflicts(World, Effects.Body.Accesses,
                      [&](Conflict Each) { return report(Each); });
    if (!Result.IsComplete)
      Found.add(Effects.Incomplete.value_or(Hazard::OverBudget),
                {Fork.Body, nullptr, Fork.Body});
    // These two are worth a word only if nothing else is wrong.
    if (Found.All.empty() && Effects.StartsBlind)
      addDoubt(Hazard::OverBudget, *Fork.Body);
    if (Found.All.empty() && Divergence.isValid())
      addDoubt(Hazard::DivergentCode, *Fork.Statement).Loc = Divergence;
    Result.Obstacles = std::move(Found.All);

    if (Fork.has(ClauseKind::Once)) {
      Result.Outcome = Verdict::Once;
    } else if (Fork.has(ClauseKind::Idempotent)) {
      Result.Outcome = Verdict::Idempotent;
    } else if (Result.Obstacles.empty()) {
      Result.Outcome = Verdict::Idempotent;
      std::tie(Result.Overlap, Result.Apart) = buildOverlapCheck(
          Function.Context, World, Effects, exposedAccesses());
    } else {
      llvm::copy_if(
          Result.Obstacles, std::back_inserter(Result.Problems),
          [&](const Problem &Each) { return !isInInnerOnceTask(Each); });
    }
    return Result;
  }

private:
  bool isPreserved(const Access &Each) const {
    return protectionOf(World, Effects, Each) >= Protection::Assumed;
  }

  Problem &addDoubt(Hazard What, const Stmt &At) {
    return *Found.add(What, {Function.statementOf(&At), nullptr, &At});
  }

  /// Returns whether the conflict matters, and so settles its write.
  bool report(Conflict Each) {
    const Access &Read = *Each.Read, &Write = *Each.Write;
    Protection OfWrite = protectionOf(World, Effects, Write);
    // It is enough that the bytes which were read are put back.
    if (OfWrite >= Protection::Assumed ||
        (Read.Address.In == Write.Address.In && isPreserved(Read)))
      return false;
    const Stmt *Update = updateOf(Write.Address, Write.From);
    Problem *New =
        Found.add(OfWrite == Protection::TooSmall ? ProblemKind::SmallSection
                                                  : ProblemKind::Overwrite,
                  Write.From, subjectOf(Write, Function.Context));
    if (!New) {
      // One clause would not mend a statement that has two such updates.
      if (Update != LastUpdate)
        Found.All.back().Cure.clear();
      return true;
    }
    New->Other = Read.From.site();
    New->ReadIsAssumed = Read.Address.In == World.AnyGlobal;
    LastUpdate = Update;
    if (Update && OfWrite != Protection::TooSmall)
      New->Cure = cureFor(*Update, Read, Write);
    return true;
  }

  std::string cureFor(const Stmt &Update, const Access &Read,
                      const Access &Write) const {
    const TaskVariables &Variables = Facts.Variables[Fork];
    std::string Reduction =
        reductionFor(Function, Facts.Uses, Fork, Variables, Update);
    // `preserve` cannot mend a race. And it always reads its object, which is
    // safe only if the task always touches that too.
    if (!Reduction.empty() || Effects.isSameInEveryIteration(World, Write) ||
        (Effects.isConditional(Write) && Effects.isConditional(Read)))
      return Reduction;
    return preserveFor(Function, Fork, Variables, Update);
  }

  /// The problem that it forks a `once` task stands for all in that task.
  bool isInInnerOnceTask(const Problem &Each) const {
    for (const TaskShape *In = Function.taskAt(Each.Here.Statement);
         In && In != &Fork && Fork.encloses(In); In = In->Parent)
      if (In->has(ClauseKind::Once))
        return true;
    return false;
  }

  /// The reads of what was there before the task, and the writes that a restart
  /// would not undo.
  SmallVector<const Access *> exposedAccesses() const {
    SmallVector<const Access *> Exposed;
    for (const Access &Each : Effects.Body.Accesses)
      if (Each.IsWrite ? !isPreserved(Each) : !Each.Covered)
        Exposed.push_back(&Each);
    return Exposed;
  }

  const FunctionFacts &Facts;
  const Structure &Function;
  Universe &World;
  const TaskShape &Fork;
  const TaskEffects &Effects;
  ProblemList Found;
  const Stmt *LastUpdate = nullptr; ///< of the last overwrite found
};

} // namespace

Protection protectionOf(Universe &World, const TaskEffects &Task,
                        const Access &Each) {
  Protection Best = Protection::None;
  for (const PreservedRange &Item : Task.Preserved) {
    Prover Path(World, Each.Facts);
    if (Each.Address.In == Item.Start.In &&
        Path.isWithin(Each.Address.Offset, Each.Size, Item.Start.Offset,
                      Item.Size))
      return Protection::Shown;
    auto IsSameArray = [&](const Alternative &Place) {
      return Place.Target.In != World.Anywhere &&
             llvm::any_of(
                 World.expand(Item.Start), [&](const Alternative &Start) {
                   return Path.mayAlias(Place.Target.In, Start.Target.In);
                 });
    };
    if (Item.IsSection && llvm::all_of(World.expand(Each.Address), IsSameArray))
      Best = std::max(Best, exceeds(World, Task, Each, Item)
                                ? Protection::TooSmall
                                : Protection::Assumed);
  }
  return Best;
}

Judgement checkIdempotence(const FunctionFacts &Facts, const TaskShape &Fork,
                           SourceLocation Divergence) {
  return IdempotenceChecker(Facts, Fork).run(Divergence);
}

} // namespace cobra
