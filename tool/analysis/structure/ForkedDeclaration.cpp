// Which declarations can be forked. The task makes the value, and its bytes are
// copied to the variable at the join.
#include "analysis/structure/Structure.h"
#include "support/Errors.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {
namespace {

/// Where an initializer takes the address of its variable, or keeps that of a
/// compound literal.
const Stmt *findOwnAddress(const Stmt *S, const VarDecl &Variable,
                           bool InCall) {
  if (!S || isa<UnaryExprOrTypeTraitExpr>(S))
    return nullptr;
  const auto *Name = dyn_cast<DeclRefExpr>(S);
  const auto *Unary = dyn_cast<UnaryOperator>(S);
  const auto *Cast = dyn_cast<CastExpr>(S);
  const Expr *Object = Unary && Unary->getOpcode() == UO_AddrOf
                           ? Unary->getSubExpr()
                       : Cast && Cast->getCastKind() == CK_ArrayToPointerDecay
                           ? Cast->getSubExpr()
                           : nullptr;
  if ((Name && Name->getDecl() == &Variable) ||
      (Object && !InCall && isa<CompoundLiteralExpr>(Object->IgnoreParens())))
    return S;
  for (const Stmt *Child : S->children())
    if (const Stmt *Found = findOwnAddress(
            Child, Variable, InCall || isa<CallExpr, ArraySubscriptExpr>(S)))
      return Found;
  return nullptr;
}

} // namespace

const VarDecl *checkForkedDeclaration(const DeclStmt &Declaration,
                                      ASTContext &Context) {
  DiagnosticsEngine &Diags = Context.getDiagnostics();
  const auto *Variable = Declaration.isSingleDecl()
                             ? dyn_cast<VarDecl>(Declaration.getSingleDecl())
                             : nullptr;
  if (!Variable || isa<DecompositionDecl>(Variable) ||
      !Variable->hasLocalStorage() || !Variable->hasInit() ||
      Variable->getInit()->getSourceRange() ==
          SourceRange(Variable->getLocation())) {
    error(Diags, Declaration.getBeginLoc(),
          "a forked declaration must declare one local variable, with an "
          "initializer");
    return nullptr;
  }
  QualType Type = Variable->getType();
  if (!Type->isDependentType() &&
      (!Type.isTrivialType(Context) || Type->isVariablyModifiedType())) {
    error(Diags, Variable->getLocation(),
          "a forked declaration needs a trivial type of fixed size, and %0 "
          "is not one%select{; declare %1 first and fork an assignment|}2")
        << Type << Variable << Type->isReferenceType();
    return nullptr;
  }
  if (Variable->hasAttr<CleanupAttr>())
    error(Diags, Variable->getLocation(),
          "a forked declaration cannot have a cleanup; declare %0 first and "
          "fork an assignment")
        << Variable;
  else if (const Stmt *Kept = Type->isArithmeticType()
                                  ? nullptr
                                  : findOwnAddress(Variable->getInit(),
                                                   *Variable, /*InCall=*/false))
    error(Diags, Kept->getBeginLoc(),
          "%0 would point into the task that makes its value, which ends at "
          "the join")
        << Variable;
  return Variable;
}

} // namespace cobra
