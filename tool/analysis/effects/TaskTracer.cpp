// Traces one task, from where an interpreter has come to its fork.
#include "analysis/effects/TaskTracer.h"

#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/Basic/SourceManager.h"

#include <set>

using namespace clang;

namespace cobra::effects {
namespace {

constexpr size_t MostLoads = 512;

/// How code at a fork can name a global; empty if it cannot.
std::string spellGlobal(const VarDecl &Variable, const TaskShape &Fork) {
  const SourceManager &SM = Variable.getASTContext().getSourceManager();
  auto IsDeclared = [&](const VarDecl *Each) {
    return !Each->getLexicalDeclContext()->isFunctionOrMethod() &&
           Each->getLocation().isValid() &&
           SM.isBeforeInTranslationUnit(
               SM.getExpansionLoc(Each->getLocation()),
               SM.getExpansionLoc(Fork.Function->getBeginLoc()));
  };
  if (plainName(Variable).empty() || Variable.getTLSKind() ||
      Variable.isTemplated() || isa<VarTemplateSpecializationDecl>(Variable) ||
      Variable.getStorageClass() == SC_Register || Variable.isDeprecated() ||
      llvm::none_of(Variable.redecls(), IsDeclared))
    return "";
  if (!Variable.getASTContext().getLangOpts().CPlusPlus) {
    bool IsHidden = llvm::any_of(Fork.Function->decls(), [&](const Decl *Each) {
      return isa<NamedDecl>(Each) &&
             cast<NamedDecl>(Each)->getDeclName() == Variable.getDeclName();
    });
    return IsHidden ? "" : Variable.getNameAsString();
  }
  std::string Name;
  for (const Decl *Each = &Variable; !isa<TranslationUnitDecl>(Each);
       Each = cast<Decl>(Each->getDeclContext())) {
    const auto *Named = dyn_cast<NamedDecl>(Each);
    bool IsPlain =
        !isa<FunctionDecl, ClassTemplateSpecializationDecl>(Each) &&
        (Each->getAccess() == AS_none || Each->getAccess() == AS_public);
    if (!IsPlain || (isa<RecordDecl>(Each) && plainName(*Named).empty()))
      return "";
    if (Named && !plainName(*Named).empty())
      Name.insert(0, "::" + Named->getNameAsString());
  }
  return " " + Name;
}

class TaskTracer {
public:
  TaskTracer(const Structure &Function, const TaskShape &Fork,
             const TaskVariables &Variables, Session &Shared,
             const Interpreter &Before)
      : Function(Function), Context(Function.Context), Fork(Fork),
        Variables(Variables), World(Shared.World),
        AtFork(Before.trackingCopy()), Run(AtFork) {}

  TaskEffects run() {
    Found.AtFork = AtFork.state().Facts;
    const LoopRun *Each = AtFork.innermostLoop();
    for (size_t Level = 0; Level < Fork.Loops.size() && Each;
         ++Level, Each = Each->Outer)
      Found.Loops.insert(Found.Loops.begin(), Each);
    Found.Around = Each;
    Found.Start = AtFork.state();
    LoadLog Log{Found.Begin = World.now()};
    Run.state().Log = &Log;
    for (const ClauseItem &Item : Fork.Preserved)
      Found.Preserved.push_back(rangeOf(Item));
    for (const Capture &Each : Variables.Captures)
      if (Each.How == Sharing::Reduced)
        giveShare(Each);

    Run.beginRecording(Found.Body);
    giveOwnCopies();
    Run.runTask(Fork);
    setSharesAside();
    if (World.Budget <= 0)
      Found.Incomplete = Hazard::OverBudget;
    Run.state().Log = nullptr;
    keepLoads(Log);

    World.Budget = CheckBudget;
    findDisturbedCounters();
    traceHeader();
    findNames();
    findGlobals();
    findReachedLocals();
    Found.End = World.now();
    return std::move(Found);
  }

private:
  PreservedRange rangeOf(const ClauseItem &Item) {
    PreservedRange New{{}, !Item.Sections.empty()};
    Interpreter Clause = Run;
    Clause.beginRecording(New.Naming);
    auto NumberOr = [&](std::optional<ExpressionIndex> Index,
                        int64_t Otherwise) -> Poly {
      if (!Index)
        return Otherwise;
      const Expr &Part = *Fork.expression(*Index);
      Value Is = Clause.evaluate(&Part);
      return World.numeric(Part.isGLValue() ? Clause.loadFrom(Part, Is) : Is);
    };
    const Expr &Base = *Fork.expression(Item.Base)->IgnoreParenImpCasts();
    QualType Type = Base.getType();
    auto &[Address, Size, Rows, Guards] = New.Bytes;
    Address = Clause.evaluate(&Base);
    Size = Clause.sizeOf(Type);
    if (Type->isConstantArrayType() || Type->isVariableArrayType() ||
        isStandard(Type, {"array"}))
      New.Array = {Address, Size};
    bool IsObject = Base.isGLValue(); // and not yet a pointer's value
    for (const Section &Part : Item.Sections) {
      if (!Type->isPointerType())
        Address = elementsOf(Clause.state(), Address, Type);
      else if (IsObject)
        Address = Clause.load(Address, Type, &Base);
      const ArrayType *Array = Context.getAsArrayType(Type);
      Type = Array ? Array->getElementType() : elementTypeOf(Type);
      Poly Stride = Clause.sizeOf(Type), Length = NumberOr(Part.Length, 1);
      Address = World.dereference(Address) + NumberOr(Part.Start, 0) * Stride;
      Size = Length * Stride;
      if (&Part != &Item.Sections.back() && !Length.is(1)) {
        Poly Row = World.freshNonNegative();
        Rows.emplace_back(*Row.asSymbol(), Length);
        Address = Address + Row * Stride;
      }
      IsObject = true;
    }
    Address = World.dereference(Address);
    return New;
  }

