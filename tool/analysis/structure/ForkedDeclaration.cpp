// Which declarations can be forked. The task makes the value, and its bytes are
// copied to the variable at the join.
#include "analysis/structure/Structure.h"
#include "support/Errors.h"
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {
namespace {

/// Where an initializer names its own variable, or makes something that lives
/// as long as that.
const Expr *findOwnAddress(const VarDecl &Variable) {
  const Expr *Found =
      isAlloca(*Variable.getInit()) ? Variable.getInit() : nullptr;
  forEachExpression(Variable.getInit(), [&](const Expr &E) {
    const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(&E);
    if (!Found &&
        (Temporary ? Temporary->getExtendingDecl() == &Variable
                   : isa<DeclRefExpr>(E) && namedVariable(&E) == &Variable))
      Found = &E;
    return !isa<UnaryExprOrTypeTraitExpr>(E);
  });
  return Found;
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
  else if (const Expr *Kept =
               Type->isArithmeticType() ? nullptr : findOwnAddress(*Variable))
    error(Diags, Kept->getBeginLoc(),
          "%0 would point into the task that makes its value, which ends at "
          "the join")
        << Variable;
  return Variable;
}

} // namespace cobra
