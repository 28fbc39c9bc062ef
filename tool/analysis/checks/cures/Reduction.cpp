// Suggests `reduction` for a variable that a task only accumulates into.
#include "analysis/checks/cures/Cures.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {
namespace {

std::optional<ReductionOp> operatorOf(BinaryOperatorKind Kind) {
  switch (Kind) {
  case BO_Add:
  case BO_Sub:
    return ReductionOp::Add;
  case BO_Mul:
    return ReductionOp::Multiply;
  case BO_And:
    return ReductionOp::BitAnd;
  case BO_Or:
    return ReductionOp::BitOr;
  case BO_Xor:
    return ReductionOp::BitXor;
  case BO_LAnd:
    return ReductionOp::And;
  case BO_LOr:
    return ReductionOp::Or;
  default:
    return {};
  }
}

/// An update of a variable, and how often it names that variable.
struct Accumulation {
  ReductionOp Op;
  unsigned Mentions;
};

/// `if (x > best) best = x;`
std::optional<Accumulation> asExtremum(const Structure &Function,
                                       const BinaryOperator &Assign,
                                       const ValueDecl *Variable) {
  const Stmt *Parent = Function.Parents.getParent(&Assign);
  if (const auto *Block = dyn_cast_or_null<CompoundStmt>(Parent);
      Block && Block->size() == 1)
    Parent = Function.Parents.getParent(Block);
  const auto *If = dyn_cast_or_null<IfStmt>(Parent);
  const auto *Test =
      If && !If->getElse()
          ? dyn_cast<BinaryOperator>(If->getCond()->IgnoreParenImpCasts())
          : nullptr;
  if (!Test || !Test->isRelationalOp())
    return {};
  bool OnLeft = namedVariable(Test->getLHS()) == Variable;
  const Expr *Other = OnLeft ? Test->getRHS() : Test->getLHS();
  if ((!OnLeft && namedVariable(Test->getRHS()) != Variable) ||
      sourceText(*Other, Function.Context) !=
          sourceText(*Assign.getRHS(), Function.Context))
    return {};
  bool Less = Test->getOpcode() == BO_LT || Test->getOpcode() == BO_LE;
  return Accumulation{Less == OnLeft ? ReductionOp::Max : ReductionOp::Min, 2};
}

std::optional<Accumulation> asAccumulation(const Structure &Function,
                                           const Stmt &Update,
                                           const ValueDecl *Variable) {
  if (Function.Parents.isConsumedExpr(cast<Expr>(&Update)))
    return {};
  if (isa<UnaryOperator>(Update))
    return Accumulation{ReductionOp::Add, 1};
  const auto *Assign = dyn_cast<BinaryOperator>(&Update);
  if (!Assign)
    return {};
  // Truncating each partial sum is not the same as truncating each step.
  const Expr *Value = Assign->getRHS()->IgnoreParenImpCasts();
  if (Assign->getType()->isIntegerType() &&
      !Value->getType()->isIntegralOrEnumerationType())
    return {};
  std::optional<ReductionOp> Op;
  if (Assign->isCompoundAssignmentOp()) {
    Op = operatorOf(
        BinaryOperator::getOpForCompoundAssignment(Assign->getOpcode()));
    return Op ? std::optional(Accumulation{*Op, 1}) : std::nullopt;
  }
  if (const auto *Binary = dyn_cast<BinaryOperator>(Value)) {
    if (namedVariable(Binary->getLHS()) == Variable ||
        (namedVariable(Binary->getRHS()) == Variable &&
         Binary->getOpcode() != BO_Sub))
      Op = operatorOf(Binary->getOpcode());
  } else if (const auto *Choice = dyn_cast<ConditionalOperator>(Value)) {
    const auto *Test =
        dyn_cast<BinaryOperator>(Choice->getCond()->IgnoreParenImpCasts());
    auto Same = [&](const Expr *One, const Expr *Other) {
      return sourceText(*One->IgnoreParenImpCasts(), Function.Context) ==
             sourceText(*Other->IgnoreParenImpCasts(), Function.Context);
    };
    if (!Test || !Test->isRelationalOp())
      return {};
    bool InOrder = Same(Test->getLHS(), Choice->getTrueExpr()) &&
                   Same(Test->getRHS(), Choice->getFalseExpr());
    if (!InOrder && !(Same(Test->getRHS(), Choice->getTrueExpr()) &&
                      Same(Test->getLHS(), Choice->getFalseExpr())))
      return {};
    if (namedVariable(Test->getLHS()) != Variable &&
        namedVariable(Test->getRHS()) != Variable)
      return {};
    bool Less = Test->getOpcode() == BO_LT || Test->getOpcode() == BO_LE;
    return Accumulation{Less == InOrder ? ReductionOp::Min : ReductionOp::Max,
                        3};
  } else if (const auto *Call = dyn_cast<CallExpr>(Value);
             Call && Call->getNumArgs() == 2 && Call->getDirectCallee() &&
             Call->getDirectCallee()->getIdentifier() &&
             (namedVariable(Call->getArg(0)) == Variable ||
              namedVariable(Call->getArg(1)) == Variable)) {
    // min, fmin, fminf, fminl, and the same for max.
    StringRef Name = Call->getDirectCallee()->getName().ltrim('f').rtrim("fl");
    if (Name == "min" || Name == "max")
      Op = Name == "min" ? ReductionOp::Min : ReductionOp::Max;
  }
  return Op ? Accumulation{*Op, 2} : asExtremum(Function, *Assign, Variable);
}

/// Whether an update could run with the share at the operator's identity, and
/// in any order.
bool isOrderFree(const Stmt &Update, ReductionOp Op) {
  const auto *Assign = dyn_cast<BinaryOperator>(&Update);
  // The variable may be what keeps the other operand from following a pointer.
  if (Op == ReductionOp::And || Op == ReductionOp::Or)
    return !containsExpression(&Update, [&](const Expr &E) {
      const auto *Member = dyn_cast<MemberExpr>(&E);
      const auto *Unary = dyn_cast<UnaryOperator>(&E);
      return (Member && Member->isArrow() && !Member->isImplicitAccess()) ||
             (Unary && Unary->getOpcode() == UO_Deref);
    });
  // Each step makes a flag 0 or 1 again.
  return !assignedBy(Update)->getType()->isBooleanType() ||
         (Op != ReductionOp::Add && Op != ReductionOp::BitXor) ||
         (Assign && Assign->isCompoundAssignmentOp() &&
          Op == ReductionOp::BitXor &&
          Assign->getRHS()->isKnownToHaveBooleanValue());
}

/// A callee or a pointer would get at the variable itself, and not at the
/// share.
bool isUsedUnnamed(const effects::Trace &Seen, const ValueDecl &Variable,
                   const effects::Access &Write) {
  auto Names = [&](const ValueDecl *Each) { return Each == &Variable; };
  QualType Type = Variable.getType();
  return llvm::any_of(Seen.Accesses, [&](const effects::Access &Each) {
    // A reference may be bound to an element of the input, and a pointer to one
    // number may be one to the variable.
    if (const auto *At = dyn_cast_or_null<Expr>(Each.From.At);
        (Type->isReferenceType() || Each.Address.Offset.isConstant()) && At &&
        Each.Address.In != Write.Address.In &&
        !areApart(*Each.Address.In, *Write.Address.In))
      return Variable.getASTContext().hasSameUnqualifiedType(
          At->getType(), Type.getNonReferenceType());
    return Each.Address == Write.Address &&
           (!mentionsVariable(Each.From.Statement, Names) ||
            (Each.From.Call && !isInSystemHeader(*Each.From.Call->Callee)));
  });
}

} // namespace

