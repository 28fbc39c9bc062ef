// The syntax in which users write the updates of a reduction.
#ifndef COBRA_ANALYSIS_SHARING_SHARESYNTAX_H
#define COBRA_ANALYSIS_SHARING_SHARESYNTAX_H

#include "analysis/sharing/Shares.h"

#include "clang/AST/OperationKinds.h"

namespace cobra {

/// A built-in or overloaded binary operator.
struct Infix {
  clang::BinaryOperatorKind Kind;
  const clang::Expr *Left, *Right;
};

std::optional<Infix> asInfix(const clang::Stmt *S);

/// Whether applying an operator to a share is as good as to the whole.
bool isOwnOperator(ReductionOp Op, clang::BinaryOperatorKind Kind,
                   const clang::Expr &Share, bool OnLeft);

/// A library function's name, without the letter for `float` or `long double`.
llvm::StringRef mathName(const clang::FunctionDecl *Callee);

/// `isnan(x)` or `x != x`.
bool isNaNTest(const clang::Expr &E, const clang::ASTContext &Context);

/// Of a call through a variable, the function that this was first set to.
const clang::FunctionDecl *likelyCalleeOf(const clang::CallExpr &Call);

/// Whether an argument of `max` or `min` is no comparison or projection.
bool isOnlyNumbers(const clang::Expr *Argument);

/// Whether it only hands on the value of the expression in it.
bool isTransparent(const clang::Stmt *S);

bool endsInJump(const clang::Stmt *S);
/// The `return` statements in it that have a value.
unsigned countResults(const clang::Stmt *S);

} // namespace cobra

#endif
