// Whether a task can run again: it meets no hazard, and overwrites nothing that
// it has read and has not preserved.
#include "analysis/checks/Checks.h"
#include "analysis/checks/OverlapCheck.h"
#include "analysis/checks/Preservation.h"
#include "analysis/checks/ProblemList.h"
#include "analysis/checks/cures/Cures.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

struct Cure {
  std::string Text;
  bool Preserves = false;
};

struct Overwrite {
  const Access *Write;
  Cure Offered;
  size_t Problem; ///< its index; SIZE_MAX if its statement has one already
};

class IdempotenceChecker {
public:
  IdempotenceChecker(const FunctionFacts &Facts, const TaskShape &Fork)
      : Facts(Facts), Function(Facts.Function), World(Facts.world()),
        Fork(Fork), Effects(Facts.Effects.OfTask[Fork]), Found(&Fork) {}

  Judgement run(SourceLocation Divergence) {
    findOverwrites();
    findDoubts(Divergence);
    if (Found.All.empty() && !Fork.has(ClauseKind::Once) &&
        !Fork.has(ClauseKind::Idempotent))
      testAssumptions();
    World.Budget = CheckBudget;
    Result.Obstacles = std::move(Found.All);

    if (Fork.has(ClauseKind::Once)) {
      Result.Outcome = Verdict::Once;
    } else if (Fork.has(ClauseKind::Idempotent) || Result.Obstacles.empty()) {
      Result.Outcome = Verdict::Idempotent;
    } else {
      llvm::copy_if(
          Result.Obstacles, std::back_inserter(Result.Problems),
          [&](const Problem &Each) { return !isInInnerOnceTask(Each); });
    }
    return std::move(Result);
  }

private:
  void findOverwrites() {
    World.Budget = CheckBudget;
    Found.addIncidents(Effects.Body);
    Result.IsComplete =
        !Effects.Incomplete &&
        findConflicts(World, Effects.Body.Accesses,
                      [&](Conflict Each) { return report(Each); });
    if (!Result.IsComplete)
      Found.add(Effects.Incomplete.value_or(Hazard::OverBudget),
                {Fork.Body, nullptr, Fork.Body});
    withdrawUnprovedCures();
  }

  /// These are worth a word only if nothing else is wrong.
  void findDoubts(SourceLocation Divergence) {
    World.Budget = CheckBudget;
    for (size_t Item = 0; Item < Effects.Preserved.size(); ++Item) {
      const Stmt *Unsafe = nullptr;
      Result.Saves.push_back(findSavePoints(Facts, Fork, Item, Unsafe));
      if (Unsafe && Found.All.empty())
        addDoubt(Hazard::UnsafeToPreserve, *Unsafe);
    }
    for (const Access &Each : Effects.Body.Accesses)
      for (const Alternative &Place : World.expand(Each.Address))
        if (Each.IsWrite && Place.Target.In == World.Anywhere &&
            Found.All.empty())
          Found.add(Hazard::UntracedPointer, Each.From);
    if (Found.All.empty() && Divergence.isValid())
      addDoubt(Hazard::DivergentCode, *Fork.Statement).Loc = Divergence;
  }

  void testAssumptions() {
    Judgement Tested = Result;
    Tested.Overlap.MayBeOrdered =
        Fork.has(ClauseKind::If) && mayCarryDependence();
    // A section may also excuse a write to what is read under another name.
    for (const Access &Each : Effects.Body.Accesses)
      if (Each.IsWrite &&
          coverageOf(World, Effects, Each).Level == Protection::Assumed)
        Relied.insert(&Each);
    buildOverlapCheck(Facts, Fork, Relied.getArrayRef(), Tested);
    // Half a check would pass what the whole one stops.
    if (World.Budget > 0)
      Result = std::move(Tested);
    else
      addDoubt(Hazard::OverBudget, *Fork.Body);
  }