  /// The latest of each: the earlier passes of a loop only tested guesses.
  void keepLoads(const LoadLog &Log) {
    std::set<std::tuple<const Region *, Poly, int64_t>> Seen;
    for (const auto &[Address, Type] : llvm::reverse(Log.Loads))
      if (Found.Loads.size() < MostLoads &&
          Seen.emplace(Address.In, Address.Offset,
                       SymbolInfo::encode(Type) * 2 + Type.isInteger())
              .second)
        Found.Loads.emplace_back(Address, Type);
    std::reverse(Found.Loads.begin(), Found.Loads.end());
  }

  void giveOwn(const ValueDecl &Variable, const Capture *How) {
    Value Old = Run.addressOf(Variable), New = Run.rebind(Variable);
    QualType Type = Variable.getType().getNonReferenceType();
    bool KeepsValue = !How || How->How == Sharing::Copied ||
                      How->How == Sharing::FirstPrivate;
    if (!KeepsValue ||
        (!Type.isTriviallyCopyableType(Context) && !mayPointElsewhere(Type))) {
      // Its constructor is not followed, and may have it point anywhere.
      New.In->OwnsPointees = !mayPointElsewhere(Type);
    } else if (isRecordOrArray(Type)) {
      Run.copyContents(New, Old, Type);
    } else {
      Scalar Kind = scalarOf(Type, Context);
      Run.state().store(New, Kind, Run.state().load(Old, Kind));
    }
  }

  static bool isSection(const Capture &Each) {
    return Each.How == Sharing::Reduced && !Each.Item->Sections.empty();
  }

  /// The share of a section is made before the task begins, so that accesses to
  /// it are recorded.
  void giveShare(const Capture &Reduced) {
    ReducedRange &New = Found.Reduced[Reduced.Variable];
    New.Original = rangeOf(*Reduced.Item).Bytes;
    if (!isSection(Reduced))
      return;
    Value Old = Run.addressOf(*Reduced.Variable),
          Own = Run.rebind(*Reduced.Variable);
    ShareParts[Own.In] = nullptr;
    if (Reduced.Variable->getType().getNonReferenceType()->isPointerType()) {
      Old = World.dereference(Run.state().load(Old, PointerCell));
      Value Pointer = std::exchange(
          Own, {&World.newRoot(Region::Allocation, World.now()), 0});
      Run.state().store(Pointer, PointerCell, Own);
    }
    New.Start = New.Original.Start.Offset - Old.Offset;
    ShareParts[Own.In] = Reduced.Variable;
  }

  void setSharesAside() {
    llvm::erase_if(Found.Body.Accesses, [&](const Access &Each) {
      auto Part = ShareParts.find(Each.Address.In);
      if (Part != ShareParts.end() && Part->second)
        Found.Reduced[Part->second].OfShare.push_back(Each);
      return Part != ShareParts.end();
    });
  }

  void giveOwnCopies() {
    for (const Capture &Each : Variables.Captures)
      if (Each.How != Sharing::Shared && !isSection(Each))
        giveOwn(*Each.Variable, &Each);
    for (const LoopShape &Shape : Fork.Loops)
      if (Shape.Counter) {
        Counters.emplace_back(Shape.Counter, Run.addressOf(*Shape.Counter));
        giveOwn(*Shape.Counter, nullptr);
      }
  }

