// Decides whether a task shares a variable, copies it or has its own.
#include "analysis/sharing/Callees.h"
#include "analysis/sharing/Shares.h"
#include "analysis/sharing/Sharing.h"
#include "support/Errors.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/MapVector.h"

using namespace clang;

namespace cobra {
namespace {

constexpr int64_t LargestCopy = 1024; // bytes

bool hasOnlyPlainData(QualType Type, const ASTContext &Context) {
  Type = Context.getBaseElementType(Type);
  if (Type.isVolatileQualified() || Type->isAtomicType())
    return false;
  const RecordDecl *Record = Type->getAsRecordDecl();
  if (!Record)
    return true;

  if (Record->hasFlexibleArrayMember() || isAtomicOrMutex(*Record))
    return false;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (!hasOnlyPlainData(Base.getType(), Context))
        return false;
  return llvm::all_of(Record->fields(), [&](const FieldDecl *Field) {
    return !Field->isMutable() && hasOnlyPlainData(Field->getType(), Context);
  });
}

bool isCheapToCopy(QualType Type, const ASTContext &Context) {
  if (Type->isReferenceType() || Type->isArrayType() ||
      Type->isIncompleteType() ||
      (Type->isVariablyModifiedType() && Context.getLangOpts().CPlusPlus))
    return false;
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return isCopiedAsBytes(Type, Context) && (!Class || hasPublicCopy(*Class)) &&
         Context.getTypeSizeInChars(Type).getQuantity() <= LargestCopy &&
         hasOnlyPlainData(Type, Context);
}

Sharing sharingFor(SharingReason Why) {
  return Why == SharingReason::OnlyRead         ? Sharing::Copied
         : Why == SharingReason::NoValueCrosses ? Sharing::Private
                                                : Sharing::Shared;
}

class SharingDecider {
public:
  SharingDecider(const Structure &Function, const UseList &AllUses,
                 const FlowGraph &Flow, CalleeUses &Callees,
                 const PerTask<TaskVariables> &ByClauses)
      : Function(Function), Context(Function.Context), AllUses(AllUses),
        Flow(Flow), Callees(Callees), ByClauses(ByClauses) {
    for (const Use &Each : AllUses.All) {
      UseKind &Most = Strongest[Each.Variable];
      Most = std::max(Most, Each.Kind);
      if (Each.Kind == UseKind::Borrow)
        Borrowed.insert(Each.Variable);
      if (Each.writes())
        Writes[Each.Variable].push_back(Each.Name);
    }
  }

  TaskVariables decide(const TaskShape &Fork) {
    llvm::MapVector<const ValueDecl *, SmallVector<const Use *>> Mentions;
    for (const Use *Each : AllUses.InTask[Fork])
      if (isCaptured(Each->Variable, Fork))
        Mentions[Each->Variable].push_back(Each);

    TaskVariables Result = ByClauses[Fork];
    for (auto &[Variable, Uses] : Mentions) {
      llvm::erase_if(Uses,
                     [&](const Use *Each) { return isHidden(*Each, Fork); });
      bool Written = llvm::any_of(Uses, [](const Use *Each) {
        return Each->writes() || Each->Kind == UseKind::Escape;
      });
      if (const Capture *Named = ByClauses[Fork].capture(Variable)) {
        assert(Named->From && "only clauses have been read so far");
        Result.Captures[Named - ByClauses[Fork].Captures.data()].Written =
            Written;
        continue;
      }
      SharingReason Why = choose(*Variable, Uses, Written, Fork);
      if (Why == SharingReason::ValueCrosses && !Fork.isLoop())
        rejectAlloca(Uses);
      Result.Captures.push_back(
          {.Variable = Variable,
           .How = sharingFor(Why),
           .Why = Why,
           .Written = Written,
           .CouldBeShared = !Written && outlasts(*Variable, Fork)});
    }
    // Such a binding has no address, and no lambda can capture it.
    for (const Capture &Each : Result.Captures)
      if (const auto *Binding = dyn_cast<BindingDecl>(Each.Variable);
          Binding && Each.How == Sharing::Shared &&
          Binding->getBinding()->refersToBitField())
        error(Function.diagnostics(), Fork.Source->Loc,
              "a task cannot share %0, which is bound to a bit-field; name the "
              "member through its object")
            << Binding;
    if (Fork.Declared && !Result.capture(Fork.Declared))
      Result.Captures.push_back({Fork.Declared, Sharing::Shared,
                                 SharingReason::Declared, /*Written=*/true});
    for (Capture &Each : Result.Captures)
      if (Each.How == Sharing::Reduced && isMinOrMax(Each.From->Op)) {
        ShareUses Updates = followShare(Function, Fork, Result, Each);
        Each.Prefers = Updates.Prefers;
        Each.Changed = std::move(Updates.Changed);
      }
    return Result;
  }

private:
  /// Serial code would keep that memory until the forker returns.
  void rejectAlloca(ArrayRef<const Use *> Uses) const {
    for (const Use *Each : Uses)
      if (const auto *Assign = dyn_cast<BinaryOperator>(Each->When);
          Assign && Each->writes() && isAlloca(*Assign->getRHS()))
        error(Function.diagnostics(), Assign->getBeginLoc(),
              "%0 would point into the task's stack, which ends at the join; "
              "call 'alloca' before the fork")
            << Each->Variable;
  }

