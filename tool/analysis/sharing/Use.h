// What one mention of a variable does to it.
#ifndef COBRA_ANALYSIS_SHARING_USE_H
#define COBRA_ANALYSIS_SHARING_USE_H

#include "clang/AST/Expr.h"

namespace cobra {

/// In order of strength: the stronger of two uses stands for both.
enum class UseKind : uint8_t {
  None, ///< not evaluated
  Read,
  Borrow, ///< read, by a const reference that lasts no longer than its block
  Write,  ///< overwritten and not read
  Modify,
  Keep,  ///< a const pointer or reference to it may be stored
  Escape ///< anything may happen to it, now or later
};

/// Values of Use::Part, beside the indices of members and elements.
constexpr int WholeVariable = -1, UnknownPart = -2;

struct Use {
  const clang::ValueDecl *Variable;
  const clang::Expr *Name;
  UseKind Kind;
  /// The expression at whose end the use takes effect.
  const clang::Stmt *When;
  int Part = WholeVariable; ///< the first member or constant subscript applied
  bool WholePart = true;    ///< nothing more is selected within that part
  bool InClause = false;
  /// The library makes an element, or another object, from its value.
  bool IsCopiedIn = false;

  bool writes() const {
    return Kind == UseKind::Write || Kind == UseKind::Modify;
  }
};

} // namespace cobra

#endif
