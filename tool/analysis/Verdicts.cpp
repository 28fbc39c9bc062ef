// Gives each task its verdict: runs it on abstract values, and reads the trace.
#include "analysis/Cures.h"
#include "analysis/ProblemList.h"
#include "analysis/effects/OverlapCheck.h"
#include "analysis/effects/StandardTypes.h"
#include "pragma/Errors.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra {
namespace {

using namespace effects;

constexpr size_t MostPending = 64;

struct Preserved {
  Value Start;
  Poly Size;
  bool IsSection;
};

/// One task's trial.
class Trial {
public:
  Trial(FunctionFacts &Facts, Task &Fork, Interpreter &Before)
      : Facts(Facts), Fork(Fork), Before(Before), Run(Before), World(Run.World),
        Found(&Fork), Races(&Fork) {
    const LoopRun *Each = Before.innermostLoop();
    for (size_t Level = 0; Level < Fork.Loops.size() && Each;
         ++Level, Each = Each->Outer)
      Loops.insert(Loops.begin(), Each);
  }

  void run() {
    llvm::SaveAndRestore Budget(Run.Shared.Budget, TaskBudget);
    findPreserved();
    Run.beginRecording(Seen);
    giveOwnCopies();
    Run.runTask(Fork);

    Found.addIncidents(Seen);
    bool Finished = Run.Shared.Budget > 0 && !Before.Irregular &&
                    findConflicts(World, Seen.Accesses,
                                  [&](Conflict Each) { return report(Each); });
    if (!Finished)
      Found.add(ProblemKind::NotShown, {Fork.Body, nullptr, Fork.Body},
                Before.Irregular ? "its function jumps back into a block"
                                 : OverBudget);
    if (Fork.isLoop() && Finished)
      checkIterations();
    checkCounters();
    for (const LoopShape &Shape : Fork.Loops)
      for (const Expr *Part : {Shape.Bound, Shape.Step})
        if (Part)
          checkFixed(*Part);
    checkThreadLocals();
    decide();
  }

  /// The locals that the task gets at through pointers.
  std::vector<std::pair<const ValueDecl *, Site>> reached() const {
    llvm::MapVector<const ValueDecl *, Site> Result;
    auto Note = [&](const Value &Address, const Origin &From) {
      if (Address.In->Guessed)
        return;
      for (const Alternative &Each : World.expand(Address)) {
        const Region *In =
            Each.Target.In->Owner ? Each.Target.In->Owner : Each.Target.In;
        if (In->Kind == Region::Local && In->Decl && !Run.isOwn(In) &&
            !Result.contains(In->Decl))
          Result[In->Decl] = From.site();
      }
    };
    for (const Access &Each : Seen.Accesses)
      Note(Each.Address, Each.From);
    for (const auto &[Address, From] : Seen.Passed)
      Note(Address, From);
    return {Result.begin(), Result.end()};
  }

  /// What the task certainly touches, as far as that is one block each time.
  std::vector<PendingAccess> footprint() const {
    std::vector<PendingAccess> Result;
    // What a copy constructor copies, and what it shares, is not followed.
    auto IsDeepCopy = [&](const Capture &Each) {
      return Each.How == Sharing::FirstPrivate &&
             !Each.Variable->getType()
                  .getNonReferenceType()
                  .isTriviallyCopyableType(Facts.Context);
    };
    if (takesLock() || llvm::any_of(Fork.Captures, IsDeepCopy))
      return Result;
    for (const Access &Each : Seen.Accesses) {
      if (Each.Batch || isConditional(Each, Before.Now.Facts) ||
          Result.size() == MostPending)
        continue;
      auto Hull = hullOf(World, Each);
      bool Solid = !Each.Loop ||
                   (!Each.Loop->Outer && Each.Address.Offset.coefficientOf(
                                             Each.Loop->Counter) == Each.Size);
      if (Hull && Solid)
        Result.push_back({&Fork,
                          Each.IsWrite,
                          {Each.Address.In, Hull->first},
                          Hull->second - Hull->first,
                          Each.From});
    }
    return Result;
  }