  bool makesOwnCopy(const TaskShape &Fork, const ValueDecl *Variable) const {
    const Capture *Found = ByClauses[Fork].capture(Variable);
    return Fork.isCounter(Variable) || (Found && Found->How != Sharing::Shared);
  }

  /// Whether the use is of an inner task's own copy, by that task's clause.
  bool isHidden(const Use &Each, const TaskShape &Fork) const {
    for (const TaskShape *Inner = Function.taskAt(Each.Name);
         Inner && Inner != &Fork; Inner = Inner->Parent)
      if (const Capture *Found = ByClauses[*Inner].capture(Each.Variable);
          Found && (Found->How == Sharing::Private ||
                    Found->How == Sharing::FirstPrivate))
        return true;
    return false;
  }

  bool isCaptured(const ValueDecl *Variable, const TaskShape &Fork) const {
    if (Function.belongsTo(Variable, Fork) ||
        (Variable->isImplicit() &&
         Variable->getIdentifier())) // a range-for's own
      return false;
    for (const TaskShape *Outer = &Fork; Outer; Outer = Outer->Parent)
      if (makesOwnCopy(*Outer, Variable))
        return true;
    const auto *Plain = dyn_cast<VarDecl>(Variable);
    return Plain ? Plain->isLocalVarDeclOrParm() && !Plain->hasExternalStorage()
                 : isa<BindingDecl>(Variable) &&
                       Variable->getDeclContext()->isFunctionOrMethod();
  }

  /// Whether a variable plainly stays alive and as it is until the task is
  /// joined.
  bool outlasts(const ValueDecl &Variable, const TaskShape &Fork) const {
    if (Fork.isLoop())
      return true;
    const Stmt *Declaration = Function.Declarations.lookup(&Variable);
    bool Repeats = false;
    for (const Stmt *Each = Function.Parents.getParent(Fork.Marker); Each;
         Each = Function.Parents.getParent(Each))
      Repeats |= loopBody(Each) != nullptr;
    return (!Declaration ||
            Function.Parents.getParent(Declaration) == Fork.Forker->Body ||
            Function.Parents.getParent(Declaration) == Function.Body) &&
           llvm::none_of(Writes.lookup(&Variable), [&](const Expr *Write) {
             return Repeats ||
                    Context.getSourceManager().isBeforeInTranslationUnit(
                        Fork.Source->Loc, Write->getBeginLoc());
           });
  }

  /// Whether nothing but this function's own text can reach it.
  bool isPlainLocal(const ValueDecl &Variable, const TaskShape &Fork) const {
    for (const TaskShape *Outer = Fork.Parent; Outer; Outer = Outer->Parent)
      if (Outer->isCounter(&Variable))
        return true;
    const auto *Plain = dyn_cast<VarDecl>(storageOf(&Variable));
    if (Plain && !Context.getLangOpts().CPlusPlus && isNumericConstant(*Plain))
      return true;
    return Plain && Plain->hasLocalStorage() && !Plain->isInitCapture() &&
           !Plain->getType()->isReferenceType() &&
           Plain->getType()->isObjectType() &&
           Plain->getDeclContext() == &Function.Function &&
           Variable.getIdentifier() && !Plain->hasAttr<CleanupAttr>();
  }

