// Finds what makes a result depend on timing: races, thread-local variables,
// and locks that are held across a join. It reports only what it can point to,
// so finding nothing proves nothing.
//
// Two kinds of fact show a race. The flow graph is exact about the variables
// that the code names, on every path. The traces also see through pointers and
// calls, but of a running task they keep only the accesses that always happen.
#include "analysis/checks/Checks.h"
#include "analysis/checks/ProblemList.h"
#include "analysis/checks/cures/Cures.h"
#include "analysis/sharing/Shares.h"
#include "support/Syntax.h"

#include "clang/AST/StmtCXX.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

using TaskSet = llvm::DenseSet<const TaskShape *>;

/// Between the iterations of one forked loop.
class IterationRaces {
public:
  IterationRaces(const FunctionFacts &Facts, const TaskShape &Fork)
      : Facts(Facts), World(Facts.world()), Fork(Fork),
        Effects(Facts.Effects.OfTask[Fork]), Accesses(Effects.Body.Accesses) {}

  std::vector<Problem> find() const {
    ProblemList Found(&Fork);
    for (const Access &Each : Accesses) {
      if (!Each.IsWrite || !isRacingWrite(Each) ||
          isLookupOfBound(Each.From, Fork))
        continue;
      Problem *New = Found.add(ProblemKind::EveryIteration, Each.From,
                               subjectOf(Each, Facts.Function.Context));
      if (New && Each.Address.In->Kind == Region::Local)
        New->Variable = Each.Address.In->Decl;
      if (New && !Each.From.Call)
        New->Cure = reductionFor(Facts, Fork, *Each.From.At, Each);
    }
    return std::move(Found.All);
  }

private:
  /// A conditional write that nothing reads is let pass: it is a flag like
  /// `found = 1`.
  bool isRacingWrite(const Access &Write) const {
    if (!(Write.CallGroup ? isScratch(Write)
                          : Effects.isSameInEveryIteration(World, Write)))
      return false;
    if (!Effects.isConditional(Write))
      return true;
    bool IsRead =
        isScratch(Write) || llvm::any_of(Accesses, [&](const Access &Other) {
          return !Other.IsWrite && Other.Address == Write.Address;
        });
    return IsRead && !isForOneIteration(Write);
  }

  /// Whether a write starts at a fixed place in a local array of numbers, and
  /// the iteration then reads from that place.
  bool isScratch(const Access &Write) const {
    const Region &In = *Write.Address.In;
    if (In.Kind != Region::Local || In.Type.isNull() ||
        !In.Type->isArrayType() ||
        !Facts.Function.Context.getBaseElementType(In.Type)
             ->isArithmeticType() ||
        !Write.Address.Offset.isConstant())
      return false;
    return std::any_of(&Write, Accesses.end(), [&](const Access &Read) {
      if (Read.IsWrite || Read.CallGroup || Read.Address.In != &In)
        return false;
      auto Hull = hullOf(World, Read);
      return (Hull ? Hull->first : Read.Address.Offset) == Write.Address.Offset;
    });
  }

  /// As under `if (i == 0)`.
  bool isForOneIteration(const Access &Each) const {
    if (Effects.Loops.empty())
      return false;
    const LoopRun &Loop = *Effects.Loops.back();
    Prover Path(World, Each.Facts);
    for (const Fact *Known = Each.Facts; Known && Known != Effects.AtFork;
         Known = Known->Next)
      if (const Poly &Bound = Known->NonNegative;
          Bound.mentions(Loop.Counter) &&
          World.born(Bound.divide({{Loop.Counter}, 1}).second) < Loop.Begin &&
          Path.isNonNegative(-Bound))
        return true;
    return false;
  }

  const FunctionFacts &Facts;
  Universe &World;
  const TaskShape &Fork;
  const TaskEffects &Effects;
  ArrayRef<Access> Accesses;
};

/// Between a task and the code before its join, by their traces.
class MemoryRaces {
public:
  MemoryRaces(const FunctionFacts &Facts, const TaskSet &Locking)
      : Facts(Facts), Locking(Locking) {}