  std::vector<Problem> problems() {
    llvm::append_range(Found.All, Races.All);
    return std::move(Found.All);
  }
  /// Why the loop cannot be counted after all, and where.
  std::pair<std::string, const Stmt *> Uncountable;

private:
  Poly numberOr(std::optional<ExpressionIndex> Index, int64_t Otherwise) {
    return Index ? World.numeric(Run.evaluate(Fork.expression(*Index)))
                 : Otherwise;
  }

  void findPreserved() {
    llvm::SaveAndRestore Quiet(Run.Now.Pending, {});
    for (const Clause &Each : Fork.Source->Clauses) {
      if (Each.Kind != ClauseKind::Preserve)
        continue;
      for (const ClauseItem &Item : Each.Items) {
        const Expr &Base = *Fork.expression(Item.Base)->IgnoreParenImpCasts();
        QualType Type = Base.getType();
        Value Address = Run.evaluate(&Base);
        Poly Size = Run.sizeOf(Type);
        bool IsObject = Base.isGLValue();
        for (const Section &Part : Item.Sections) {
          if (!Type->isPointerType())
            Address = elementsOf(Run, Address, Type);
          else if (std::exchange(IsObject, true))
            Address = Run.Now.load(Address, {Scalar::Pointer, PointerSize});
          Type = elementTypeOfSection(Type);
          Poly Stride = Run.sizeOf(Type), Length = numberOr(Part.Length, 1);
          Address = Address + numberOr(Part.Start, 0) * Stride;
          Size = Length * Stride;
          if (&Part != &Item.Sections.back() && !Length.is(1))
            Address = Run.somewhereIn(Address, Stride);
          IsObject = true;
        }
        Saved.push_back({Address, Size, !Item.Sections.empty()});
      }
    }
  }

  QualType elementTypeOfSection(QualType Type) const {
    const ArrayType *Array = Facts.Context.getAsArrayType(Type);
    return Array ? Array->getElementType() : elementTypeOf(Type);
  }

  void giveOwn(const ValueDecl &Variable, bool KeepsValue) {
    Value Old = Run.addressOf(Variable), New = Run.rebind(Variable);
    QualType Type = Variable.getType().getNonReferenceType();
    if (!KeepsValue || (!Type.isTriviallyCopyableType(Facts.Context) &&
                        !holdsPointers(Type))) {
      New.In->Escaped = true; // what it points to is its own, though unseen
      return;
    }
    if (Type->isRecordType() || Type->isArrayType())
      Run.copyContents(New, Old, Type);
    else
      Run.Now.store(New, Run.scalarOf(Type),
                    Run.Now.load(Old, Run.scalarOf(Type)));
  }

  void giveOwnCopies() {
    for (const Capture &Each : Fork.Captures)
      if (Each.How != Sharing::Shared)
        giveOwn(*Each.Variable, Each.How == Sharing::Copied ||
                                    Each.How == Sharing::FirstPrivate);
    for (const LoopShape &Shape : Fork.Loops)
      if (Shape.Counter) {
        Counters.emplace_back(Shape.Counter, Run.addressOf(*Shape.Counter));
        giveOwn(*Shape.Counter, true);
      }
  }

  /// Whether some byte of an access is certainly outside a section.
  bool exceeds(const Access &Each, const Preserved &Section) {
    auto Hull = hullOf(World, Each);
    if (!Hull || Each.Batch || Each.Address.In != Section.Start.In ||
        (Each.Loop && isConditional(Each, Before.Now.Facts)))
      return false;
    Prover Path(World, Each.Facts);
    return Path.isNonNegative(Section.Start.Offset - Hull->first - 1) ||
           Path.isNonNegative(Hull->second - Section.Start.Offset -
                              Section.Size - 1);
  }

  enum Protection { None, TooSmall, Whole };

