// Judges where a share of a reduction flows.
#include "analysis/sharing/ShareFlow.h"
#include "analysis/sharing/ShareSyntax.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {
namespace {

using StatementSet = llvm::DenseSet<const Stmt *>;

void addWithParts(const Stmt *S, StatementSet &Into) {
  if (S && Into.insert(S).second)
    for (const Stmt *Child : S->children())
      addWithParts(Child, Into);
}

StatementSet withParts(ArrayRef<const Stmt *> Statements) {
  StatementSet All;
  for (const Stmt *Each : Statements)
    addWithParts(Each, All);
  return All;
}

class ShareJudge {
public:
  ShareJudge(const Structure &Function, const Capture &Reduced,
             const ParentMap &Parents, ShareFlow Traced,
             llvm::function_ref<bool(const VarDecl &)> IsOwn)
      : Function(Function), Context(Function.Context),
        Variable(*Reduced.Variable), Op(Reduced.From->Op), Parents(Parents),
        Flow(std::move(Traced)), Found(Flow.Found), IsOwn(IsOwn) {}

  ShareUses run() {
    for (const ShareStore &Each : Flow.Stores)
      judge(Each);
    for (const ShareBranch &Each : Flow.Branches)
      judge(Each);
    for (const ShareUse &Each : Doubted)
      if (!Vetted.contains(Each.At))
        Found.OtherUpdates.push_back(Each);
    for (const ShareUse &Each : Flow.Assignments)
      if (!Explained.contains(Each.At) && !needsNoOldValue(*Each.At))
        Found.OtherUpdates.push_back(Each);
    if (!Flow.Preferences.empty() && llvm::all_equal(Flow.Preferences))
      Found.Prefers = Flow.Preferences.front();
    return std::move(Found);
  }

private:
  bool isShare(const Stmt *S) const {
    const auto *E = dyn_cast_or_null<Expr>(S);
    return E && Flow.Objects.contains(E->IgnoreParenImpCasts());
  }

  void judge(const ShareStore &Store) {
    const ValueDecl *Array = rootVariable(*Store.Target);
    bool IsOtherElement =
        Store.Source && Array && Array == rootVariable(*Store.Source) &&
        !isSameExpression(*Store.Target, *Store.Source, Context);
    if (!isShare(Store.Target) || IsOtherElement)
      Found.Reads.push_back(Store.Assignment);
    Explained.insert(Store.Assignment.At);
  }

  /// Whether some code would have the share take a new value: by assigning it,
  /// or by being the other operand of a `?:` or the other result of a function.
  bool takesNewValue(ArrayRef<const Stmt *> Code,
                     ArrayRef<const Stmt *> Otherwise) const {
    auto YieldsShare = [&](ArrayRef<const Stmt *> Branch) {
      const auto *Return =
          Branch.empty() ? nullptr : dyn_cast<ReturnStmt>(Branch.front());
      return !Branch.empty() &&
             isShare(Return ? Return->getRetValue() : Branch.front());
    };
    auto Assigns = [&](const Expr &E) {
      const auto *Assign = dyn_cast<BinaryOperator>(&E);
      return isShare(assignedBy(E)) && !(Assign && isShare(Assign->getRHS()));
    };
    return (YieldsShare(Otherwise) && !YieldsShare(Code)) ||
           llvm::any_of(Code, [&](const Stmt *Each) {
             return containsExpression(Each, Assigns);
           });
  }

  void judgeDirection(const ShareBranch &Branch, Outcomes Test) {
    ArrayRef<const Stmt *> Better = Branch.IfTrue, Worse = Branch.IfFalse;
    if (!Test.IfBetter) {
      std::swap(Better, Worse);
      Test = !Test;
    }
    if (takesNewValue(Worse, Better) && !takesNewValue(Better, Worse))
      Found.OtherUpdates.push_back(Branch.Test);
    Flow.Preferences.push_back({Test.IfEqual, Test.IfUnordered});
  }

  /// Any other test of a minimum or a maximum must ask whether it has a value
  /// yet, or is a NaN. Its first value then matters.
  void judgeOtherTest(const ShareBranch &Branch) {
    if (isa<BinaryOperator>(Parents.getParent(Branch.Test.At)))
      return; // the whole condition is judged too
    if (llvm::any_of(Flow.Branches,
                     [&](const ShareBranch &Other) {
                       return Other.Compares && Other.Test.At == Branch.Test.At;
                     }) ||
        containsExpression(
            Branch.Test.At,
            [&](const Expr &E) { return isNaNTest(E, Context); }) ||
        setsOutright(Branch))
      Flow.Preferences.emplace_back();
    else
      Found.Reads.push_back(Branch.Test);
  }

  /// As in `if (m < 0) m = x;` and `m = m < 0 ? x : ...`.
  bool setsOutright(const ShareBranch &Branch) const {
    auto IsOutright = [&](const Stmt *S) {
      if (const auto *Block = dyn_cast<CompoundStmt>(S); Block && Block->size())
        S = Block->body_front();
      return llvm::any_of(Flow.Assignments, [&](const ShareUse &Each) {
        return Each.At == S && !Explained.contains(S);
      });
    };
    return isa<ConditionalOperator>(Parents.getParent(Branch.Test.At)) ||
           llvm::any_of(Branch.IfTrue, IsOutright) ||
           llvm::any_of(Branch.IfFalse, IsOutright);
  }

