// Directives as written, and the token stream they stand in.
#ifndef COBRA_PRAGMA_DIRECTIVE_H
#define COBRA_PRAGMA_DIRECTIVE_H

#include "pragma/Clauses.h"

#include "clang/Basic/SourceLocation.h"
#include "clang/Lex/Token.h"
#include "llvm/ADT/DenseMap.h"

#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace cobra {

using clang::SourceLocation;

enum class DirectiveKind { Fork, ForkFor, Join, Idempotent };

/// An index into Directive::Expressions.
using ExpressionIndex = unsigned;

/// `[Start : Length]`, or a plain subscript that follows one.
struct Section {
  std::optional<ExpressionIndex> Start, Length;
};

/// One argument of a clause.
struct ClauseItem {
  ExpressionIndex Base;
  std::vector<Section> Sections;

  /// The base, and then the bounds of the sections.
  llvm::SmallVector<ExpressionIndex> expressions() const;
};

struct Clause {
  ClauseKind Kind;
  SourceLocation Loc;
  ReductionOp Op = ReductionOp::Add;
  std::vector<ClauseItem> Items = {};
};

struct Directive {
  DirectiveKind Kind = DirectiveKind::Fork;
  /// Its name. The marker that stands for it in the AST is here as well.
  SourceLocation Loc;
  /// Where a clause can be appended; invalid inside `_Pragma`.
  SourceLocation End;
  std::vector<Clause> Clauses;
  /// After macro expansion.
  std::vector<std::vector<clang::Token>> Expressions;
  unsigned Collapse = 1;

  /// Its place in SourceRecord::Tokens.
  unsigned TokenIndex = 0;
  /// For a loop: its `for`.
  SourceLocation ForLoc;

  const Clause *find(ClauseKind Wanted) const;
};

/// Any pragma, Cobra's or not.
struct Pragma {
  std::string Text; ///< what follows the word `pragma`
  bool IsCobra = false;
  const Directive *Parsed = nullptr; ///< unless it is wrong

  bool isOpenMP() const { return llvm::StringRef(Text).starts_with("omp"); }
};

/// A name in the parentheses of one of OpenMP's clauses, which Clang has not
/// parsed.
struct OpenMPMention {
  llvm::StringRef Name, Clause;
  bool IsSubscripted;
};
llvm::SmallVector<OpenMPMention> findOpenMPMentions(const Pragma &Other);

/// An `#include` that was carried out, or skipped as a repeat.
struct Inclusion {
  SourceLocation Hash;
  clang::CharSourceRange Name; ///< with its quotes or brackets
  std::string Spelled, Resolved;
  bool Angled;
  clang::FileID Entered = {}; ///< invalid if skipped
  const void *File = nullptr; ///< the identity of the file on disk
};

/// What the preprocessor did.
struct SourceRecord {
  std::deque<Directive> Directives;
  /// All that the parser saw, without markers. A pragma is one token of kind
  /// `comment`.
  std::vector<clang::Token> Tokens;
  llvm::DenseMap<unsigned, Pragma> Pragmas; ///< by token index
  std::vector<clang::SourceRange> Skipped;  ///< by conditional directives
  std::vector<Inclusion> Inclusions;
  bool MissedHeader = false; ///< one was not where its `#include` said
  /// The macros that were defined or undefined inside braces, and before which
  /// token.
  std::vector<std::pair<unsigned, const clang::IdentifierInfo *>> MacroChanges;
  /// For each use of `__COUNTER__`, where the outermost macro was called.
  std::vector<SourceLocation> CounterMacroUses;
};

} // namespace cobra

#endif
