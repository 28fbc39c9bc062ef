// Finds the directive that belongs to a statement or a function.
#ifndef COBRA_PRAGMA_DIRECTIVEINDEX_H
#define COBRA_PRAGMA_DIRECTIVEINDEX_H

#include "pragma/Directive.h"

#include "llvm/ADT/DenseSet.h"

namespace clang {
class ASTContext;
class FunctionDecl;
class Stmt;
} // namespace clang

namespace cobra {

class DirectiveIndex {
public:
  DirectiveIndex(clang::ASTContext &Context, const SourceRecord &Record);

  const SourceRecord &record() const { return Record; }

  /// The directive for which `S` is the marker that Recorder.cpp put in; or
  /// null.
  const Directive *markerOf(const clang::Stmt *S) const;
  /// The `fork for` that stands before `S`; or null.
  const Directive *loopDirectiveOf(const clang::Stmt *S) const;

  /// Whether any of its declarations has `#pragma cobra idempotent`.
  bool isVouched(const clang::FunctionDecl &Function) const;
  /// The tokens after such a directive, among which its function's name is.
  llvm::ArrayRef<clang::Token> declaratorAfter(const Directive &Vouch) const;
  bool isInVouchedDeclarator(SourceLocation Name) const {
    return Name.isValid() && VouchedTokens.contains(Name);
  }

  /// The text of OpenMP's directives, by the token that follows each. Empty
  /// unless OpenMP is on.
  const llvm::DenseMap<SourceLocation, llvm::StringRef> &openMP() const {
    return OpenMP;
  }

private:
  // What the compiler makes up has an invalid location, which a DenseMap keeps
  // for its empty buckets.
  const Directive *directiveAt(SourceLocation Loc) const {
    return Loc.isValid() ? Directives.lookup(Loc) : nullptr;
  }

  const SourceRecord &Record;
  /// By the location of the marker, and of the `for`.
  llvm::DenseMap<SourceLocation, const Directive *> Directives;
  llvm::DenseSet<SourceLocation> VouchedTokens;
  llvm::DenseMap<SourceLocation, llvm::StringRef> OpenMP;
};

} // namespace cobra

#endif
