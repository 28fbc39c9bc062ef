// Recognizes the operators, calls and statements that update a share.
#include "analysis/sharing/ShareSyntax.h"

#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {

std::optional<Infix> asInfix(const Stmt *S) {
  if (const auto *Binary = dyn_cast_or_null<BinaryOperator>(S))
    return Infix{Binary->getOpcode(), Binary->getLHS(), Binary->getRHS()};
  if (const auto *Call = dyn_cast_or_null<CXXOperatorCallExpr>(S);
      Call && Call->isInfixBinaryOp())
    return Infix{BinaryOperator::getOverloadedOpcode(Call->getOperator()),
                 Call->getArg(0), Call->getArg(1)};
  return {};
}

bool isOwnOperator(ReductionOp Op, BinaryOperatorKind Kind, const Expr &Share,
                   bool OnLeft) {
  bool IsAnd = Kind == BO_And || Kind == BO_LAnd,
       IsOr = Kind == BO_Or || Kind == BO_LOr,
       IsFlag = Share.IgnoreParenImpCasts()->getType()->isBooleanType();
  switch (Op) {
  case ReductionOp::Add:
    return Kind == BO_Add || (Kind == BO_Sub && OnLeft);
  case ReductionOp::Multiply:
    return Kind == BO_Mul || (IsAnd && IsFlag) ||
           (OnLeft &&
            Kind == (Share.getType()->isIntegerType() ? BO_Shl : BO_Div));
  case ReductionOp::BitAnd:
  case ReductionOp::And:
    return IsAnd || (Kind == BO_Mul && Op == ReductionOp::And);
  case ReductionOp::BitOr:
  case ReductionOp::Or:
    return IsOr;
  case ReductionOp::BitXor:
    return Kind == BO_Xor || Kind == BO_NE;
  case ReductionOp::Min:
    return IsAnd && IsFlag;
  case ReductionOp::Max:
    return IsOr && IsFlag;
  }
  llvm_unreachable("unknown operator");
}

StringRef mathName(const FunctionDecl *Callee) {
  if (!Callee || !isLibraryFunction(*Callee))
    return "";
  StringRef Name = libraryName(*Callee).ltrim('_');
  // <tgmath.h> has its own overloads, and std::ranges has function objects.
  Name.consume_front("tg_");
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
      Method && Method->getOverloadedOperator() == OO_Call)
    return Method->getParent()->getName().ltrim('_').take_until(
        [](char Each) { return Each == '_'; });
  return Name.ends_with("f") || Name.ends_with("l") ? Name.drop_back() : Name;
}

const FunctionDecl *likelyCalleeOf(const CallExpr &Call) {
  const auto *Pointer = dyn_cast_or_null<VarDecl>(Call.getCalleeDecl());
  const Expr *First = Pointer && !isa<ParmVarDecl>(Pointer)
                          ? Pointer->getAnyInitializer()
                          : nullptr;
  return First ? dyn_cast_or_null<FunctionDecl>(
                     First->getReferencedDeclOfCallee())
               : Call.getDirectCallee();
}

bool isOnlyNumbers(const Expr *Argument) {
  return Argument->getType()->isArithmeticType() ||
         Argument->isDefaultArgument() ||
         isStandard(Argument->getType(), {"initializer_list"});
}

bool isTransparent(const Stmt *S) {
  return isa_and_nonnull<ParenExpr, FullExpr, MaterializeTemporaryExpr,
                         CXXBindTemporaryExpr, GenericSelectionExpr,
                         ChooseExpr>(S);
}

bool endsInJump(const Stmt *S) {
  if (const auto *Block = dyn_cast_or_null<CompoundStmt>(S))
    return !Block->body_empty() && endsInJump(Block->body_back());
  return isa_and_nonnull<ContinueStmt, BreakStmt, ReturnStmt, GotoStmt>(S);
}

unsigned countResults(const Stmt *S) {
  if (const auto *Return = dyn_cast_or_null<ReturnStmt>(S))
    return Return->getRetValue() != nullptr;
  unsigned Count = 0;
  if (S && !isa<Expr>(S))
    for (const Stmt *Child : S->children())
      Count += countResults(Child);
  return Count;
}

bool isNaNTest(const Expr &E, const ASTContext &Context) {
  if (const auto *Call = dyn_cast<CallExpr>(&E))
    return mathName(Call->getDirectCallee()) == "isnan";
  const auto *Binary = dyn_cast<BinaryOperator>(&E);
  return Binary && Binary->isEqualityOp() &&
         isSameExpression(*Binary->getLHS(), *Binary->getRHS(), Context);
}

} // namespace cobra