  Protection protectionOf(const Access &Each) {
    Protection Best = None;
    Prover Path(World, Each.Facts);
    SmallVector<const Preserved *> Sections;
    for (const Preserved &Item : Saved) {
      if (Each.Address.In == Item.Start.In &&
          Path.isWithin(Each.Address.Offset, Each.Size, Item.Start.Offset,
                        Item.Size))
        return Whole;
      if (!Item.IsSection)
        continue;
      bool Related = llvm::all_of(
          World.expand(Each.Address), [&](const Alternative &Place) {
            return llvm::any_of(
                World.expand(Item.Start), [&](const Alternative &Start) {
                  return Place.Target.In != World.Anywhere &&
                         Path.mayAlias(Place.Target.In, Start.Target.In);
                });
          });
      if (Related)
        Best = std::max(Best, exceeds(Each, Item) ? TooSmall : Whole);
    }
    return Best;
  }

  bool report(Conflict Each) {
    Protection OfWrite = protectionOf(*Each.Write);
    // It is enough that the bytes which were read are put back.
    if (OfWrite == Whole ||
        (Each.Read->Address.In == Each.Write->Address.In && !Saved.empty() &&
         protectionOf(*Each.Read) == Whole))
      return false;
    const Stmt *Update = updateOf(Each.Write->Address, Each.Write->From);
    Problem *New =
        Found.add(OfWrite == TooSmall ? ProblemKind::SmallSection
                                      : ProblemKind::Overwrite,
                  Each.Write->From, describe(*Each.Write, Facts.Context));
    if (!New) {
      // One clause would not mend a statement that has two such updates.
      if (Update != LastUpdate)
        Found.All.back().Cure.clear();
      return true;
    }
    New->Other = Each.Read->From.site();
    New->ReadIsAssumed = Each.Read->Address.In == World.AnyGlobal;
    LastUpdate = Update;
    if (!Update || OfWrite == TooSmall)
      return true;
    New->Cure = reductionFor(Facts, Fork, *Update);
    if (New->Cure.empty() && !isSameInEveryIteration(*Each.Write) &&
        (!isConditional(*Each.Write, Before.Now.Facts) ||
         !isConditional(*Each.Read, Before.Now.Facts)))
      New->Cure = preserveFor(Facts, Fork, *Update);
    return true;
  }

  bool takesLock() const {
    return llvm::any_of(Seen.Incidents, std::mem_fn(&Incident::Locks));
  }

  bool isSameInEveryIteration(const Access &Each) const {
    if (Loops.empty() || Each.Address.In == World.Anywhere ||
        Each.Address.In->Born >= Loops.front()->Begin)
      return false;
    auto Hull = hullOf(World, Each);
    return Hull && World.born(Hull->first) < Loops.front()->Begin;
  }

  /// As under `if (i == 0)`.
  bool isForOneIteration(const Access &Each) const {
    Prover Path(World, Each.Facts);
    for (const Fact *Known = Each.Facts; Known != Before.Now.Facts && Known;
         Known = Known->Next)
      if (Known->NonNegative.mentions(Loops.back()->Counter) &&
          World.born(
              Known->NonNegative.divide({{Loops.back()->Counter}, 1}).second) <
              Loops.back()->Begin &&
          Path.isNonNegative(-Known->NonNegative))
        return true;
    return false;
  }

  void checkCounters() {
    for (const auto &[Counter, Outside] : Counters) {
      Value Own = Run.addressOf(*Counter);
      QualType Type = Counter->getType().getNonReferenceType();
      Scalar Kind = Type->isScalarType() ? Run.scalarOf(Type)
                                         : Scalar{Scalar::Pointer, PointerSize};
      bool Changed =
          !Run.Now.Dead && !Own.In->Escaped && Run.Shared.Budget > 0 &&
          (Type->isScalarType() || kindOf(Type) == StandardKind::Iterator) &&
          Run.Now.load(Own, Kind) != Before.Now.load(Outside, Kind);
      if (Changed ||
          llvm::is_contained(
              llvm::map_range(Seen.Accesses, std::mem_fn(&Access::Address)),
              Outside))
        Uncountable = {"its body changes the counter '" +
                           Counter->getNameAsString() +
                           "', or gets at the one outside the loop, through a "
                           "pointer or a call",
                       Fork.Statement};
    }
  }

