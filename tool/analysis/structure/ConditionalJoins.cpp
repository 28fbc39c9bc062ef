// A fork and a join under one condition:
//
//   if (parallel) fork ...;
//   if (parallel) join;
//
// The way past the join is one that the fork rules out, unless something has
// changed the condition unseen. That way gets a join too. It almost never finds
// a task to wait for, and the later stages need prove nothing about conditions.
#include "analysis/structure/Structure.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "clang/Basic/SourceManager.h"

#include <set>

using namespace clang;

namespace cobra {
namespace {

/// An expression, and whether it holds.
struct Claim {
  const Expr *Test;
  bool Holds;
};

/// Without `!`, and without a comparison with zero.
Claim simplified(Claim Given, ASTContext &Context) {
  const Expr *Test = Given.Test->IgnoreParenImpCasts();
  if (const auto *Unary = dyn_cast<UnaryOperator>(Test);
      Unary && Unary->getOpcode() == UO_LNot)
    return simplified({Unary->getSubExpr(), !Given.Holds}, Context);
  const auto *Binary = dyn_cast<BinaryOperator>(Test);
  bool IsNonZero = true;
  if (Binary && (Binary->isEqualityOp() || Binary->getOpcode() == BO_GT) &&
      Binary->getRHS()->EvaluateAsBooleanCondition(IsNonZero, Context) &&
      !IsNonZero)
    return simplified(
        {Binary->getLHS(), Given.Holds != (Binary->getOpcode() == BO_EQ)},
        Context);
  return {Test, Given.Holds};
}

/// What is known where one fork runs.
class Guards {
public:
  Guards(const Structure &Function, const TaskShape &Fork)
      : Function(Function), Context(Function.Context), Fork(Fork) {
    if (const Clause *If = Fork.Source->find(ClauseKind::If))
      learn({Fork.expression(If->Items[0].Base), true});
    for (const Stmt *S = Fork.Marker, *Outer = Function.Parents.getParent(S);
         Outer && S != Fork.Forker->Body;
         S = Outer, Outer = Function.Parents.getParent(S))
      if (const auto *If = dyn_cast<IfStmt>(Outer); If && If->getCond())
        learn({If->getCond(), S == If->getThen()});
    learnFlags();
  }

  bool imply(Claim Asked) const {
    Claim Goal = simplified(Asked, Context);
    const auto *Binary = dyn_cast<BinaryOperator>(Goal.Test);
    if (llvm::any_of(Known, [&](const Claim &Each) {
          return isSameClaim(Each, Goal) && !changesBefore(Each, *Goal.Test);
        }))
      return true;
    if (!Binary || !Binary->isLogicalOp())
      return false;
    bool Left = imply({Binary->getLHS(), Goal.Holds}),
         Right = imply({Binary->getRHS(), Goal.Holds});
    return (Binary->getOpcode() == BO_LAnd) == Goal.Holds ? Left && Right
                                                          : Left || Right;
  }

private:
  void learn(Claim Given) {
    Claim New = Known.emplace_back(simplified(Given, Context));
    if (const auto *Binary = dyn_cast<BinaryOperator>(New.Test);
        Binary && Binary->getOpcode() == (New.Holds ? BO_LAnd : BO_LOr)) {
      learn({Binary->getLHS(), New.Holds});
      learn({Binary->getRHS(), New.Holds});
    }
  }

  /// `forked = true;` or `++forks;` beside the fork.
  void learnFlags() {
    const auto *Block =
        dyn_cast_or_null<CompoundStmt>(Function.Parents.getParent(Fork.Marker));
    for (size_t Index = 0; Block && Index < Block->size(); ++Index) {
      const Stmt *Each = Block->body_begin()[Index];
      const auto *Step = dyn_cast<UnaryOperator>(Each);
      const auto *Assign = dyn_cast<BinaryOperator>(Each);
      bool Value = true;
      if (Function.taskAt(Each) == Fork.Parent &&
          ((Step && Step->isIncrementOp()) ||
           (Assign && Assign->getOpcode() == BO_Assign &&
            Assign->getRHS()->EvaluateAsBooleanCondition(Value, Context))))
        Known.push_back({assignedBy(*Each), Value});
    }
  }

