// The first stage: from a function to its tree of tasks, its scopes and its
// joins.
#ifndef COBRA_ANALYSIS_STRUCTURE_STRUCTURE_H
#define COBRA_ANALYSIS_STRUCTURE_STRUCTURE_H

#include "analysis/structure/Shapes.h"
#include "pragma/DirectiveIndex.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ParentMap.h"
#include "llvm/ADT/SetVector.h"

namespace cobra {

struct AnnotatedFunctions {
  llvm::SetVector<const clang::FunctionDecl *> Forking; ///< or joining
  llvm::SetVector<const clang::FunctionDecl *> Vouched; ///< and defined here
};

/// With their instantiations. A directive that belongs to none is an error.
AnnotatedFunctions findAnnotatedFunctions(clang::ASTContext &Context,
                                          const DirectiveIndex &Directives);

/// What surrounds a statement.
struct Surroundings {
  const TaskShape *InTask = nullptr;
  const Scope *InScope = nullptr;
  const JoinPoint *Joining = nullptr; ///< a join that comes just before it
};

struct Structure {
  Structure(const clang::FunctionDecl &Function,
            const DirectiveIndex &Directives);

  const clang::FunctionDecl &Function;
  const DirectiveIndex &Directives;
  clang::ASTContext &Context;
  clang::Stmt *Body; ///< as written, also of a coroutine
  clang::ParentMap Parents;

  std::deque<TaskShape> Tasks; ///< a task comes before those inside it
  std::deque<Scope> Scopes;
  std::deque<JoinPoint> Joins;
  llvm::DenseMap<const clang::Stmt *, Surroundings> Around;
  /// Each local's declaration. That of a forked one is the fork's marker.
  llvm::DenseMap<const clang::ValueDecl *, const clang::Stmt *> Declarations;

  clang::DiagnosticsEngine &diagnostics() const {
    return Context.getDiagnostics();
  }
  const TaskShape *taskAt(const clang::Stmt *S) const {
    return Around.lookup(S).InTask;
  }
  /// The full expression, or the simple statement, that `S` is part of.
  const clang::Stmt *statementOf(const clang::Stmt *S) const;
  Site siteOf(const clang::Stmt *S) const {
    return {statementOf(S), {}, {}, S};
  }
  /// Whether `Inner` is `Outer` or a part of it.
  bool contains(const clang::Stmt *Outer, const clang::Stmt *Inner) const;
  bool isDeclaredIn(const clang::ValueDecl *Variable,
                    const TaskShape &In) const;
  /// Whether each run of a task has its own, with no clause: a counter or a
  /// local.
  bool belongsTo(const clang::ValueDecl *Variable,
                 const TaskShape &Fork) const {
    return Fork.isCounter(Variable) || isDeclaredIn(Variable, Fork);
  }
};

/// Null, after errors, if a directive is misplaced, a jump crosses a task's
/// edge, or a loop has no form that can be counted. The loops of a function
/// that generates no code are left as they are.
std::unique_ptr<const Structure>
findStructure(const clang::FunctionDecl &Function,
              const DirectiveIndex &Directives);

/// False for a template, as opposed to its instantiations, and for `consteval`.
inline bool generatesCode(const clang::FunctionDecl &Function) {
  return !Function.isTemplated() && !Function.isConsteval();
}

// The parts of findStructure that have files of their own.

/// Adds the joins of kinds IfTrue and IfFalse.
void completeConditionalJoins(Structure &Function);

// These two report errors.

/// `Loop` with its header taken apart.
LoopShape readLoopHeader(LoopShape Loop, const TaskShape &Fork);
/// Null if it does not declare one initialized local of a trivial type.
const clang::VarDecl *checkForkedDeclaration(const clang::DeclStmt &Declaration,
                                             clang::ASTContext &Context);

} // namespace cobra

#endif