  std::vector<Problem> find() {
    for (const Encounter &Each : Facts.Effects.Encounters)
      if (!isSeenByName(Each) && !isOnlyMoved(Each.Later))
        for (const auto &Earlier : Each.Earlier)
          if ((Earlier->IsWrite || Each.Later.IsWrite) &&
              !Locking.contains(Earlier->Owner) &&
              !isJoinedBefore(*Earlier->Owner, Each.Later) &&
              certainlyOverlap(*Earlier, Each.Later, Each.Facts))
            report(*Earlier, Each.Later);
    return std::move(Found);
  }

private:
  static const ValueDecl *variableAt(const PendingAccess &Each) {
    return Each.Start.In->Kind == Region::Foreign ? nullptr
                                                  : Each.Start.In->Decl;
  }

  /// A scalar that both sides name is left to VariableRaces.
  static bool isSeenByName(const Encounter &Each) {
    const ValueDecl *Variable = variableAt(Each.Later);
    return Variable && Variable->getType()->isScalarType() &&
           !Each.Later.From.Call &&
           llvm::any_of(Each.Earlier, [](const auto &Earlier) {
             return !Earlier->From.Call;
           });
  }

  /// The traces have the library touch the elements of any container that it
  /// is given.
  static bool isOnlyMoved(const PendingAccess &Each) {
    Site Where = Each.From.site();
    return !Each.Owner && !variableAt(Each) &&
           movesElements(Where.Calls.empty() ? Where.At : Where.Calls.front());
  }

  /// The traces do not know of the join on a way that the fork rules out.
  bool isJoinedBefore(const TaskShape &Fork, const PendingAccess &Later) const {
    const Continuation &UntilJoin = Facts.UntilJoin.OfTask[Fork];
    return UntilJoin.IsJoinedByCondition &&
           !UntilJoin.Statements.contains(Later.Owner
                                              ? Later.Owner->Marker->getCond()
                                              : Later.From.Statement);
  }

  bool certainlyOverlap(const PendingAccess &One, const PendingAccess &Other,
                        const Fact *Known) const {
    assert(One.Start.In == Other.Start.In && "an encounter is in one region");
    Prover Path(Facts.world(), Known);
    return One.Start == Other.Start ||
           Path.isWithin(Other.Start.Offset, 1, One.Start.Offset, One.Size) ||
           Path.isWithin(One.Start.Offset, 1, Other.Start.Offset, Other.Size);
  }

  void report(const PendingAccess &Earlier, const PendingAccess &Later) {
    Problem New{Earlier.IsWrite ? ProblemKind::UsedBeforeJoin
                                : ProblemKind::ChangedBeforeJoin,
                Earlier.Owner, Later.From.site(), Earlier.From.site(),
                subjectOf(Later.Start,
                          Earlier.IsWrite ? Earlier.From : Later.From,
                          Facts.Function.Context)};
    if (Earlier.Owner == Later.Owner && Earlier.IsWrite && Later.IsWrite) {
      New.Kind = ProblemKind::EveryIteration;
      New.Variable = variableAt(Later);
      WrittenByAll.insert({Later.Owner, Later.Start.In});
    } else if (WrittenByAll.contains({Later.Owner, Later.Start.In})) {
      return;
    }
    if (Reported.insert(Later.From.Statement).second)
      Found.push_back(std::move(New));
  }

  const FunctionFacts &Facts;
  const TaskSet &Locking;
  std::vector<Problem> Found;
  llvm::DenseSet<const Stmt *> Reported;
  /// What all the tasks of a fork write, so that their reads need no report.
  llvm::DenseSet<std::pair<const TaskShape *, const Region *>> WrittenByAll;
};

/// Between a task and the code before its join, by the variables that they
/// name.
class VariableRaces {
public:
  VariableRaces(const FunctionFacts &Facts, const TaskShape &Fork,
                bool TakesLock)
      : Facts(Facts), Function(Facts.Function), Fork(Fork),
        Variables(Facts.Variables[Fork]),
        UntilJoin(Facts.UntilJoin.OfTask[Fork]), TakesLock(TakesLock) {}

  std::vector<Problem> find() {
    for (const Event *Next : UntilJoin.Events) {
      const Capture *Captured = Variables.capture(Next->Variable);
      if (Next->Kind == Event::Mention && Captured &&
          Captured->How == Sharing::Reduced)
        checkReduced(*Next->Used, *Captured);
      else if (Next->Kind == Event::Mention && !TakesLock)
        checkShared(*Next->Used, Captured, Next->Around.InTask);
      else if (Next->Kind == Event::Fork && !TakesLock)
        checkAgainstItself();
    }
    return std::move(Found);
  }

private:
  /// Null if the variable has one already.
  Problem *add(ProblemKind Kind, const Use &At) {
    if (!Reported.insert(At.Variable).second)
      return nullptr;
    return &Found.emplace_back(
        aboutVariable(Kind, Fork, Function.siteOf(At.Name), *At.Variable));
  }