  SharingReason choose(const ValueDecl &Variable, ArrayRef<const Use *> Uses,
                       bool Written, const TaskShape &Fork) const {
    const auto *Plain = dyn_cast<VarDecl>(&Variable);
    QualType Type = Variable.getType();
    if (&Variable == Fork.Declared)
      return SharingReason::Declared;
    if (!isPlainLocal(Variable, Fork))
      return SharingReason::NotPlainLocal;
    // The effects stage knows less of a copy of such a type than of the
    // original.
    if (!isCheapToCopy(Type, Context) ||
        (!Type.isTriviallyCopyableType(Context) &&
         (Written || outlasts(Variable, Fork))))
      return SharingReason::NotCheapToCopy;
    if (Plain && Context.getLangOpts().CPlusPlus &&
        Plain->isUsableInConstantExpressions(Context))
      return SharingReason::Constant;
    UseKind Most = Strongest.lookup(&Variable);
    bool KeptHere = llvm::any_of(
        Uses, [](const Use *Each) { return Each->Kind == UseKind::Keep; });
    // A const pointer that is kept elsewhere hardly changes the variable, so a
    // copy will do where the original will not. But if the task has its address
    // too, it could tell the two apart.
    bool MayBeAddressed =
        Type->isRecordType() || llvm::any_of(Uses, [](const Use *Each) {
          return Each->Part == UnknownPart;
        });
    if (Most == UseKind::Escape || KeptHere ||
        (Most == UseKind::Keep &&
         (MayBeAddressed || outlasts(Variable, Fork))) ||
        Callees.keepsOwnAddress(Type))
      return SharingReason::AddressKept;
    if (!Written)
      return SharingReason::OnlyRead;
    if (Most == UseKind::Keep || Borrowed.contains(&Variable))
      return SharingReason::AddressKept;
    // The task could not declare a variable of its own like one of these.
    const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
    bool CanBePrivate = Plain && !isFromPack(Variable, Function.Function) &&
                        (!Class || Class->hasTrivialDefaultConstructor());
    return CanBePrivate && isDeadAround(Variable, Uses, Fork)
               ? SharingReason::NoValueCrosses
               : SharingReason::ValueCrosses;
  }

  /// Whether no value of the variable flows into the task or out of it.
  bool isDeadAround(const ValueDecl &Variable, ArrayRef<const Use *> Uses,
                    const TaskShape &Fork) const {
    std::optional<FlowGraph::Position> Start = Flow.positionOf(Fork);
    if (!Start || AllUses.ReadOutsideFlow.contains(&Variable) ||
        llvm::any_of(Uses, [](const Use *Each) { return Each->InClause; }))
      return false;
    SmallVector<int> Parts;
    if (const RecordDecl *Record = Variable.getType()->getAsRecordDecl();
        Record && !Record->isUnion())
      for (const FieldDecl *Field : Record->fields())
        Parts.push_back(static_cast<int>(Field->getFieldIndex()));
    const CXXRecordDecl *Class = Variable.getType()->getAsCXXRecordDecl();
    if (Parts.empty() || (Class && Class->getNumBases()))
      Parts.push_back(WholeVariable);
    return llvm::none_of(Parts, [&](int Part) {
      return isLive(Variable, Part, Fork, *Start, /*OnEntry=*/true) ||
             isLive(Variable, Part, Fork, *Start, /*OnEntry=*/false);
    });
  }

  /// On entry: some path reads it in the task before writing it. On exit: some
  /// path reads it after the task, before anything outside the task writes it.
  bool isLive(const ValueDecl &Variable, int Part, const TaskShape &Fork,
              FlowGraph::Position Start, bool OnEntry) const {
    bool Live = false;
    Flow.walk(Start, [&](const Event &Next) {
      bool Inside = Fork.encloses(Next.Around.InTask);
      if (Live || (OnEntry && !Inside))
        return false;
      if (Next.Variable != &Variable || Inside != OnEntry)
        return true;
      if (Next.Kind != Event::Mention)
        return false;
      const Use &Each = *Next.Used;
      if (Each.Part >= 0 && Each.Part != Part)
        return true;
      Live = Each.Kind != UseKind::Write;
      return !Live && (Each.Part == UnknownPart || !Each.WholePart);
    });
    return Live;
  }

  const Structure &Function;
  const ASTContext &Context;
  const UseList &AllUses;
  const FlowGraph &Flow;
  CalleeUses &Callees;
  const PerTask<TaskVariables> &ByClauses;
  llvm::DenseMap<const ValueDecl *, UseKind> Strongest;
  llvm::DenseSet<const ValueDecl *> Borrowed;
  llvm::DenseMap<const ValueDecl *, SmallVector<const Expr *, 2>> Writes;
};

} // namespace

PerTask<TaskVariables> inferSharing(const Structure &Function,
                                    const UseList &Uses, const FlowGraph &Flow,
                                    CalleeUses &Callees,
                                    const PerTask<TaskVariables> &ByClauses) {
  SharingDecider Decider(Function, Uses, Flow, Callees, ByClauses);
  PerTask<TaskVariables> Result(Function.Tasks.size());
  for (const TaskShape &Fork : Function.Tasks)
    Result[Fork] = Decider.decide(Fork);
  return Result;
}

} // namespace cobra
