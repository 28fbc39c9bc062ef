// Finds what dies while a task may still use it.
#include "analysis/checks/Checks.h"
#include "analysis/checks/ProblemList.h"
#include "analysis/checks/cures/Cures.h"
#include "analysis/sharing/Callees.h"
#include "support/Syntax.h"

#include "clang/AST/Expr.h"

using namespace clang;

namespace cobra {
namespace {

/// Whether a task gets at a local's own bytes, and not only at the elements
/// that it owns.
bool reachesObject(const FunctionFacts &Facts, const TaskShape &Fork,
                   const ValueDecl &Local) {
  auto IsIn = [&](const effects::Value &Address) {
    return llvm::any_of(Facts.world().expand(Address),
                        [&](const effects::Alternative &Each) {
                          return Each.Target.In->Decl == &Local;
                        });
  };
  const effects::Trace &Body = Facts.Effects.OfTask[Fork].Body;
  return llvm::any_of(
             Body.Accesses,
             [&](const effects::Access &Each) { return IsIn(Each.Address); }) ||
         llvm::any_of(llvm::make_first_range(Body.Passed), IsIn);
}

/// The traces take a new element of a container to point into whatever it was
/// made from. The uses of that variable tell better.
bool isOnlyCopiedIn(const FunctionFacts &Facts, const ValueDecl &Local) {
  bool IsCopiedIn = false;
  for (const Use &Each : Facts.Uses.All) {
    if (storageOf(Each.Variable) != &Local)
      continue;
    if (Each.Kind == UseKind::Borrow || Each.Kind >= UseKind::Keep)
      return false;
    IsCopiedIn |= Each.IsCopiedIn;
  }
  return IsCopiedIn && !CalleeUses().keepsOwnAddress(Local.getType());
}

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
  llvm::DenseSet<const ValueDecl *> Dying;
  for (const Event *Each : Facts.UntilJoin.OfTask[Fork].Events)
    if (Each->Kind == Event::Die)
      Dying.insert(Each->Variable);
  for (const auto &[Local, Where] : Facts.Effects.OfTask[Fork].ReachedLocals)
    if (Dying.contains(Local) && !isOnlyCopiedIn(Facts, *Local) &&
        (reachesObject(Facts, Fork, *Local) ||
         !areElementsMovedOut(Facts, Fork, *Local)))
      Needed.try_emplace(Local, Where);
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
