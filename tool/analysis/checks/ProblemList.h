// Makes problems of what is in a trace.
#ifndef COBRA_ANALYSIS_CHECKS_PROBLEMLIST_H
#define COBRA_ANALYSIS_CHECKS_PROBLEMLIST_H

#include "analysis/checks/Verdict.h"
#include "analysis/effects/domain/Trace.h"

#include <map>

namespace cobra {

/// The assignment in the task's own text that makes an access, if there is one.
/// It may be an overloaded operator, which writes to its own object.
const clang::Stmt *updateOf(const effects::Value &Address,
                            const effects::Origin &From);

/// What is accessed, as the user would name it; empty if it has no name.
std::string subjectOf(const effects::Value &Address,
                      const effects::Origin &From,
                      const clang::ASTContext &Context);
inline std::string subjectOf(const effects::Access &Each,
                             const clang::ASTContext &Context) {
  return subjectOf(Each.Address, Each.From, Context);
}

Problem aboutVariable(ProblemKind Kind, const TaskShape &In, Site Here,
                      const clang::ValueDecl &Variable);

/// Keeps one problem of a kind for each statement.
class ProblemList {
public:
  explicit ProblemList(const TaskShape *In) : In(In) {}

  /// Null if that statement has one already.
  Problem *add(ProblemKind Kind, const effects::Origin &From,
               std::string Subject);
  /// Each class of hazard counts as a kind.
  Problem *add(Hazard What, const effects::Origin &From);
  void addIncidents(const effects::Trace &Seen);

  std::vector<Problem> All;

private:
  using Key =
      std::tuple<const clang::Stmt *, ProblemKind, std::optional<HazardClass>>;

  const TaskShape *In;
  std::map<Key, size_t> Indices; ///< into All
};

} // namespace cobra

#endif