  void findDisturbedCounters() {
    for (const auto &[Counter, Outside] : Counters) {
      Value Own = Run.addressOf(*Counter);
      QualType Type = Counter->getType().getNonReferenceType();
      Scalar Kind =
          Type->isScalarType() ? scalarOf(Type, Context) : PointerCell;
      bool Changed =
          !Run.state().Dead && !Own.In->Escaped && !Found.Incomplete &&
          Kind.Kind != Scalar::Other &&
          (Type->isScalarType() || kindOf(Type) == StandardKind::Iterator) &&
          Run.state().load(Own, Kind) != AtFork.state().load(Outside, Kind);
      bool MayBeCaptured =
          Outside.In && Outside.In->Escaped &&
          llvm::any_of(Found.Body.Incidents, [](const Incident &Each) {
            return Each.What == Hazard::StdFunctionCall;
          });
      if (Changed || MayBeCaptured || Found.Body.touches(Outside))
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

  /// Whether a variable may lack its serial value at the fork, because earlier
  /// tasks had their own and this one does not need it.
  bool mayLagBehind(const ValueDecl &Variable) const {
    const Capture *Captured = Variables.capture(&Variable);
    if (!Captured)
      return false;
    if (Captured->How == Sharing::Reduced)
      return !isSection(*Captured);
    return Captured->How == Sharing::Shared && Captured->Written &&
           llvm::none_of(Found.Body.Accesses, [&](const Access &Each) {
             return !Each.IsWrite && !Each.Covered &&
                    Each.Address.In->Decl == &Variable;
           });
  }

  void findNames() {
    llvm::SetVector<const ValueDecl *> Visible;
    std::function<bool(const Expr &)> Visit = [&](const Expr &E) {
      if (const ValueDecl *Variable = visibleVariable(E))
        Visible.insert(Variable);
      const auto *Lambda = dyn_cast<LambdaExpr>(&E);
      if (Lambda)
        for (const Expr *Init : Lambda->capture_inits())
          forEachExpression(Init, Visit);
      return !Lambda;
    };
    forEachExpression(Fork.Statement, Visit);
    for (const ClauseItem &Item : Fork.Preserved)
      for (ExpressionIndex Part : Item.expressions())
        forEachExpression(Fork.expression(Part), Visit);
    for (const ValueDecl *Variable : Visible) {
      NamedValue &New = Found.Names.emplace_back(
          NamedValue{Variable, AtFork.addressOf(*Variable)});
      QualType Type = Variable->getType().getNonReferenceType();
      if (mayLagBehind(*Variable))
        continue;
      if (New.Address.In && (Type->isPointerType() || Type->isIntegerType()))
        New.Content = AtFork.state().load(New.Address, scalarOf(Type, Context));
      else if (New.Address.In && isWrappedPointer(Type))
        New.Content = AtFork.state().load(New.Address, PointerCell);
    }
    if (mentionsThis(Fork.Statement))
      Found.Names.push_back({nullptr, AtFork.thisPointer()});
  }

  void findGlobals() {
    llvm::SetVector<const Region *> Roots;
    for (const Access &Each : Found.Body.Accesses)
      for (const Alternative &Place : World.expand(Each.Address))
        Roots.insert(Place.Target.In->Root);
    for (const Region *Root : Roots) {
      const auto *Variable = dyn_cast_or_null<VarDecl>(Root->Decl);
      if (Root->Kind != Region::Global || !Variable ||
          llvm::any_of(Found.Names, [&](const NamedValue &Each) {
            return declaresSameEntity(Each.Variable, Variable);
          }))
        continue;
      if (std::string Spelling = spellGlobal(*Variable, Fork);
          !Spelling.empty())
        Found.Names.push_back(
            {Variable, AtFork.addressOf(*Variable), {}, Spelling});
    }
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
  Universe &World;
  Interpreter AtFork; ///< stays there
  Interpreter Run;    ///< goes through the task
  /// With the addresses of the ones outside the task.
  SmallVector<std::pair<const ValueDecl *, Value>> Counters;
  /// The shares of sections, and with no variable, the pointers to them.
  llvm::DenseMap<const Region *, const ValueDecl *> ShareParts;
  TaskEffects Found;
};

} // namespace

TaskEffects traceTask(const Structure &Function, const TaskShape &Fork,
                      const TaskVariables &Variables, Session &Shared,
                      const Interpreter &Before) {
  return TaskTracer(Function, Fork, Variables, Shared, Before).run();
}

} // namespace cobra::effects