  /// The bound and the step are evaluated once, not in each iteration.
  void checkFixed(const Expr &Part) {
    Interpreter Header = Before;
    Trace Own;
    Header.beginRecording(Own);
    Header.evaluate(&Part);
    if (llvm::any_of(Own.Accesses, std::mem_fn(&Access::IsWrite)) ||
        llvm::any_of(Own.Incidents, [](const Incident &Each) {
          return Each.Kind == ProblemKind::SideEffect;
        }))
      Uncountable = {"evaluating its bound or its step has a side effect",
                     &Part};
    for (const Access &Write : Seen.Accesses)
      if (Write.IsWrite && !Write.Batch && isSameInEveryIteration(Write) &&
          llvm::is_contained(
              llvm::map_range(Own.Accesses, std::mem_fn(&Access::Address)),
              Write.Address))
        Uncountable = {"its body changes its bound or its step",
                       Write.From.Statement};
  }

  /// Those that the task's own text names are found elsewhere.
  void checkThreadLocals() {
    for (const Access &Each : Seen.Accesses)
      if (const auto *Variable =
              dyn_cast_or_null<VarDecl>(Each.Address.In->Decl);
          Variable && Variable->getTLSKind() && Each.From.Call &&
          !Each.IsWrite && !Each.Covered)
        Races.add(ProblemKind::ThreadLocal, Each.From,
                  Variable->getNameAsString());
  }

  void checkIterations() {
    for (const Access &Each : Seen.Accesses) {
      if (!Each.IsWrite || takesLock() ||
          !(Each.Batch ? isScratch(Each) : isSameInEveryIteration(Each)))
        continue;
      bool IsRead = isScratch(Each) ||
                    llvm::any_of(Seen.Accesses, [&](const Access &Other) {
                      return !Other.IsWrite && Other.Address == Each.Address;
                    });
      if (isConditional(Each, Before.Now.Facts) &&
          (!IsRead || isForOneIteration(Each)))
        continue;
      Problem *New = Races.add(ProblemKind::EveryIteration, Each.From,
                               describe(Each, Facts.Context));
      if (!New)
        continue;
      if (Each.Address.In->Kind == Region::Local)
        New->Variable = Each.Address.In->Decl;
      if (!Each.From.Call)
        New->Cure = reductionFor(Facts, Fork, *Each.From.At);
    }
  }

  /// Whether a write starts at a fixed place in a local array of numbers, which
  /// the iteration then reads at a place that is not its own.
  bool isScratch(const Access &Write) const {
    const Region &In = *Write.Address.In;
    if (In.Kind != Region::Local || In.Type.isNull() ||
        !In.Type->isArrayType() ||
        !Facts.Context.getBaseElementType(In.Type)->isArithmeticType() ||
        !Write.Address.Offset.isConstant())
      return false;
    return std::any_of(
        &Write, std::to_address(Seen.Accesses.end()), [&](const Access &Read) {
          auto Hull = hullOf(World, Read);
          return !Read.IsWrite && !Read.Batch && Read.Address.In == &In &&
                 (Hull ? Hull->first : Read.Address.Offset) ==
                     Write.Address.Offset;
        });
  }

  void decide() {
    if (Fork.Source->find(ClauseKind::Once) ||
        Fork.Source->find(ClauseKind::Idempotent)) {
      Fork.Outcome = Fork.Source->find(ClauseKind::Once) ? Verdict::Once
                                                         : Verdict::Idempotent;
      Found.All.clear();
      return;
    }
    Fork.Outcome = Found.All.empty() ? Verdict::Idempotent : Verdict::NotShown;
    // That it forks a `once` task says it all.
    llvm::erase_if(Found.All, [&](const Problem &Each) {
      for (const Task *In = Facts.taskAt(Each.Here.Statement);
           In && In != &Fork && Fork.encloses(In); In = In->Parent)
        if (In->Source->find(ClauseKind::Once))
          return true;
      return false;
    });
    if (Fork.Outcome != Verdict::Idempotent)
      return;
    SmallVector<const Access *> Exposed;
    for (const Access &Each : Seen.Accesses)
      if (Each.IsWrite ? Saved.empty() || protectionOf(Each) != Whole
                       : !Each.Covered)
        Exposed.push_back(&Each);
    llvm::SetVector<const ValueDecl *> Visible;
    collectVisible(Fork.Statement, Visible);
    Fork.Overlap =
        buildOverlapCheck(Fork, Before, Loops, Visible.getArrayRef(), Exposed);
  }

