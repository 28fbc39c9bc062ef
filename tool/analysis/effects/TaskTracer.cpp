// Traces one task, from where an interpreter has come to its fork.
#include "analysis/effects/TaskTracer.h"

#include "support/StandardTypes.h"
#include "support/Types.h"

using namespace clang;

namespace cobra::effects {
namespace {

class TaskTracer {
public:
  TaskTracer(const Structure &Function, const TaskShape &Fork,
             const TaskVariables &Variables, Session &Shared,
             const Interpreter &Before)
      : Function(Function), Context(Function.Context), Fork(Fork),
        Variables(Variables), Shared(Shared), World(Shared.World),
        AtFork(Before.trackingCopy()), Run(AtFork) {}

  TaskEffects run() {
    Found.AtFork = AtFork.state().Facts;
    const LoopRun *Each = AtFork.innermostLoop();
    for (size_t Level = 0; Level < Fork.Loops.size() && Each;
         ++Level, Each = Each->Outer)
      Found.Loops.insert(Found.Loops.begin(), Each);
    for (const ClauseItem &Item : Fork.Preserved)
      Found.Preserved.push_back(rangeOf(Item));

    Run.beginRecording(Found.Body);
    giveOwnCopies();
    Run.runTask(Fork);
    if (AtFork.hasMissedJump())
      Found.Incomplete = Hazard::ForkerJumpsBack;
    else if (Shared.Budget <= 0)
      Found.Incomplete = Hazard::OverBudget;

    findDisturbedCounters();
    traceHeader();
    findNames();
    findReachedLocals();
    Found.End = World.now();
    return std::move(Found);
  }

private:
  Poly numberOr(std::optional<ExpressionIndex> Index, int64_t Otherwise) {
    return Index ? World.numeric(Run.evaluate(Fork.expression(*Index)))
                 : Otherwise;
  }

  PreservedRange rangeOf(const ClauseItem &Item) {
    const Expr &Base = *Fork.expression(Item.Base)->IgnoreParenImpCasts();
    QualType Type = Base.getType();
    Value Address = Run.evaluate(&Base);
    Poly Size = Run.sizeOf(Type);
    bool IsObject = Base.isGLValue(); // and not yet a pointer's value
    for (const Section &Part : Item.Sections) {
      if (!Type->isPointerType())
        Address = elementsOf(Run.state(), Address, Type);
      else if (IsObject)
        Address = Run.state().load(Address, PointerCell);
      const ArrayType *Array = Context.getAsArrayType(Type);
      Type = Array ? Array->getElementType() : elementTypeOf(Type);
      Poly Stride = Run.sizeOf(Type), Length = numberOr(Part.Length, 1);
      Address = Address + numberOr(Part.Start, 0) * Stride;
      Size = Length * Stride;
      // Of several rows, one at an unknown place stands for all.
      if (&Part != &Item.Sections.back() && !Length.is(1))
        Address = World.somewhereIn(Address, Stride);
      IsObject = true;
    }
    return {Address, Size, !Item.Sections.empty()};
  }

  void giveOwn(const ValueDecl &Variable, bool KeepsValue) {
    Value Old = Run.addressOf(Variable), New = Run.rebind(Variable);
    QualType Type = Variable.getType().getNonReferenceType();
    if (!KeepsValue ||
        (!Type.isTriviallyCopyableType(Context) && !mayPointElsewhere(Type))) {
      // Its constructor is not followed. This has whatever pointers it holds
      // lead to the task's own memory, and not anywhere.
      New.In->Escaped = true;
    } else if (Type->isRecordType() || Type->isArrayType()) {
      Run.copyContents(New, Old, Type);
    } else {
      Scalar Kind = scalarOf(Type, Context);
      Run.state().store(New, Kind, Run.state().load(Old, Kind));
    }
  }

  void giveOwnCopies() {
    for (const Capture &Each : Variables.Captures)
      if (Each.How != Sharing::Shared)
        giveOwn(*Each.Variable, /*KeepsValue=*/Each.How == Sharing::Copied ||
                                    Each.How == Sharing::FirstPrivate);
    for (const LoopShape &Shape : Fork.Loops)
      if (Shape.Counter) {
        Counters.emplace_back(Shape.Counter, Run.addressOf(*Shape.Counter));
        giveOwn(*Shape.Counter, /*KeepsValue=*/true);
      }
  }

