// How the lint points to code, and names it.
#ifndef COBRA_LINT_PLACES_H
#define COBRA_LINT_PLACES_H

#include "analysis/structure/Shapes.h"
#include "lint/Finding.h"

namespace cobra {

Place placeOf(SourceLocation Loc, const clang::SourceManager &SM);
/// A simple statement's beginning. In a loop's header, the expression's.
SourceLocation anchor(const Site &Where);
/// The last place on the way to a site that is in the user's own code.
SourceLocation lastOwnPlace(const Site &Where, const clang::SourceManager &SM);

inline std::string quoted(llvm::StringRef Text) {
  return "'" + Text.str() + "'";
}
/// In quotes, unless it is a lambda.
std::string nameOf(const clang::FunctionDecl &Function);

} // namespace cobra

#endif