  bool mayCarryDependence() const {
    for (const LoopRun *Loop : Effects.Loops)
      for (const Access &Write : Effects.Body.Accesses)
        for (const Access &Read : Effects.Body.Accesses)
          if (Write.IsWrite && !Read.IsWrite && !Read.Covered &&
              World.spend(1) &&
              mayMeetAcross(World, *Loop, Effects.End, Write, Read))
            return true;
    return false;
  }

  Problem &addDoubt(Hazard What, const Stmt &At) {
    return *Found.add(What, {Function.statementOf(&At), nullptr, &At});
  }

  /// Returns whether the conflict matters, and so settles its write.
  bool report(Conflict Each) {
    const Access &Read = *Each.Read, &Write = *Each.Write;
    Protection OfWrite = coverageOf(World, Effects, Write).Level;
    // It is enough that the bytes which were read are put back.
    Protection OfRead =
        OfWrite == Protection::Shown || Read.Address.In != Write.Address.In
            ? Protection::None
            : coverageOf(World, Effects, Read).Level;
    if (std::max(OfWrite, OfRead) == Protection::Assumed)
      Relied.insert(OfWrite == Protection::Assumed ? &Write : &Read);
    if (std::max(OfWrite, OfRead) >= Protection::Assumed)
      return false;

    const Stmt *Update = updateOf(Write.Address, Write.From);
    Cure Offered = Update && OfWrite != Protection::TooSmall
                       ? cureFor(*Update, Read, Write)
                       : Cure{};
    Problem *New =
        Found.add(OfWrite == Protection::TooSmall ? ProblemKind::SmallSection
                                                  : ProblemKind::Overwrite,
                  Write.From, subjectOf(Write, Function.Context));
    Overwrites.push_back(
        {&Write, Offered, New ? Found.All.size() - 1 : SIZE_MAX});
    if (New) {
      New->Other = Read.From.site();
      New->ReadIsAssumed = Read.Address.In == World.AnyGlobal;
      New->Cure = Offered.Text;
    }
    return true;
  }

  Cure cureFor(const Stmt &Update, const Access &Read,
               const Access &Write) const {
    std::string Reduction = reductionFor(Facts, Fork, Update, Write);
    if (!Reduction.empty() || (Write.isConditional() && Read.isConditional()))
      return {Reduction};
    return {preserveFor(Facts, Fork, Update, Write), /*Preserves=*/true};
  }

  /// `preserve` is offered only if the clauses, between them, mend every
  /// overwrite.
  void withdrawUnprovedCures() {
    auto IsMended = [&](const Overwrite &Each) {
      return !Each.Offered.Text.empty() ||
             llvm::any_of(Overwrites, [&](const Overwrite &Other) {
               return Other.Offered.Preserves && !Other.Offered.Text.empty() &&
                      isWithinCure(World, *Each.Write, *Other.Write);
             });
    };
    if (Result.IsComplete && llvm::all_of(Overwrites, IsMended))
      return;
    for (const Overwrite &Each : Overwrites)
      if (Each.Offered.Preserves && Each.Problem != SIZE_MAX)
        Found.All[Each.Problem].Cure.clear();
  }

  /// The problem that it forks a `once` task stands for all in that task.
  bool isInInnerOnceTask(const Problem &Each) const {
    for (const TaskShape *In = Function.taskAt(Each.Here.Statement);
         In && In != &Fork && Fork.encloses(In); In = In->Parent)
      if (In->has(ClauseKind::Once))
        return true;
    return false;
  }

  const FunctionFacts &Facts;
  const Structure &Function;
  Universe &World;
  const TaskShape &Fork;
  const TaskEffects &Effects;
  ProblemList Found;
  Judgement Result;
  std::vector<Overwrite> Overwrites;
  /// The accesses that a section is only assumed to cover.
  llvm::SetVector<const Access *> Relied;
};

} // namespace

Judgement checkIdempotence(const FunctionFacts &Facts, const TaskShape &Fork,
                           SourceLocation Divergence) {
  return IdempotenceChecker(Facts, Fork).run(Divergence);
}

} // namespace cobra
