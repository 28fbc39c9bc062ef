// Runs a function that forks, traces each task that it comes to, and notes what
// else touches the memory of the tasks that are running.
#include "analysis/effects/Effects.h"

#include "analysis/effects/TaskTracer.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Of the running tasks' accesses, only the latest are kept.
constexpr size_t MostPending = 64;

class FunctionWalker : public Observer {
public:
  FunctionWalker(const Structure &Function,
                 const PerTask<TaskVariables> &Variables, CallGraph &Calls)
      : Function(Function), Variables(Variables),
        Found{std::make_unique<Universe>(),
              PerTask<TaskEffects>(Function.Tasks.size())},
        Shared{Function.Directives, Calls, *Found.World} {
    for (const TaskShape &Fork : Function.Tasks) {
      Shared.TaskOfBody[Fork.Body] = &Fork;
      if (Fork.isLoop())
        Shared.TaskOfLoop[Fork.Loops.front().Loop] = &Fork;
    }
  }

  FunctionEffects run() {
    Universe &World = *Found.World;
    World.Budget = FunctionBudget;
    Interpreter Run(Shared, Function.Function);
    Run.watch(*Function.Body, *this);
    // A missed jump may lead back to any of the forks.
    if (Run.hasMissedJump())
      Reached.clear();
    // Nothing is known at those, nor at forks beyond the budget or in code that
    // never runs.
    Alone = true;
    for (const TaskShape &Fork : Function.Tasks) {
      for (bool WithLoops : {Fork.isLoop(), false})
        if (!Reached.contains(&Fork)) {
          World.Budget = FunctionBudget;
          Interpreter(Shared, Function.Function)
              .watchAlone(Fork, WithLoops, *this);
        }
      assert(Reached.contains(&Fork) &&
             "an empty trace would pass every check");
    }
    World.Budget = INT64_MAX;
    return std::move(Found);
  }

  void reachTask(const TaskShape &Fork, Interpreter &Before) override {
    llvm::SaveAndRestore Budget(Found.World->Budget, TaskBudget);
    Reached.insert(&Fork);
    Found.OfTask[Fork] =
        traceTask(Function, Fork, Variables[Fork], Shared, Before);
    if (Alone) { // the rest of its statement does not matter
      Before.state().Dead = true;
      return;
    }
    Found.World->Budget = CheckBudget;
    std::vector<PendingAccess> Footprint = footprintOf(Fork);
    for (const PendingAccess &Each : Footprint)
      noteEncounter(Each, Before.state());
    if (Fork.isLoop())
      return;
    auto &Pending = Before.state().Pending;
    for (PendingAccess &Each : Footprint)
      Pending.push_back(std::make_shared<PendingAccess>(std::move(Each)));
    if (Pending.size() > MostPending)
      Pending.erase(Pending.begin(), Pending.end() - MostPending);
  }

  void touch(const Access &Each, const State &Now) override {
    if (!comesAfterImpliedJoin(Each.From.site()))
      noteEncounter({nullptr, Each.IsWrite, Each.Address, Each.Size, Each.From},
                    Now);
  }

  void leave(const CompoundStmt &Block, ArrayRef<const Region *> Locals,
             const State &Now) override {
    for (const auto &Each : Now.Pending)
      if (const Region *In = Each->Start.In;
          In->IsLiteral && &Block != Each->Owner->Forker->Body &&
          llvm::is_contained(Locals, In))
        Found.DyingLiterals.push_back({Each->Owner, Each->From, &Block});
  }

private:
  /// What the task certainly touches, as far as that is one block each time.
  /// Nothing if it takes a lock, as its accesses may then be in order.
  std::vector<PendingAccess> footprintOf(const TaskShape &Fork) const {
    const TaskEffects &Effects = Found.OfTask[Fork];
    // What a copy constructor copies, and what it shares, is not followed.
    auto IsDeepCopy = [&](const Capture &Each) {
      return Each.How == Sharing::FirstPrivate &&
             !Each.Variable->getType()
                  .getNonReferenceType()
                  .isTriviallyCopyableType(Function.Context);
    };
    std::vector<PendingAccess> Result;
    if (Effects.Body.takesLock() ||
        llvm::any_of(Variables[Fork].Captures, IsDeepCopy))
      return Result;
    for (const Access &Each : Effects.Body.Accesses) {
      if (Each.CallGroup || Effects.isConditional(Each) ||
          Result.size() == MostPending)
        continue;
      auto Hull = hullOf(*Found.World, Each);
      bool HasNoGaps =
          !Each.Loop ||
          (!Each.Loop->Outer &&
           Each.Address.Offset.coefficientOf(Each.Loop->Counter) == Each.Size);
      if (Hull && HasNoGaps)
        Result.push_back({&Fork,
                          Each.IsWrite,
                          {Each.Address.In, Hull->first},
                          Hull->second - Hull->first,
                          Each.From});
    }
    return Result;
  }

  /// A return or the like joins first, and so does the end of a scope, before
  /// its destructors.
  bool comesAfterImpliedJoin(const Site &Where) const {
    return Function.Around
               .lookup(Where.Calls.empty() ? Where.At : Where.Calls.front())
               .Joining ||
           Function.Around.lookup(Where.Statement).Joining ||
           (!Where.Callees.empty() &&
            isa<CXXDestructorDecl>(Where.Callees.front()));
  }

  void noteEncounter(const PendingAccess &Later, const State &Now) {
    Encounter New{Later, {}, Now.Facts};
    llvm::copy_if(
        Now.Pending, std::back_inserter(New.Earlier),
        [&](const auto &Each) { return Each->Start.In == Later.Start.In; });
    if (llvm::any_of(New.Earlier, [&](const auto &Each) {
          return Each->IsWrite || Later.IsWrite;
        }))
      Found.Encounters.push_back(std::move(New));
  }

  const Structure &Function;
  const PerTask<TaskVariables> &Variables;
  FunctionEffects Found;
  Session Shared;
  llvm::DenseSet<const TaskShape *> Reached;
  bool Alone = false; ///< each task is now traced by itself
};

} // namespace

bool TaskEffects::isSameInEveryIteration(Universe &World,
                                         const Access &Each) const {
  if (Loops.empty() || Each.Address.In == World.Anywhere ||
      Each.Address.In->Born >= Loops.front()->Begin)
    return false;
  auto Hull = hullOf(World, Each);
  return Hull && World.born(Hull->first) < Loops.front()->Begin;
}

FunctionEffects findEffects(const Structure &Function,
                            const PerTask<TaskVariables> &Variables,
                            CallGraph &Calls) {
  return FunctionWalker(Function, Variables, Calls).run();
}

CalleeEffects findCalleeEffects(const FunctionDecl &Function,
                                const DirectiveIndex &Directives) {
  CalleeEffects Found{std::make_unique<Universe>()};
  CallGraph Calls(Function.getASTContext());
  Session Shared{Directives, Calls, *Found.World};
  Found.World->Budget = TaskBudget;
  Interpreter Run(Shared, Function);
  Run.runAlone(Found.Body, Run.parameters());
  Found.IsOverBudget = Found.World->Budget <= 0;
  Found.World->Budget = CheckBudget;
  return Found;
}

} // namespace cobra::effects
