// A container that is moved or swapped leaves its elements where they are. A
// task may then use them for as long as their new owner lives.
#include "analysis/checks/Checks.h"
#include "analysis/sharing/Callees.h"
#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace cobra {
namespace {

/// Where the content of an object goes.
struct Transfer {
  const ValueDecl *To; ///< null if it is beyond the locals of any function
  bool IsSwap = false;
};

bool isStandardCall(const Stmt *S, ArrayRef<StringRef> Names) {
  const auto *Call = dyn_cast_or_null<CallExpr>(S);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return Callee && isInStandardLibrary(*Callee) &&
         llvm::is_contained(Names, plainName(*Callee));
}

/// A short string has its characters in the object itself.
bool keepsElementsInPlace(QualType Type) {
  if (isContainer(kindOf(Type)))
    return !isStandard(Type, {"basic_string"}) && !Type.isConstQualified();
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Class && !Class->isTriviallyCopyable() && !Type.isConstQualified() &&
         Class->hasMoveConstructor() &&
         llvm::any_of(Class->fields(), [](const FieldDecl *Field) {
           return keepsElementsInPlace(Field->getType());
         });
}

class TransferFinder {
public:
  TransferFinder(const ParentMap &Parents, unsigned Depth = 0)
      : Parents(Parents), Depth(Depth) {}

  /// What a mention of a variable, or of a member of it, gives away.
  std::optional<Transfer> find(const Expr &Name) const {
    const Expr *Object = &Name;
    const Stmt *User = userOf(*Object);
    for (; isa_and_nonnull<MemberExpr>(User) &&
           isa<FieldDecl>(cast<MemberExpr>(User)->getMemberDecl());
         User = userOf(*Object))
      Object = cast<Expr>(User);
    if (!keepsElementsInPlace(Object->getType()))
      return {};
    if (isa_and_nonnull<MemberExpr>(User))
      User = Parents.getParent(User);
    if (isStandardCall(User, {"swap"}))
      return swapped(*cast<CallExpr>(User), *Object);
    if (isStandardCall(User, {"move", "forward", "exchange"}) &&
        cast<CallExpr>(User)->getArg(0)->IgnoreParenImpCasts() == Object)
      return follow(*cast<Expr>(User));
    return {};
  }

private:
  const Stmt *userOf(const Expr &E) const {
    const Stmt *User = Parents.getParent(&E);
    return isa_and_nonnull<ParenExpr, ImplicitCastExpr>(User)
               ? userOf(*cast<Expr>(User))
               : User;
  }

  static std::optional<Transfer> into(const Expr &Owner, bool IsSwap = false) {
    if (const ValueDecl *Root = rootVariable(Owner))
      return Transfer{Root, IsSwap};
    return mentionsThis(&Owner) ? std::optional(Transfer{nullptr, IsSwap})
                                : std::nullopt;
  }

  static std::optional<Transfer> swapped(const CallExpr &Swap,
                                         const Expr &Object) {
    const auto *Method = dyn_cast<CXXMemberCallExpr>(&Swap);
    const Expr *Other = Swap.getArg(0);
    if (Other->IgnoreParenImpCasts() == &Object)
      Other = Method ? Method->getImplicitObjectArgument() : Swap.getArg(1);
    return into(*Other, /*IsSwap=*/true);
  }

  /// Follows an rvalue through the temporaries that are made from it.
  std::optional<Transfer> follow(const Expr &Value) const {
    const Stmt *User = Parents.getParent(&Value);
    if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(User))
      for (const Decl *Each : Declaration->decls())
        if (const auto *New = dyn_cast<VarDecl>(Each);
            New && New->getInit() == &Value &&
            !New->getType()->isReferenceType())
          return Transfer{New};
    if (isa_and_nonnull<CXXNewExpr>(User))
      return Transfer{nullptr};
    if (isStandardCall(User, {"make_unique", "make_shared", "make_pair",
                              "make_tuple", "move"}))
      return follow(*cast<Expr>(User));
    if (const auto *Call = dyn_cast_or_null<CallExpr>(User))
      return followIntoCall(*Call, Value);
    const auto *Outer = dyn_cast_or_null<Expr>(User);
    if (!Outer || Outer->getType().isConstQualified() ||
        !isa<ParenExpr, CastExpr, FullExpr, CXXConstructExpr, InitListExpr,
             MaterializeTemporaryExpr, CXXBindTemporaryExpr>(Outer))
      return {};
    return follow(*Outer);
  }

  std::optional<Transfer> followIntoCall(const CallExpr &Call,
                                         const Expr &Value) const {
    const FunctionDecl *Callee = Call.getDirectCallee();
    ArrayRef<const Expr *> Arguments = argumentsOf(Call, Callee);
    auto Index = static_cast<unsigned>(llvm::find(Arguments, &Value) -
                                       Arguments.begin());
    if (!Callee || Index == Arguments.size())
      return {};
    const auto *Method = dyn_cast<CXXMemberCallExpr>(&Call);
    const Expr *Object =
        Method ? Method->getImplicitObjectArgument() : assignedBy(Call);
    if (Object && (isInStandardLibrary(*Callee) || Callee->isDefaulted()))
      return into(*Object);
    const FunctionDecl *Definition = definitionOf(Callee);
    if (!Definition || Index >= Definition->getNumParams())
      return {};
    std::optional<Transfer> Inside = passedOn(*Definition, Index);
    if (!Inside || !Inside->To)
      return Inside;
    if (const auto *Parameter = dyn_cast<ParmVarDecl>(Inside->To))
      return Parameter->getDeclContext() == Definition &&
                     !Parameter->getType()->isRecordType()
                 ? into(*Arguments[Parameter->getFunctionScopeIndex()])
                 : std::nullopt;
    if (isa<FieldDecl>(Inside->To) && Object)
      return into(*Object);
    return Inside->To->getDeclContext() == Definition ? std::nullopt : Inside;
  }

