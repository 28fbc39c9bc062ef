// Takes a forked loop's header apart, or says why it cannot be counted.
#include "analysis/structure/Structure.h"
#include "support/Errors.h"
#include "support/Syntax.h"
#include "support/Types.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;

namespace cobra {
namespace {

/// A built-in or overloaded operator, as it was written.
struct Operation {
  OverloadedOperatorKind Kind = OO_None;
  const Expr *Left = nullptr, *Right = nullptr;
};

Operation asOperation(const Expr *E) {
  for (const Expr *Before = nullptr; E != Before;) {
    Before = E;
    E = E->IgnoreImplicit()->IgnoreParens();
    if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E);
        Cast && Cast->getType()->isVoidType())
      E = Cast->getSubExpr();
    if (const auto *Copy = dyn_cast<CXXConstructExpr>(E);
        Copy && Copy->isElidable())
      E = Copy->getArg(0);
  }
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
    return {BinaryOperator::getOverloadedOperator(Rewritten->getOperator()),
            Rewritten->getLHS(), Rewritten->getRHS()};
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return {BinaryOperator::getOverloadedOperator(Binary->getOpcode()),
            Binary->getLHS(), Binary->getRHS()};
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return {UnaryOperator::getOverloadedOperator(Unary->getOpcode()),
            Unary->getSubExpr()};
  if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(E))
    return {Call->getOperator(), Call->getArg(0),
            Call->isInfixBinaryOp() ? Call->getArg(1) : nullptr};
  return {};
}

const VarDecl *variableIn(const Expr *E) {
  const auto *Name =
      E ? dyn_cast<DeclRefExpr>(
              E->IgnoreUnlessSpelledInSource()->IgnoreParenImpCasts())
        : nullptr;
  return Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
}

/// What an operation does to the counter, which is one of its operands.
std::optional<CounterOperation::Kinds> kindOf(const Operation &Applied,
                                              bool OnRight) {
  if (Applied.Kind == OO_Plus)
    return CounterOperation::Plus;
  if (Applied.Kind == OO_Minus)
    return OnRight || !Applied.Right ? CounterOperation::TakenFrom
                                     : CounterOperation::Minus;
  if (Applied.Kind == OO_Star && Applied.Right)
    return CounterOperation::Times;
  if (Applied.Kind == OO_Slash && !OnRight)
    return CounterOperation::DividedBy;
  if (Applied.Kind == OO_LessLess && !OnRight)
    return CounterOperation::ShiftedLeft;
  if (Applied.Kind == OO_GreaterGreater && !OnRight)
    return CounterOperation::ShiftedRight;
  return {};
}

class ShapeFinder {
public:
  ShapeFinder(const TaskShape &Fork, LoopShape &Shape)
      : Context(Fork.Function->getASTContext()), Fork(Fork), Shape(Shape) {}

  void run() {
    if (Shape.Range) {
      const auto *Begin =
          cast<VarDecl>(Shape.Range->getBeginStmt()->getSingleDecl());
      if (!isRandomAccess(Begin->getType(), Context))
        reject(Shape.Range->getRangeInit(), "its range is not random-access");
      return;
    }
    const auto &For = *cast<ForStmt>(Shape.Loop);
    if (findStep(For) && checkCounter(For))
      findBound(For);
  }

private:
  bool reject(const Stmt *At, StringRef Why) {
    At = At ? At : Shape.Loop;
    error(Context.getDiagnostics(), At->getBeginLoc(),
          "this loop cannot be counted: %0")
        << Why << At->getSourceRange();
    note(Context.getDiagnostics(), Fork.Source->Loc, "forked here");
    return false;
  }

  bool findStep(const ForStmt &For) {
    Operation Step = For.getInc() ? asOperation(For.getInc()) : Operation();
    Shape.Counter = variableIn(Step.Left);
    if (Step.Kind == OO_Equal && Shape.Counter) {
      Step = asOperation(Step.Right->IgnoreUnlessSpelledInSource());
      if (Step.Kind == OO_Plus && variableIn(Step.Right) == Shape.Counter)
        std::swap(Step.Left, Step.Right);
      bool Steps = Step.Right && variableIn(Step.Left) == Shape.Counter;
      Step.Kind = Steps && Step.Kind == OO_Plus    ? OO_PlusEqual
                  : Steps && Step.Kind == OO_Minus ? OO_MinusEqual
                                                   : OO_None;
    }
    bool ByOne = Step.Kind == OO_PlusPlus || Step.Kind == OO_MinusMinus;
    if (!Shape.Counter ||
        !(ByOne || Step.Kind == OO_PlusEqual || Step.Kind == OO_MinusEqual))
      return reject(For.getInc(), "it must step one counter, by '++', '--', "
                                  "'+=', '-=' or 'i = i + step'");
    Shape.Subtracts = Step.Kind == OO_MinusMinus || Step.Kind == OO_MinusEqual;
    int64_t Sign = Shape.Subtracts ? -1 : 1;
    if (ByOne) {
      Shape.ConstantStep = Sign;
      return true;
    }
    Shape.Step = Step.Right;
    if (!Shape.Step->getType()->isIntegralOrUnscopedEnumerationType() &&
        !Shape.Counter->getType().getNonReferenceType()->isRecordType())
      return reject(Shape.Step, "its step is not an integer");
    if (Expr::EvalResult Value; Shape.Step->EvaluateAsInt(Value, Context)) {
      std::optional<int64_t> Amount = Value.Val.getInt().tryExtValue();
      if (Amount == 0)
        return reject(Shape.Step, "its step is zero");
      // Generated code spells such a step as a literal, and computes with it.
      if (Amount && *Amount > -INT16_MAX && *Amount < INT16_MAX)
        Shape.ConstantStep = Sign * *Amount;
    }
    return true;
  }

