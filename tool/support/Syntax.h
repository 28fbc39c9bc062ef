// Questions about Clang's syntax tree that know nothing of Cobra.
#ifndef COBRA_SUPPORT_SYNTAX_H
#define COBRA_SUPPORT_SYNTAX_H

#include "clang/AST/ASTContext.h"

namespace cobra {

/// The children of a statement, and the lengths of the variable-length arrays
/// in the types that it spells, which Clang does not count among them.
llvm::SmallVector<const clang::Stmt *> partsOf(const clang::Stmt &S);
/// Visits the expressions in `S`, outer ones first. It skips the parts of one
/// for which `Visit` returns false.
void forEachExpression(const clang::Stmt *S,
                       llvm::function_ref<bool(const clang::Expr &)> Visit);
bool containsExpression(const clang::Stmt *S,
                        llvm::function_ref<bool(const clang::Expr &)> Test);
bool mentionsThis(const clang::Stmt *S);

/// The statement without its labels and attributes.
const clang::Stmt *withoutLabels(const clang::Stmt *S);
/// Null if `S` is not a loop.
const clang::Stmt *loopBody(const clang::Stmt *S);
/// What an assignment, an increment or a decrement changes; or null.
const clang::Expr *assignedBy(const clang::Stmt &Update);
/// An expression as the user wrote it, or as Clang prints it.
std::string sourceText(const clang::Stmt &S, const clang::ASTContext &Context);

/// The variable, binding or member of `this` that an expression is, or null.
const clang::ValueDecl *namedVariable(const clang::Expr *E);
/// Whether an expression in `S` is a variable that passes `Test`.
bool mentionsVariable(const clang::Stmt *S,
                      llvm::function_ref<bool(const clang::ValueDecl *)> Test);
/// The variable that an expression is a member or an element of, or reaches
/// through pointers; or null.
const clang::ValueDecl *rootVariable(const clang::Expr &E);
/// Whether they are written alike, and name the same things.
bool isSameExpression(const clang::Expr &One, const clang::Expr &Other,
                      const clang::ASTContext &Context);
/// Whether it is a call of `alloca`, casts aside.
bool isAlloca(const clang::Expr &E);
/// The variable itself, or the one that a binding is part of.
const clang::ValueDecl *storageOf(const clang::ValueDecl *Variable);
/// The variables of a pack have one name between them.
bool isFromPack(const clang::ValueDecl &Variable,
                const clang::FunctionDecl &Function);
/// A const number with a constant initializer, which C compilers fold.
bool isNumericConstant(const clang::VarDecl &Variable);

/// Empty for an operator, a constructor and the like.
inline llvm::StringRef plainName(const clang::NamedDecl &Declared) {
  return Declared.getIdentifier() ? Declared.getName() : "";
}
/// The arguments of a call that correspond to its parameters.
llvm::ArrayRef<const clang::Expr *>
argumentsOf(const clang::Expr &Call, const clang::FunctionDecl *Callee);
/// The code that a call certainly runs, if it is in this translation unit.
const clang::FunctionDecl *definitionOf(const clang::FunctionDecl *Callee);

/// What the compiler declares by itself has no place, and counts as well.
bool isInSystemHeader(clang::SourceLocation Loc,
                      const clang::SourceManager &SM);
bool isInSystemHeader(const clang::Decl &Declared);

} // namespace cobra

#endif