  static bool touchSameBytes(const Use &One, const Use &Other) {
    return One.Part == WholeVariable || Other.Part == WholeVariable ||
           (One.Part != UnknownPart && One.Part == Other.Part &&
            (One.WholePart || Other.WholePart));
  }

  /// `Around` is the task that makes the later use, if any does.
  void checkShared(const Use &Later, const Capture *Captured,
                   const TaskShape *Around) {
    if (!isPlainSharedAccess(Later, Fork, Function, Facts.Variables))
      return;
    ArrayRef<Use> Own = UntilJoin.SharedUses.at(Later.Variable);
    const Use *Earlier = llvm::find_if(Own, [&](const Use &Each) {
      return (Each.writes() || Later.writes()) && touchSameBytes(Each, Later);
    });
    Problem *New = Earlier == Own.end()
                       ? nullptr
                       : add(Earlier->writes() ? ProblemKind::UsedBeforeJoin
                                               : ProblemKind::ChangedBeforeJoin,
                             Later);
    if (!New)
      return;
    New->Other = Function.siteOf(Earlier->Name);
    if (!Earlier->writes() && !isFromPack(*Later.Variable, Function.Function))
      New->Cure = firstPrivateFor(Captured);
    if (New->Cure.empty() && Around == Fork.Parent &&
        isa_and_nonnull<CompoundStmt>(
            Function.Parents.getParent(New->Here.Statement)))
      New->Loc = New->Here.Statement->getBeginLoc();
  }

  void checkReduced(const Use &Later, const Capture &Reduced) {
    assert(Reduced.From && "only a clause reduces a variable");
    if (Later.Kind != UseKind::Read ||
        Later.Variable->getType()->isPointerType())
      return;
    // `sum += x` and `if (x > best) best = x` are the forker's own share.
    const Stmt *Update = Function.statementOf(Later.Name);
    if (const auto *If =
            dyn_cast_or_null<IfStmt>(Function.Parents.getParent(Update));
        If && If->getCond() == Update)
      Update = If;
    ShareUses Own =
        followShare(Function, *Update, Reduced, [&](const VarDecl &Local) {
          return Local.getDeclContext() != &Function.Function;
        });
    if (!Own.Reads.empty() ||
        llvm::any_of(Own.Decisions,
                     std::mem_fn(&ShareDecision::OtherAssignment)))
      if (Problem *New = add(ProblemKind::UsedBeforeJoin, Later))
        New->Other = Function.siteOf(Fork.Statement);
  }

  /// The fork runs again before its join.
  void checkAgainstItself() {
    for (const Capture &Captured : Variables.Captures) {
      // A reference may be bound to something else each time.
      if (storageOf(Captured.Variable)->getType()->isReferenceType() &&
          !isa<ParmVarDecl>(Captured.Variable))
        continue;
      for (const Use &Each : UntilJoin.SharedUses.lookup(Captured.Variable))
        if (Each.writes() && Each.Part != UnknownPart && Each.WholePart &&
            (Each.Kind == UseKind::Modify ||
             (Function.statementOf(Each.Name) == Fork.Body &&
              isInEveryIteration())))
          add(ProblemKind::EveryIteration, Each);
    }
  }

  bool isInEveryIteration() const {
    const Stmt *Around = Function.Parents.getParent(Fork.Marker);
    while (isa_and_nonnull<CompoundStmt>(Around))
      Around = Function.Parents.getParent(Around);
    return Around && loopBody(Around);
  }

  const FunctionFacts &Facts;
  const Structure &Function;
  const TaskShape &Fork;
  const TaskVariables &Variables;
  const Continuation &UntilJoin;
  bool TakesLock; ///< so its accesses may be in order after all
  std::vector<Problem> Found;
  llvm::DenseSet<const ValueDecl *> Reported;
};

bool takesLock(const FunctionFacts &Facts, const TaskShape &Fork) {
  return Facts.Effects.OfTask[Fork].Body.takesLock() ||
         llvm::any_of(Facts.Flow.locks(), [&](FlowGraph::Position Each) {
           return Fork.encloses(Facts.Flow.at(Each).Around.InTask);
         });
}

bool isThreadLocal(const ValueDecl *Declared) {
  const auto *Variable = dyn_cast_or_null<VarDecl>(Declared);
  return Variable && Variable->getTLSKind();
}