  /// Where a function moves one of its parameters.
  std::optional<Transfer> passedOn(const FunctionDecl &Callee,
                                   unsigned Index) const {
    if (Depth == DeepestCallee)
      return {};
    ParentMap InCallee(Callee.getBody());
    std::optional<Transfer> Found;
    containsExpression(Callee.getBody(), [&](const Expr &E) {
      if (isa<DeclRefExpr>(E) &&
          namedVariable(&E) == Callee.getParamDecl(Index))
        Found = TransferFinder(InCallee, Depth + 1).find(E);
      return Found.has_value();
    });
    return Found;
  }

  const ParentMap &Parents;
  unsigned Depth;
};

class MoveChecker {
public:
  MoveChecker(const FunctionFacts &Facts, const TaskShape &Fork)
      : Facts(Facts), Flow(Facts.Flow), Fork(Fork) {}

  bool isMovedOut(const ValueDecl &Local) {
    std::optional<FlowGraph::Position> Start = Flow.positionOf(Fork);
    return (Start && isMovedAfter(*Start, Local, /*IsRunning=*/true)) ||
           isMovedBeforeFork(Local);
  }

private:
  bool diesBeforeJoin(const ValueDecl *Local) const {
    return llvm::any_of(
        Facts.UntilJoin.OfTask[Fork].Events, [&](const Event *Each) {
          return Each->Kind == Event::Die && Each->Variable == Local;
        });
  }

  /// Whether an event gives the elements to an owner that outlives the task, or
  /// that passes them on to one.
  bool givesAway(const Event &Mention, bool BySwapToo) {
    std::optional<Transfer> Found =
        Mention.Kind == Event::Mention
            ? TransferFinder(Facts.Function.Parents).find(*Mention.Used->Name)
            : std::nullopt;
    if (!Found || (Found->IsSwap && !BySwapToo))
      return false;
    // The end of a reference or a pointer is not that of its target.
    if (!Found->To || !Found->To->getType()->isRecordType() ||
        !diesBeforeJoin(Found->To))
      return true;
    if (!Seen.insert(&Mention).second)
      return false;
    auto IsIt = [&](const Event &Each) { return &Each == &Mention; };
    bool PassesOn = isMovedAfter(Flow.positionsOf(IsIt).front(), *Found->To,
                                 /*IsRunning=*/false);
    Seen.erase(&Mention);
    return PassesOn;
  }

  /// Whether that happens on every path on which the local dies. `IsRunning`:
  /// the task has been forked by then, so that a join ends a path too.
  bool isMovedAfter(FlowGraph::Position Start, const ValueDecl &Local,
                    bool IsRunning) {
    bool Always = true;
    Flow.walk(Start, [&](const Event &Next) {
      if (Next.Kind == Event::Join && IsRunning)
        return !llvm::is_contained(Next.Around.Joining->Scopes, Fork.Forker);
      if (Next.Variable != &Local)
        return true;
      Always &= Next.Kind != Event::Die;
      return Always && !givesAway(Next, /*BySwapToo=*/true);
    });
    return Always;
  }

  /// Whether the last that happens to it before the fork is always a move. A
  /// swap would not do: it also brings elements in.
  bool isMovedBeforeFork(const ValueDecl &Local) {
    const ParentMap &Parents = Facts.Function.Parents;
    auto MayFill = [&](const Event &Each) {
      if (Each.Variable != &Local || Each.Kind == Event::Die)
        return false;
      return Each.Kind == Event::Declare ||
             (Each.Used->Kind > UseKind::Borrow && !givesAway(Each, false) &&
              !isStandardCall(
                  Parents.getParent(Parents.getParent(Each.Used->Name)),
                  {"clear"}));
    };
    bool Always = true;
    for (FlowGraph::Position Start : Flow.positionsOf(MayFill))
      Flow.walk(Start, [&](const Event &Next) {
        Always &= Next.Forked != &Fork;
        return Always && (Next.Variable != &Local ||
                          (Next.Kind != Event::Die && !givesAway(Next, false)));
      });
    return Always;
  }

  const FunctionFacts &Facts;
  const FlowGraph &Flow;
  const TaskShape &Fork;
  llvm::SmallPtrSet<const Event *, 4> Seen; ///< the moves on the way here
};

} // namespace

bool movesElements(const Stmt *Statement) {
  return containsExpression(Statement, [](const Expr &E) {
    return isStandardCall(&E, {"move"}) && E.isXValue() &&
           keepsElementsInPlace(E.getType());
  });
}

bool areElementsMovedOut(const FunctionFacts &Facts, const TaskShape &Fork,
                         const ValueDecl &Local) {
  return keepsElementsInPlace(Local.getType()) &&
         MoveChecker(Facts, Fork).isMovedOut(Local);
}

} // namespace cobra
