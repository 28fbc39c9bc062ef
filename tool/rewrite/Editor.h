// The one gate for edits.
//
// An edit names tokens as the parser saw them. The editor turns that back into
// the user's own bytes, and expands a macro only if an edit falls inside it.
// Every piece of the user's text is put back at its line and column.
#ifndef COBRA_REWRITE_EDITOR_H
#define COBRA_REWRITE_EDITOR_H

#include "pragma/Directive.h"

#include <map>

namespace clang {
class Preprocessor;
class SourceManager;
class Stmt;
} // namespace clang

namespace cobra {

/// Indices into SourceRecord::Tokens, both included.
struct TokenRange {
  unsigned First, Last;

  unsigned size() const { return Last + 1 - First; }
  auto operator<=>(const TokenRange &) const = default;
};

struct ByteEdit {
  unsigned Begin, End;
  std::string Text;
};

class Editor {
public:
  Editor(clang::Preprocessor &PP, const SourceRecord &Record);

  const clang::Token &token(unsigned Index) const {
    return Record.Tokens[Index];
  }
  const Pragma *pragmaAt(unsigned Index) const;
  /// The indices of those that are not Cobra's.
  llvm::ArrayRef<unsigned> otherPragmasIn(TokenRange Range) const;
  /// False for a token inside a directive.
  bool hasIndex(SourceLocation Loc) const {
    return Loc.isValid() && Indices.contains(Loc);
  }
  unsigned indexOf(SourceLocation Loc) const;
  TokenRange rangeOf(clang::SourceRange Code) const;
  /// With the semicolon that ends it.
  TokenRange rangeOfStatement(const clang::Stmt &Statement) const;
  /// The bracket that closes the one at `Open`.
  unsigned closerOf(unsigned Open) const;

  // Edits must be made from the inside out.

  /// An empty `Text` takes a renaming back.
  void rename(SourceLocation Name, std::string Text);
  std::string renamed(SourceLocation Name) const {
    return Renamed.lookup(Name);
  }
  void wrap(TokenRange Range, const std::string &Before,
            const std::string &After);
  void replace(TokenRange Range, std::string Text);
  /// Keeps the values of `__COUNTER__` in code that may be moved or repeated.
  void fixCounters(TokenRange Range);

  /// The text of a range with its edits, on lines of its own.
  std::string render(TokenRange Range) const;
  /// Tokens on one line, without macros.
  std::string spell(llvm::ArrayRef<clang::Token> Tokens) const;
  std::string spell(TokenRange Range) const;
  /// Starts a line that is numbered as the one of `Loc`.
  std::string lineOf(SourceLocation Loc) const;

  /// The directives among some tokens that must stay when those go.
  std::string skeletonOf(TokenRange Range) const;

  /// For each inclusion of a file, what changes in it, in order.
  std::map<clang::FileID, std::vector<ByteEdit>> finish() const;

private:
  friend class Renderer;

  /// The tokens that one macro invocation gave, or a single token.
  struct Group {
    TokenRange Tokens;
    clang::FileID File;
    unsigned Begin, End;
  };
  Group groupOf(unsigned Index) const;

  struct Edit {
    std::string Before, After;
    std::optional<unsigned> ReplacedTo;
    std::string Replacement;
  };

  clang::Preprocessor &PP;
  const clang::SourceManager &SM;
  const SourceRecord &Record;
  llvm::DenseMap<SourceLocation, unsigned> Indices;
  llvm::DenseMap<SourceLocation, std::string> Renamed;
  /// The first token of a group, and of the range for whose counters it is.
  llvm::DenseMap<unsigned, unsigned> Expanded;
  std::vector<unsigned> OtherPragmas;
  bool SpansFiles; ///< text may move from one file to another
  std::map<unsigned, Edit> Edits;
  mutable std::optional<Group> LastGroup;
};

} // namespace cobra

#endif