  bool checkCounter(const ForStmt &For) {
    QualType Type = Shape.Counter->getType().getNonReferenceType();
    if (Type.isVolatileQualified() || Type->isAtomicType())
      return reject(For.getInc(), "its counter is volatile or atomic");
    if (Type->isEnumeralType() && Context.getLangOpts().CPlusPlus)
      return reject(For.getInc(), "its counter is an enumeration");
    if (!Type->isIntegerType())
      return isRandomAccess(Type, Context) ||
             reject(For.getInc(), "its counter is not an integer, a pointer or "
                                  "a random-access iterator");
    return (isPlainInteger(Type) && !Type->isBooleanType()) ||
           reject(For.getInc(), "its counter must have 8, 16, 32 or 64 bits");
  }

  bool isPlainInteger(QualType Type) const {
    unsigned Width = Context.getIntWidth(Type);
    return Width == Context.getTypeSize(Type) && Width <= 64;
  }

  bool isCountingType(QualType Type) const {
    return Type->isIntegerType() && !Type->isBooleanType() &&
           !Type->isEnumeralType() && isPlainInteger(Type);
  }

  bool mentionsCounter(const Expr *E) const {
    return mentionsVariable(E, [&](const ValueDecl *Each) {
      return Each->getCanonicalDecl() == Shape.Counter->getCanonicalDecl();
    });
  }

  /// Whether `E` is the counter, or comes from one mention of it by operations
  /// that keep or reverse its order. If so, they are added to the shape.
  bool derive(const Expr *E) {
    if (!E || variableIn(E) == Shape.Counter)
      return E != nullptr;
    E = E->IgnoreImplicit()->IgnoreParenImpCasts();
    Operation Last = asOperation(E->IgnoreUnlessSpelledInSource());
    bool OnRight = Last.Right && mentionsCounter(Last.Right);
    std::optional<CounterOperation::Kinds> Kind = kindOf(Last, OnRight);
    if (OnRight)
      std::swap(Last.Left, Last.Right);
    if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E)) {
      Kind = CounterOperation::Plus;
      Last = {OO_None, Cast->getSubExpr()};
      if (const auto *Braces = dyn_cast<InitListExpr>(Last.Left);
          Braces && Braces->getNumInits() == 1)
        Last.Left = Braces->getInit(0);
    }
    if (!Kind || mentionsCounter(Last.Right) ||
        !isExact(*E, *Kind, Last.Right) || !derive(Last.Left))
      return false;
    Shape.Operations.push_back({*Kind, E, Last.Right});
    return true;
  }

  /// A pointer or an iterator can only be moved.
  bool isExact(const Expr &Result, CounterOperation::Kinds Kind,
               const Expr *Operand) const {
    QualType Counter = Shape.Counter->getType().getNonReferenceType();
    if (Counter->isIntegerType())
      return isCountingType(Result.getType()) && !isa<CallExpr>(Result);
    return Kind <= CounterOperation::Minus && Operand &&
           Context.hasSameUnqualifiedType(Result.getType(), Counter);
  }

  bool findBound(const ForStmt &For) {
    Shape.Condition = For.getCond();
    Operation Test = Shape.Condition && !For.getConditionVariable()
                         ? asOperation(Shape.Condition)
                         : Operation();
    bool Mirrored = !derive(Test.Left);
    constexpr struct {
      Relation Means;
      OverloadedOperatorKind Plain, Mirrored; // with the counter on the right
    } Tests[] = {{Relation::Less, OO_Less, OO_Greater},
                 {Relation::LessEqual, OO_LessEqual, OO_GreaterEqual},
                 {Relation::Greater, OO_Greater, OO_Less},
                 {Relation::GreaterEqual, OO_GreaterEqual, OO_LessEqual},
                 {Relation::NotEqual, OO_ExclaimEqual, OO_ExclaimEqual}};
    const auto *Found = llvm::find_if(Tests, [&](auto Each) {
      return Test.Kind == (Mirrored ? Each.Mirrored : Each.Plain);
    });
    if (Found == std::end(Tests) || (Mirrored && !derive(Test.Right)))
      return reject(Shape.Condition,
                    "its condition must compare the counter with a bound, by "
                    "'<', '<=', '>', '>=' or '!='");
    Shape.Compare = Found->Means;
    Shape.Bound = Mirrored ? Test.Left : Test.Right;
    if (!Shape.Operations.empty())
      Shape.Derived = Shape.Operations.back().Result;
    QualType Compared = Shape.Bound->getType();
    if (Shape.Derived && Compared->isRealFloatingType())
      return reject(Shape.Bound, "only the counter itself can be compared with "
                                 "a floating-point bound");
    if (Shape.Counter->getType().getNonReferenceType()->isIntegerType() &&
        !(Compared->isIntegerType() ? isPlainInteger(Compared)
                                    : Compared->isRealFloatingType()))
      return reject(Shape.Bound,
                    "its bound is not a number of at most 64 bits");
    return true;
  }

  ASTContext &Context;
  const TaskShape &Fork;
  LoopShape &Shape;
};

} // namespace

LoopShape readLoopHeader(LoopShape Loop, const TaskShape &Fork) {
  ShapeFinder(Fork, Loop).run();
  return Loop;
}

} // namespace cobra
