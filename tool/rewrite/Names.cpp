// Names that would mean something else in a task as they are written.
#include "rewrite/Lowering.h"

#include "clang/AST/DeclCXX.h"
#include "clang/AST/Expr.h"

using namespace clang;

namespace cobra {
namespace {

/// Generated code may stand a reference in for a variable, which `decltype`
/// would show. `Returning` is the function, if the name may be its result.
void keepDeclaredType(Editor &Edit, const DeclRefExpr &Name,
                      const FunctionDecl *Returning) {
  if (Name.getDecl()->getType()->isReferenceType() ||
      !Edit.hasIndex(Name.getLocation()))
    return;
  unsigned At = Edit.indexOf(Name.getLocation());
  auto Follows = [&](std::initializer_list<tok::TokenKind> Kinds) {
    return At >= Kinds.size() &&
           llvm::all_of(llvm::enumerate(Kinds), [&](auto Each) {
             return Edit.token(At - Kinds.size() + Each.index())
                 .is(Each.value());
           });
  };
  const AutoType *Result =
      Returning ? Returning->getDeclaredReturnType()->getContainedAutoType()
                : nullptr;
  std::string Plain = Name.getDecl()->getNameAsString();
  if (Follows({tok::kw_decltype, tok::l_paren}) &&
      Edit.token(At + 1).is(tok::r_paren))
    Edit.rename(Edit.token(At - 2).getLocation(), "COBRA_OBJECT");
  else if (Edit.token(At + 1).is(tok::semi) &&
           (Follows({tok::kw_decltype, tok::l_paren, tok::kw_auto, tok::r_paren,
                     tok::identifier, tok::equal}) ||
            (Result && Result->isDecltypeAuto() && Follows({tok::kw_return}))))
    Edit.rename(Name.getLocation(),
                "COBRA_VALUE(" + Plain + ")(" + Plain + ")");
}

void respellInTask(Lowering &State, const ForkPlan &Fork) {
  Editor &Edit = State.Edit;
  // Only a plain name finds the task's own copy of a variable.
  for (const Expr *Name : Fork.first().Variables.Qualified) {
    TokenRange Range = Edit.rangeOf(Name->getSourceRange());
    for (unsigned Index = Range.First; Index < Range.Last; ++Index)
      Edit.rename(Edit.token(Index).getLocation(), "/**/");
  }
  // Through a capture, the compiler could no longer check a format.
  for (auto [Name, Literal] : Fork.InBody.Formats)
    if (Fork.capture(Name->getDecl()))
      Edit.rename(Name->getLocation(),
                  Edit.spell(Edit.rangeOf(Literal->getSourceRange())));
  if (!State.isCXX())
    return;
  for (const DeclRefExpr *Name : Fork.InBody.Names)
    if (Fork.capture(Name->getDecl()))
      keepDeclaredType(Edit, *Name, nullptr);
}

} // namespace

void respellNames(Lowering &State) {
  llvm::MapVector<const FunctionDecl *, llvm::DenseSet<const ValueDecl *>>
      DeclaredByForks;
  for (const ForkPlan &Fork : State.Planned.Forks) {
    respellInTask(State, Fork);
    if (State.isCXX() && Fork.shape().Declared)
      DeclaredByForks[Fork.shape().Function].insert(Fork.shape().Declared);
  }
  for (const auto &[Function, Declared] : DeclaredByForks) {
    References Found;
    Found.add(Function->getBody());
    for (const DeclRefExpr *Name : Found.Names)
      if (Declared.contains(Name->getDecl()))
        keepDeclaredType(State.Edit, *Name, Function);
  }
}

} // namespace cobra
