// Questions that a function's structure can answer.
#include "analysis/structure/Structure.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;

namespace cobra {
namespace {

Stmt *writtenBody(const FunctionDecl &Function) {
  if (const auto *Coroutine = dyn_cast<CoroutineBodyStmt>(Function.getBody()))
    return Coroutine->getBody();
  return Function.getBody();
}

} // namespace

SmallVector<const Expr *> LoopShape::invariants() const {
  SmallVector<const Expr *> All = {Bound, Step};
  for (const CounterOperation &Each : Operations)
    All.push_back(Each.Operand);
  llvm::erase(All, nullptr);
  return All;
}

const Expr *expressionOf(const IfStmt &Marker, ExpressionIndex Which) {
  const auto &Casts = *cast<CompoundStmt>(Marker.getThen());
  assert(Which < Casts.size() && "not an expression of this directive");
  return cast<CStyleCastExpr>(
             cast<Expr>(Casts.body_begin()[Which])->IgnoreImplicit())
      ->getSubExpr()
      ->IgnoreImplicit()
      ->IgnoreParens();
}

bool TaskShape::isCounter(const ValueDecl *Variable) const {
  return Variable && llvm::any_of(Loops, [&](const LoopShape &Each) {
           return Each.Counter && Each.Counter->getCanonicalDecl() ==
                                      Variable->getCanonicalDecl();
         });
}

bool TaskShape::encloses(const TaskShape *Other) const {
  while (Other && Other != this)
    Other = Other->Parent;
  return Other != nullptr;
}

Structure::Structure(const FunctionDecl &Function,
                     const DirectiveIndex &Directives)
    : Function(Function), Directives(Directives),
      Context(Function.getASTContext()), Body(writtenBody(Function)),
      Parents(Body) {}

const Stmt *Structure::statementOf(const Stmt *S) const {
  for (const Stmt *Parent = Parents.getParent(S);
       isa<Expr>(S) && isa_and_nonnull<Expr, DeclStmt, ReturnStmt>(Parent);
       Parent = Parents.getParent(S))
    S = Parent;
  return S;
}

bool Structure::contains(const Stmt *Outer, const Stmt *Inner) const {
  while (Inner && Inner != Outer)
    Inner = Parents.getParent(Inner);
  return Inner != nullptr;
}

bool Structure::isDeclaredIn(const ValueDecl *Variable,
                             const TaskShape &In) const {
  const Stmt *Declaration = Declarations.lookup(Variable);
  return Declaration && In.encloses(taskAt(Declaration));
}

} // namespace cobra