  bool isSameClaim(const Claim &One, const Claim &Other) const {
    const auto *First = dyn_cast<BinaryOperator>(One.Test),
               *Second = dyn_cast<BinaryOperator>(Other.Test);
    if (!First || !Second || !First->isComparisonOp() ||
        !Second->isComparisonOp())
      return One.Holds == Other.Holds &&
             isSameExpression(*One.Test, *Other.Test, Context);
    BinaryOperatorKind Op = Second->getOpcode();
    if (One.Holds != Other.Holds)
      Op = BinaryOperator::negateComparisonOp(Op);
    auto Is = [&](const Expr *Left, BinaryOperatorKind Kind,
                  const Expr *Right) {
      return First->getOpcode() == Kind &&
             isSameExpression(*First->getLHS(), *Left, Context) &&
             isSameExpression(*First->getRHS(), *Right, Context);
    };
    return Is(Second->getLHS(), Op, Second->getRHS()) ||
           Is(Second->getRHS(), BinaryOperator::reverseComparisonOp(Op),
              Second->getLHS());
  }

  /// Whether the text assigns a part of a claim on the way to a later test.
  /// The two are then plainly not one condition.
  bool changesBefore(const Claim &Earlier, const Expr &Later) const {
    const SourceManager &SM = Context.getSourceManager();
    return containsExpression(Fork.Forker->Body, [&](const Expr &E) {
      const Expr *Target = assignedBy(E);
      return Target && Target != Earlier.Test &&
             SM.isPointWithin(E.getExprLoc(), Fork.Source->Loc,
                              Later.getEndLoc()) &&
             containsExpression(Earlier.Test, [&](const Expr &Part) {
               return isSameExpression(Part, *Target, Context);
             });
    });
  }

  const Structure &Function;
  ASTContext &Context;
  const TaskShape &Fork;
  SmallVector<Claim> Known;
};

/// The conditions that lead from a fork to a later join. None if anything else
/// than `if` statements stands in the way.
SmallVector<Claim> conditionsBetween(const Structure &Function,
                                     const TaskShape &Fork,
                                     const JoinPoint &Join) {
  SmallVector<Claim> Found;
  const Stmt *S = Join.Where;
  for (const Stmt *Outer = Function.Parents.getParent(S);
       Outer && !Function.contains(Outer, Fork.Marker);
       S = Outer, Outer = Function.Parents.getParent(S)) {
    const auto *If = dyn_cast<IfStmt>(Outer);
    if (If && If->getCond() && !If->isConstexpr() &&
        !If->getConditionVariable())
      Found.push_back({If->getCond(), S == If->getThen()});
    else if (!isa<CompoundStmt>(Outer))
      return {};
  }
  return Found;
}

} // namespace

void completeConditionalJoins(Structure &Function) {
  const SourceManager &SM = Function.Context.getSourceManager();
  std::set<std::pair<const Expr *, bool>> Added;
  for (size_t Index = 0, End = Function.Joins.size(); Index < End; ++Index) {
    const JoinPoint &Join = Function.Joins[Index];
    if (Join.Kind != JoinPoint::Explicit)
      continue;
    for (const TaskShape *Fork : Join.Scopes.front()->Forks) {
      SmallVector<Claim> Needed = conditionsBetween(Function, *Fork, Join);
      if (Needed.empty() ||
          SM.isBeforeInTranslationUnit(Join.Source->Loc, Fork->Source->Loc))
        continue;
      Guards AtFork(Function, *Fork);
      if (!llvm::all_of(Needed, [&](Claim Each) { return AtFork.imply(Each); }))
        continue;
      for (auto [Test, Holds] : Needed)
        if (Added.emplace(Test, Holds).second)
          Function.Joins.push_back(
              {Holds ? JoinPoint::IfFalse : JoinPoint::IfTrue,
               static_cast<unsigned>(Function.Joins.size()), Test, nullptr,
               Join.Scopes});
    }
  }
}

} // namespace cobra
