// Finds what dies while a task may still use it.
#include "analysis/checks/Checks.h"
#include "analysis/checks/ProblemList.h"
#include "analysis/checks/cures/Cures.h"
#include "support/Syntax.h"

#include "clang/AST/Expr.h"

using namespace clang;

namespace cobra {
namespace {

/// The forker's variables that must live as long as a task, and where it uses
/// each.
llvm::DenseMap<const ValueDecl *, Site> findNeeded(const FunctionFacts &Facts,
                                                   const TaskShape &Fork) {
  const Structure &Function = Facts.Function;
  const TaskVariables &Variables = Facts.Variables[Fork];
  llvm::DenseMap<const ValueDecl *, Site> Needed;
  for (const Use *Each : Facts.Uses.InTask[Fork]) {
    const Capture *Captured = Variables.capture(Each->Variable);
    const auto *Name = dyn_cast<DeclRefExpr>(Each->Name);
    if (Captured && Captured->How == Sharing::Shared &&
        Each->Kind != UseKind::None && !(Name && Name->isNonOdrUse()) &&
        !storageOf(Each->Variable)->getType()->isReferenceType())
      Needed.try_emplace(storageOf(Each->Variable),
                         Function.siteOf(Each->Name));
  }
  // These are written when the task ends.
  for (const Capture &Each : Variables.Captures)
    if (QualType Type = storageOf(Each.Variable)->getType();
        Each.Variable == Fork.Declared ||
        (Each.How == Sharing::Reduced && !Type->isReferenceType() &&
         !Type->isPointerType()))
      Needed.try_emplace(storageOf(Each.Variable),
                         Function.siteOf(Fork.Statement));
  for (const auto &Each : Facts.Effects.OfTask[Fork].ReachedLocals)
    Needed.insert(Each);
  return Needed;
}

void checkVariables(const FunctionFacts &Facts, const TaskShape &Fork,
                    std::vector<Problem> &Found) {
  llvm::DenseMap<const ValueDecl *, Site> Needed = findNeeded(Facts, Fork);
  for (const Event *Death : Facts.UntilJoin.OfTask[Fork].Events) {
    auto Used =
        Death->Kind == Event::Die ? Needed.find(Death->Variable) : Needed.end();
    if (Used == Needed.end())
      continue;
    const ValueDecl &Variable = *Death->Variable;
    Problem &New = Found.emplace_back(
        aboutVariable(ProblemKind::Dangling, Fork, Used->second, Variable));
    New.Loc = Death->Where ? Death->Where->getEndLoc() : SourceLocation();
    if (!New.Subject.empty() && !Variable.getType()->isVariablyModifiedType())
      New.Cure = firstPrivateFor(Facts.Variables[Fork].capture(&Variable));
    Needed.erase(Used);
  }
}

} // namespace

std::vector<Problem> checkLifetimes(const FunctionFacts &Facts) {
  std::vector<Problem> Found;
  llvm::DenseSet<const Stmt *> Reported;
  for (const effects::DyingLiteral &Each : Facts.Effects.DyingLiterals)
    if (Reported.insert(Each.From.Statement).second)
      Found.push_back({.Kind = ProblemKind::Dangling,
                       .In = Each.User,
                       .Here = Each.From.site(),
                       .Loc = Each.Block->getEndLoc()});
  for (const TaskShape &Fork : Facts.Function.Tasks)
    checkVariables(Facts, Fork, Found);
  return Found;
}

} // namespace cobra
