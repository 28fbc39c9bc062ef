// What code may do, directly or through its calls: throw, fail, take long, or
// reach divergent code.
#ifndef COBRA_SUPPORT_CALLGRAPH_H
#define COBRA_SUPPORT_CALLGRAPH_H

#include "clang/AST/ASTContext.h"

namespace cobra {

/// What one function or statement does in its own text.
struct DirectCalls {
  std::vector<const clang::FunctionDecl *> Callees; ///< and functions it names
  /// The default arguments and member initializers that it takes from the user.
  std::vector<const clang::Expr *> Defaults;
  bool MayThrow = false;
  bool CallsIndirectly = false;
  bool UsesMemberPointers = false;
  bool MayRunLong = false; ///< it has a loop or a jump, or no body
  bool Spins = false;      ///< see CallGraph::Summary
  unsigned Size = 0;       ///< in syntax nodes
  /// The first divergent code in its text, or in a macro that it uses.
  clang::SourceLocation Divergence;
  bool DivergesInText = false; ///< and not only in a macro
};

class CallGraph {
public:
  /// `Divergent` is code where the real compiler's preprocessor takes another
  /// branch than Clang's.
  explicit CallGraph(const clang::ASTContext &Context,
                     llvm::ArrayRef<clang::SourceRange> Divergent = {})
      : Context(Context), Divergent(Divergent) {}

  struct Summary {
    bool MayThrow = false;
    bool MayFail = false; ///< reaches cobra_fail
    /// It claims an atomic object or waits for one, as a spin lock does.
    bool Spins = false;
    /// Rough nanoseconds, if no data can make it take long.
    std::optional<unsigned> Cost;
    clang::SourceLocation Divergence; ///< invalid if it reaches none
  };
  Summary summarize(const clang::Stmt &Code);

  /// The functions outside the system's headers that a library function calls.
  struct Callbacks {
    std::vector<const clang::FunctionDecl *> Functions;
    std::vector<const clang::Expr *> Defaults; ///< see DirectCalls
    bool Indirect = false; ///< it also calls through a pointer
    bool UsesMemberPointers = false;
  };
  const Callbacks &callbacksOf(const clang::FunctionDecl &Library);

  bool hasDivergentText(const clang::FunctionDecl &Function) {
    return !Divergent.empty() && callsOf(Function).DivergesInText;
  }
  bool isRecursive(const clang::FunctionDecl &Function);

private:
  const DirectCalls &callsOf(const clang::FunctionDecl &Function);
  void scan(const clang::Stmt *S, DirectCalls &Into) const;
  /// The calls that a declaration makes beside those of its initializer.
  void scanImplicit(const clang::VarDecl &Variable, DirectCalls &Into) const;
  void scanDefault(const clang::Expr &Default, DirectCalls &Into) const;
  void noteDivergence(clang::SourceRange Code, DirectCalls &Into) const;
  std::optional<unsigned> costOf(const DirectCalls &Code, unsigned Depth);

  const clang::ASTContext &Context;
  llvm::ArrayRef<clang::SourceRange> Divergent;
  llvm::DenseMap<const clang::FunctionDecl *, std::unique_ptr<DirectCalls>>
      Calls;
  llvm::DenseMap<const clang::FunctionDecl *, std::optional<unsigned>> Costs;
  llvm::DenseMap<const clang::FunctionDecl *, bool> Recursive;
  llvm::DenseMap<const clang::FunctionDecl *, std::unique_ptr<Callbacks>>
      Called;
};

} // namespace cobra

#endif