std::vector<Problem> findThreadLocalsInCallees(const FunctionFacts &Facts,
                                               const TaskShape &Fork) {
  ProblemList Found(&Fork);
  for (const Access &Each : Facts.Effects.OfTask[Fork].Body.Accesses)
    if (const ValueDecl *Variable = Each.Address.In->Decl;
        isThreadLocal(Variable) && Each.From.Call && !Each.IsWrite &&
        !Each.Covered)
      Found.add(ProblemKind::ThreadLocal, Each.From,
                Variable->getNameAsString());
  return std::move(Found.All);
}

std::vector<Problem> findNamedThreadLocals(const FunctionFacts &Facts,
                                           const TaskShape &Fork) {
  std::vector<Problem> Found;
  llvm::DenseSet<const ValueDecl *> Seen;
  for (const Use *Each : Facts.Uses.InTask[Fork]) {
    const Capture *Captured = Facts.Variables[Fork].capture(Each->Variable);
    if (isThreadLocal(Each->Variable) && Each->Kind != UseKind::None &&
        Facts.Function.taskAt(Each->Name) == &Fork &&
        (!Captured || Captured->How == Sharing::Shared) &&
        Seen.insert(Each->Variable).second)
      Found.push_back(aboutVariable(ProblemKind::ThreadLocal, Fork,
                                    Facts.Function.siteOf(Each->Name),
                                    *Each->Variable));
  }
  return Found;
}

/// The first join, of any kind, that comes while a lock is held.
std::optional<Problem> findJoinUnderLock(const FunctionFacts &Facts,
                                         FlowGraph::Position Start) {
  const Event &Lock = Facts.Flow.at(Start);
  const TaskShape *Holder = Lock.Around.InTask;
  std::optional<Problem> Found;
  auto Report = [&](const TaskShape &Awaited, const Stmt *Join) {
    if (!Found)
      Found = {ProblemKind::LockAcrossJoin,
               &Awaited,
               {Join, {}, {}, Join},
               Facts.Function.siteOf(Lock.Where)};
  };
  Facts.Flow.walk(Start, [&](const Event &Next) {
    if (Next.Around.InTask != Holder)
      return !Holder || Holder->encloses(Next.Around.InTask);
    if (Next.Kind == Event::Fork && Next.Forked->isLoop())
      Report(*Next.Forked, Next.Forked->Statement);
    if (Next.Kind == Event::Join)
      for (const TaskShape *Awaited :
           Facts.UntilJoin.Joins[Next.Around.Joining->Index].Pending)
        Report(*Awaited, Next.Where);
    // A lock guard that dies only after the join at the end of its scope.
    if (Next.Kind == Event::Die &&
        Facts.Function.Declarations.lookup(Next.Variable) == Lock.Where)
      if (const TaskShape *Awaited =
              Facts.UntilJoin.PendingAtEnd.lookup(Next.Variable))
        Report(*Awaited, Awaited->Statement);
    return Next.Kind != Event::Unlock;
  });
  return Found;
}

} // namespace

std::vector<Problem> checkRaces(const FunctionFacts &Facts,
                                const PerTask<Judgement> &Judged,
                                const PerTask<CallGraph::Summary> &Reached) {
  TaskSet Locking;
  for (const TaskShape &Fork : Facts.Function.Tasks)
    if (takesLock(Facts, Fork) || Reached[Fork].Spins)
      Locking.insert(&Fork);
  // Of two problems at one statement, the lint keeps the one that is first
  // here.
  std::vector<Problem> Found;
  for (const TaskShape &Fork : Facts.Function.Tasks) {
    if (Fork.isLoop() && Judged[Fork].IsComplete && !Locking.contains(&Fork))
      llvm::append_range(Found, IterationRaces(Facts, Fork).find());
    llvm::append_range(Found, findThreadLocalsInCallees(Facts, Fork));
  }
  llvm::append_range(Found, MemoryRaces(Facts, Locking).find());
  for (const TaskShape &Fork : Facts.Function.Tasks) {
    llvm::append_range(Found, findNamedThreadLocals(Facts, Fork));
    llvm::append_range(
        Found, VariableRaces(Facts, Fork, Locking.contains(&Fork)).find());
  }
  for (FlowGraph::Position Lock : Facts.Flow.locks())
    if (std::optional<Problem> Held = findJoinUnderLock(Facts, Lock))
      Found.push_back(std::move(*Held));
  return Found;
}

} // namespace cobra
