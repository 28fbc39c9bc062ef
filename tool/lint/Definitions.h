// What the definitions in other translation units tell about calls that could
// not be followed.
#ifndef COBRA_LINT_DEFINITIONS_H
#define COBRA_LINT_DEFINITIONS_H

#include "lint/Finding.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace cobra {

class Definitions {
public:
  /// `Flaws` are the findings that the function would draw if it were declared
  /// idempotent. Two programs of one project may define it differently.
  void add(llvm::StringRef USR, llvm::ArrayRef<Finding> Flaws);

  /// If the finding is about a call of one of these functions, says whether its
  /// declaration only lacks the directive, or what its body does wrong.
  void refine(Finding &Call) const;

private:
  std::optional<const Finding *> worstFlaw(llvm::StringRef USR,
                                           llvm::StringSet<> &Seen) const;

  llvm::StringMap<std::vector<Finding>> FlawsOf; ///< by USR
};

} // namespace cobra

#endif