  /// Whether it is a local that matters only within some code.
  bool isConfined(const ValueDecl *Target, const ShareBranch &Branch,
                  const StatementSet &Within) const {
    const auto *Local = dyn_cast_or_null<VarDecl>(Target);
    return Local && Local->hasLocalStorage() && !isa<ParmVarDecl>(Local) &&
           IsOwn(*Local) &&
           !containsExpression(Branch.Code, [&](const Expr &E) {
             return isa<DeclRefExpr>(E) && namedVariable(&E) == Local &&
                    !Within.contains(&E);
           });
  }

  /// An expression, or what the local that it names was initialized to.
  static const Expr &resolved(const Expr &E) {
    const auto *Local =
        dyn_cast_or_null<VarDecl>(namedVariable(E.IgnoreParenCasts()));
    return Local && Local->isLocalVarDecl() && Local->getInit()
               ? *Local->getInit()->IgnoreParenCasts()
               : *E.IgnoreParenCasts();
  }

  /// One object can be spelt in two ways, by `*` or through a local.
  bool mayBeSame(const Expr &One, const Expr &Other) const {
    auto IsIndirect = [&](const Expr &Object) {
      const auto *Root = dyn_cast_or_null<VarDecl>(rootVariable(Object));
      return isa<UnaryOperator>(Object) ||
             (Root && Root->isLocalVarDecl() && IsOwn(*Root) &&
              !Root->getType()->getPointeeType().isNull());
    };
    return isSameExpression(One, Other, Context) ||
           (One.isGLValue() && Other.isGLValue() &&
            IsIndirect(One) != IsIndirect(Other));
  }

  /// A test that compares the share with one value, or masks it, says nothing
  /// of another.
  void vet(const Expr &Update, const Expr &New, const ShareBranch &Branch) {
    bool IsTested = false;
    forEachExpression(Branch.Test.At, [&](const Expr &E) {
      const auto *Test = dyn_cast<BinaryOperator>(&E);
      if (Test &&
          (Branch.Compares ? Test->isRelationalOp()
                           : Test->getOpcode() == BO_And) &&
          isShare(Test->getLHS()) != isShare(Test->getRHS())) {
        IsTested = true;
        if (mayBeSame(resolved(isShare(Test->getLHS()) ? *Test->getRHS()
                                                       : *Test->getLHS()),
                      resolved(New)))
          Vetted.insert(&Update);
      }
      return true;
    });
    // That some bit is set says nothing of the others either.
    if (IsTested ||
        (Op == ReductionOp::BitOr && !New.isKnownToHaveBooleanValue() &&
         !New.isEvaluatable(Context)))
      Doubted.push_back({Branch.Test.Mention, &Update});
  }

  void judge(const ShareBranch &Branch) {
    if (Branch.Compares)
      judgeDirection(Branch, *Branch.Compares);
    else if (isMinOrMax(Op))
      judgeOtherTest(Branch);
    SmallVector<const Stmt *, 1> Code = Branch.IfTrue;
    Code.append(Branch.IfFalse);
    ShareDecision New{Branch.Test, withParts(Code)};
    if (Branch.Compares &&
        isa<ConditionalOperator>(Parents.getParent(Branch.Test.At)))
      for (const Stmt *Arm : Code)
        if (!containsExpression(Arm,
                                [&](const Expr &E) { return isShare(&E); }))
          vet(*cast<Expr>(Arm), *cast<Expr>(Arm), Branch);
    for (const Stmt *Each : Code)
      forEachExpression(Each, [&](const Expr &E) {
        const Expr *Target = assignedBy(E);
        if (isShare(Target)) {
          if (const auto *Assign = dyn_cast<BinaryOperator>(&E);
              Assign && !Explained.contains(Assign))
            vet(E, *Assign->getRHS(), Branch);
          Guarded.insert(&E);
        } else if (Target && !New.OtherAssignment &&
                   !isConfined(rootVariable(*Target), Branch, New.Controlled)) {
          New.OtherAssignment = &E;
        }
        return true;
      });
    Found.Decisions.push_back(std::move(New));
  }

  bool isUnderNaNTest(const Stmt &Assignment) const {
    const Stmt *Outer = Parents.getParent(&Assignment);
    while (isa_and_nonnull<CompoundStmt>(Outer))
      Outer = Parents.getParent(Outer);
    const auto *If = dyn_cast_or_null<IfStmt>(Outer);
    return If && containsExpression(If->getCond(), [&](const Expr &E) {
             return isNaNTest(E, Context);
           });
  }