std::string reductionFor(const FunctionFacts &Facts, const TaskShape &Fork,
                         const Stmt &Update, const effects::Access &Write) {
  const Structure &Function = Facts.Function;
  const TaskVariables &Variables = Facts.Variables[Fork];
  const Expr *Target = assignedBy(Update);
  const ValueDecl *Variable = Target ? namedVariable(Target) : nullptr;
  if (!Variable || Function.isDeclaredIn(Variable, Fork) ||
      !Target->getType()->isArithmeticType() ||
      Target->getType().isVolatileQualified() || Target->refersToBitField() ||
      (Variables.capture(Variable) && Variables.capture(Variable)->From))
    return "";
  std::optional<ReductionOp> Op;
  unsigned Mentions = 0, Explained = 0;
  for (const Use &Each : llvm::make_pointee_range(Facts.Uses.InTask[Fork])) {
    if (Each.Variable != Variable)
      continue;
    ++Mentions;
    if (sourceText(*Each.Name, Function.Context) != Variable->getName())
      return "";
    if (!Each.writes())
      continue;
    std::optional<Accumulation> Form =
        asAccumulation(Function, *Each.When, Variable);
    if (!Form || Op.value_or(Form->Op) != Form->Op ||
        !isOrderFree(*Each.When, Form->Op))
      return "";
    Op = Form->Op;
    Explained += Form->Mentions;
  }
  // A task that throws loses its share.
  const effects::Trace &Seen = Facts.Effects.OfTask[Fork].Body;
  if (!Op || Explained != Mentions || !Seen.Throws.empty() ||
      isUsedUnnamed(Seen, *Variable, Write))
    return "";
  return ("reduction(" + spelling(*Op) + " : " + Variable->getName() + ")")
      .str();
}

} // namespace cobra