  /// The variables that the task's statement names and its fork can name too.
  void collectVisible(const Stmt *S,
                      llvm::SetVector<const ValueDecl *> &Visible) const {
    if (!S || isa<LambdaExpr>(S))
      return;
    const auto *Name = dyn_cast<DeclRefExpr>(S);
    const ValueDecl *Variable = Name && !Name->hasQualifier() &&
                                        !Name->hasExplicitTemplateArgs() &&
                                        !Name->isNonOdrUse()
                                    ? namedVariable(Name)
                                    : nullptr;
    const Capture *Captured = Fork.capture(Variable);
    if (Variable && !Variable->isImplicit() && Variable != Fork.Declared &&
        !Facts.isDeclaredIn(Variable, Fork) &&
        !isFromPack(*Variable, Facts.Function) &&
        (!Captured || Captured->How != Sharing::Private))
      Visible.insert(Variable);
    for (const Stmt *Child : S->children())
      collectVisible(Child, Visible);
  }

  FunctionFacts &Facts;
  Task &Fork;
  Interpreter &Before;
  Interpreter Run;
  Universe &World;
  SmallVector<const LoopRun *> Loops;
  SmallVector<Preserved> Saved;
  SmallVector<std::pair<const ValueDecl *, Value>>
      Counters; ///< and the addresses of the ones outside
  Trace Seen;
  ProblemList Found, Races;
  const Stmt *LastUpdate = nullptr; ///< of the last overwrite found
};

class Judge : public Observer {
public:
  Judge(FunctionFacts &Facts, Reach &Calls)
      : Facts(Facts), Shared(Facts.Context, Facts.Results, Calls) {}

  void run() {
    Shared.Budget = FunctionBudget;
    Interpreter(Shared, Facts.Function).walk(*Facts.Body, Facts.Tasks, *this);
    bool Exhausted = Shared.Budget <= 0;
    for (Task *Each : Facts.Tasks) {
      if (!Results.contains(
              Each)) { // in code that never runs, or beyond the budget
        Shared.Budget = FunctionBudget;
        Interpreter Blank(Shared, Facts.Function);
        reachTask(*Each, Blank);
        if (Exhausted && Each->Outcome == Verdict::Idempotent &&
            !Each->Source->find(ClauseKind::Idempotent)) {
          Each->Outcome = Verdict::NotShown;
          Results[Each].Problems.push_back({ProblemKind::NotShown,
                                            Each,
                                            Facts.siteOf(Each->Body),
                                            {},
                                            OverBudget});
        }
      }
      Result &Final = Results[Each];
      llvm::append_range(Facts.Results.Problems, Final.Problems);
      if (const auto &[Why, Where] = Final.Uncountable; Where)
        error(Facts.Diags, Where->getBeginLoc(),
              "this loop cannot be counted: %0")
            << Why;
    }
    for (auto &Entry : llvm::concat<std::pair<const Stmt *, Problem>>(Races, DeadLiterals))
      Facts.Results.Problems.push_back(std::move(Entry.second));
  }