  void findDisturbedCounters() {
    for (const auto &[Counter, Outside] : Counters) {
      Value Own = Run.addressOf(*Counter);
      QualType Type = Counter->getType().getNonReferenceType();
      Scalar Kind =
          Type->isScalarType() ? scalarOf(Type, Context) : PointerCell;
      bool Changed =
          !Run.state().Dead && !Own.In->Escaped && Shared.Budget > 0 &&
          (Type->isScalarType() || kindOf(Type) == StandardKind::Iterator) &&
          Run.state().load(Own, Kind) != AtFork.state().load(Outside, Kind);
      if (Changed || Found.Body.touches(Outside))
        Found.DisturbedCounters.push_back(Counter);
    }
  }

  void traceHeader() {
    for (const LoopShape &Shape : Fork.Loops)
      for (const Expr *Part : Shape.invariants()) {
        Interpreter Header = AtFork;
        Header.beginRecording(
            Found.Header.emplace_back(HeaderPart{Part}).Effects);
        Header.evaluate(Part);
      }
  }

  /// The variable that an expression of the task is, if the same name means the
  /// same value at the fork.
  const ValueDecl *visibleVariable(const Expr &E) const {
    const auto *Name = dyn_cast<DeclRefExpr>(&E);
    const ValueDecl *Variable = Name && !Name->hasQualifier() &&
                                        !Name->hasExplicitTemplateArgs() &&
                                        !Name->isNonOdrUse()
                                    ? namedVariable(Name)
                                    : nullptr;
    const Capture *Captured = Variables.capture(Variable);
    if (!Variable || Variable->isImplicit() || Variable == Fork.Declared ||
        Function.isDeclaredIn(Variable, Fork) ||
        isFromPack(*Variable, Function.Function) ||
        (Captured && Captured->How == Sharing::Private))
      return nullptr;
    QualType Type = Variable->getType().getNonReferenceType();
    return Type.isVolatileQualified() || Type->isAtomicType() ? nullptr
                                                              : Variable;
  }

  void findNames() {
    llvm::SetVector<const ValueDecl *> Visible;
    forEachExpression(Fork.Statement, [&](const Expr &E) {
      if (const ValueDecl *Variable = visibleVariable(E))
        Visible.insert(Variable);
      return !isa<LambdaExpr>(E);
    });
    for (const ValueDecl *Variable : Visible) {
      NamedValue &New = Found.Names.emplace_back(
          NamedValue{Variable, AtFork.addressOf(*Variable)});
      QualType Type = Variable->getType().getNonReferenceType();
      if (New.Address.In && (Type->isPointerType() || Type->isIntegerType()))
        New.Content = AtFork.state().load(New.Address, scalarOf(Type, Context));
      else if (New.Address.In && isWrappedPointer(Type))
        New.Content = AtFork.state().load(New.Address, PointerCell);
    }
    if (mentionsThis(Fork.Statement))
      Found.Names.push_back({nullptr, AtFork.thisPointer()});
    Found.Epoch = AtFork.state().Epoch;
    for (const auto &[In, Stores] : AtFork.state().Cells)
      if (In->Kind != Region::Local || isa_and_nonnull<ParmVarDecl>(In->Decl))
        for (const Cell &Stored : Stores)
          Found.Stores.emplace_back(In, Stored);
  }

  void findReachedLocals() {
    auto Note = [&](const Value &Address, const Origin &From) {
      if (Address.In->IsGuess)
        return;
      for (const Alternative &Each : World.expand(Address)) {
        const Region *In =
            Each.Target.In->Owner ? Each.Target.In->Owner : Each.Target.In;
        if (In->Kind == Region::Local && In->Decl && !Run.isOwn(In) &&
            !Found.ReachedLocals.contains(In->Decl))
          Found.ReachedLocals[In->Decl] = From.site();
      }
    };
    for (const Access &Each : Found.Body.Accesses)
      Note(Each.Address, Each.From);
    for (const auto &[Address, From] : Found.Body.Passed)
      Note(Address, From);
  }

  const Structure &Function;
  ASTContext &Context;
  const TaskShape &Fork;
  const TaskVariables &Variables;
  Session &Shared;
  Universe &World;
  Interpreter AtFork; ///< stays there
  Interpreter Run;    ///< goes through the task
  /// With the addresses of the ones outside the task.
  SmallVector<std::pair<const ValueDecl *, Value>> Counters;
  TaskEffects Found;
};

} // namespace

TaskEffects traceTask(const Structure &Function, const TaskShape &Fork,
                      const TaskVariables &Variables, Session &Shared,
                      const Interpreter &Before) {
  return TaskTracer(Function, Fork, Variables, Shared, Before).run();
}

} // namespace cobra::effects