  /// `found = 1`, `ok = false`, `last = i`, and what a test has vetted.
  bool needsNoOldValue(const Stmt &Assignment) const {
    const auto *Assign = dyn_cast<BinaryOperator>(&Assignment);
    if (!Assign)
      return false;
    bool IsNonZero = false;
    bool IsConstant =
        Assign->getRHS()->EvaluateAsBooleanCondition(IsNonZero, Context);
    if (Guarded.contains(Assign) && (!IsConstant || isMinOrMax(Op)))
      return true;
    // Of two constants the later would win.
    if (IsConstant && Op != ReductionOp::Or &&
        llvm::any_of(Flow.Assignments, [&](const ShareUse &Each) {
          const auto *Other = dyn_cast<BinaryOperator>(Each.At);
          return Other && !Guarded.contains(Other) &&
                 Other->getRHS()->isEvaluatable(Context) &&
                 !isSameExpression(*Other->getRHS(), *Assign->getRHS(),
                                   Context);
        }))
      return false;
    switch (Op) {
    case ReductionOp::Or:
      return IsConstant && IsNonZero;
    case ReductionOp::BitOr:
      return IsConstant && IsNonZero && keepsFirstBits(*Assign->getRHS());
    case ReductionOp::And:
    case ReductionOp::BitAnd:
    case ReductionOp::Multiply:
      return IsConstant && !IsNonZero;
    case ReductionOp::Min:
    case ReductionOp::Max:
      return (IsConstant && !resets(*Assign->getRHS())) ||
             isUnderNaNTest(Assignment) || followsCounter(*Assign);
    default:
      return false;
    }
  }

  /// Whether the task changes its share other than by assigning constants.
  bool hasOtherValues() const {
    return Found.Changed.size() >
           static_cast<size_t>(
               llvm::count_if(Flow.Assignments, [&](const ShareUse &Each) {
                 return asInfix(Each.At)->Right->isEvaluatable(Context);
               }));
  }

  /// Whether a constant starts a minimum or a maximum again, as 0 does a
  /// maximum.
  bool resets(const Expr &Constant) const {
    Expr::EvalResult Value;
    if (!hasOtherValues() ||
        !Constant.IgnoreParenCasts()->EvaluateAsInt(Value, Context))
      return false;
    return Value.Val.getInt().isStrictlyPositive() == (Op == ReductionOp::Min);
  }

  /// Whether a constant has all the bits that the variable may have by then.
  /// One that is set to 1 is taken for a flag.
  bool keepsFirstBits(const Expr &Constant) const {
    const auto *Declared = dyn_cast<VarDecl>(&Variable);
    Expr::EvalResult New, First;
    if (!Constant.EvaluateAsInt(New, Context))
      return false;
    const llvm::APSInt &Bits = New.Val.getInt();
    if (hasOtherValues())
      return Bits.isAllOnes() || Variable.getType()->isBooleanType();
    if (Declared && Declared->isLocalVarDecl() && Declared->getInit() &&
        Declared->getInit()->EvaluateAsInt(First, Context))
      return First.Val.getInt().extOrTrunc(Bits.getBitWidth()).isSubsetOf(Bits);
    return Bits.isOne() || Bits.isAllOnes();
  }

  /// The last value that a rising counter is assigned is also the greatest.
  bool followsCounter(const BinaryOperator &Assign) const {
    const TaskShape *In = Function.taskAt(&Assign);
    const ValueDecl *Value = namedVariable(Assign.getRHS()->IgnoreParenCasts());
    if (!In || !In->isLoop() || !Value || In->Loops.front().Counter != Value)
      return false;
    const LoopShape &Loop = In->Loops.front();
    bool Falls = Loop.ConstantStep ? *Loop.ConstantStep < 0
                                   : Loop.Compare >= Relation::Greater;
    return (Loop.ConstantStep || Loop.Compare != Relation::NotEqual) &&
           Falls == (Op == ReductionOp::Min);
  }

  const Structure &Function;
  const ASTContext &Context;
  const ValueDecl &Variable;
  ReductionOp Op;
  const ParentMap &Parents;
  ShareFlow Flow;
  ShareUses &Found;
  llvm::function_ref<bool(const VarDecl &)> IsOwn;
  /// Assignments whose value comes from the share, and those under a test of
  /// it.
  StatementSet Explained, Guarded;
  /// Those under a test of the value that they assign, and of another.
  StatementSet Vetted;
  std::vector<ShareUse> Doubted;
};

} // namespace

ShareUses followShare(const Structure &Function, const Stmt &Code,
                      const Capture &Reduced,
                      llvm::function_ref<bool(const VarDecl &)> IsOwn) {
  assert(Reduced.How == Sharing::Reduced && Reduced.From && "it has no share");
  ParentMap Parents(const_cast<Stmt *>(&Code));
  return ShareJudge(Function, Reduced, Parents,
                    traceShare(Function, Code, Reduced, Parents, IsOwn), IsOwn)
      .run();
}

ShareUses followShare(const Structure &Function, const TaskShape &Fork,
                      const TaskVariables &Variables, const Capture &Reduced) {
  return followShare(Function, *Fork.Body, Reduced, [&](const VarDecl &Local) {
    const Capture *Captured = Variables.capture(&Local);
    return !Captured || Captured->How == Sharing::Private;
  });
}

} // namespace cobra