  void reachTask(const Task &Fork, Interpreter &Before) override {
    Trial Attempt(Facts, const_cast<Task &>(Fork), Before);
    Attempt.run();
    Results[&Fork] = {Attempt.problems(), Attempt.Uncountable};
    Facts.Reached[&Fork] = Attempt.reached();
    std::vector<PendingAccess> Footprint = Attempt.footprint();
    for (const PendingAccess &Each : Footprint)
      check(Each, Before.Now);
    if (Fork.isLoop())
      return;
    auto &Pending = Before.Now.Pending;
    for (PendingAccess &Each : Footprint)
      Pending.push_back(std::make_shared<PendingAccess>(std::move(Each)));
    if (Pending.size() > MostPending)
      Pending.erase(Pending.begin(), Pending.end() - MostPending);
  }

  void leave(const CompoundStmt &Block, ArrayRef<const Region *> Locals,
             const State &Now) override {
    for (const auto &Each : Now.Pending)
      if (const Region *In = Each->Start.In;
          In->IsLiteral && &Block != Each->Owner->Forker->Body &&
          llvm::is_contained(Locals, In)) {
        Problem New{ProblemKind::Dangling, Each->Owner, Each->From.site()};
        New.Loc = Block.getEndLoc();
        DeadLiterals.insert({Each->From.Statement, std::move(New)});
      }
  }

  void touch(const Access &Each, const State &Now) override {
    // A return or the like joins first, and so does the end of a scope.
    Site Where = Each.From.site();
    if (Facts.Around
            .lookup(Where.Calls.empty() ? Where.At : Where.Calls.front())
            .Joining ||
        Facts.Around.lookup(Where.Statement).Joining ||
        (!Where.Callees.empty() &&
         isa<CXXDestructorDecl>(Where.Callees.front())))
      return;
    check({nullptr, Each.IsWrite, Each.Address, Each.Size, Each.From}, Now);
  }

private:
  /// Only what certainly overlaps is reported. Named scalars are the business
  /// of the flow graph, which is exact about them.
  void check(const PendingAccess &Later, const State &Now) {
    const ValueDecl *Named = Later.Start.In->Kind == Region::Foreign
                                 ? nullptr
                                 : Later.Start.In->Decl;
    if (Named && Named->getType()->isScalarType() && !Later.From.Call &&
        llvm::any_of(Now.Pending, [&](const auto &Each) {
          return Each->Start.In == Later.Start.In && !Each->From.Call;
        }))
      return;
    for (const auto &Earlier : Now.Pending) {
      if (!(Earlier->IsWrite || Later.IsWrite) ||
          Earlier->Start.In != Later.Start.In)
        continue;
      Prover Path = Now.prover();
      if (!Path.isWithin(Later.Start.Offset, 1, Earlier->Start.Offset,
                         Earlier->Size) &&
          !Path.isWithin(Earlier->Start.Offset, 1, Later.Start.Offset,
                         Later.Size) &&
          Earlier->Start != Later.Start)
        continue;
      Problem New{Earlier->IsWrite ? ProblemKind::UsedBeforeJoin
                                   : ProblemKind::ChangedBeforeJoin,
                  Earlier->Owner, Later.From.site(), Earlier->From.site(),
                  describe(Later.Start,
                           Earlier->IsWrite ? Earlier->From : Later.From,
                           Facts.Context)};
      if (Earlier->Owner == Later.Owner && Earlier->IsWrite && Later.IsWrite) {
        New.Kind = ProblemKind::EveryIteration;
        New.Variable = Named;
        Overwritten.insert({Later.Owner, Later.Start.In});
      } else if (Overwritten.contains({Later.Owner, Later.Start.In})) {
        continue;
      }
      Races.insert({Later.From.Statement, std::move(New)});
    }
  }

  struct Result {
    std::vector<Problem> Problems;
    std::pair<std::string, const Stmt *> Uncountable;
  };

  FunctionFacts &Facts;
  Session Shared;
  llvm::DenseMap<const Task *, Result> Results;
  llvm::MapVector<const Stmt *, Problem> Races, DeadLiterals;
  /// What all the tasks of a fork write, so that their reads need no report.
  llvm::DenseSet<std::pair<const Task *, const Region *>> Overwritten;
};

} // namespace

void judgeEffects(FunctionFacts &Facts, Reach &Calls) {
  Judge(Facts, Calls).run();
}

} // namespace cobra
