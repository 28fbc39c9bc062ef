// Checks a function that is declared idempotent against its body.
#include "analysis/checks/Checks.h"
#include "analysis/checks/ProblemList.h"

#include "clang/AST/DeclCXX.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

/// Whether a function may write there, if it is declared idempotent.
bool isGranted(const Region *In, const FunctionDecl &Function) {
  int Index = In->Root->Parameter;
  if (Index < 0)
    return false;
  if (Index == resultParameter(Function))
    return true;
  if (Index == thisParameter(Function))
    return !isa<CXXMethodDecl>(Function) ||
           !cast<CXXMethodDecl>(Function).isConst();
  QualType Target = Function.getParamDecl(Index)->getType()->getPointeeType();
  return Target.isNull() || !Function.getASTContext()
                                 .getBaseElementType(Target)
                                 .isConstQualified();
}

} // namespace

std::vector<Problem> checkContract(const FunctionDecl &Function,
                                   const CalleeEffects &Effects) {
  ASTContext &Context = Function.getASTContext();
  Universe &World = *Effects.World;
  const Trace &Seen = Effects.Body;
  ProblemList Found(nullptr);
  Found.addIncidents(Seen);
  llvm::DenseSet<const Stmt *> Reported;
  bool Finished =
      !Effects.IsOverBudget &&
      findConflicts(World, Seen.Accesses, [&](Conflict Each) {
        Reported.insert(Each.Write->From.Statement);
        if (Problem *New = Found.add(ProblemKind::Overwrite, Each.Write->From,
                                     subjectOf(*Each.Write, Context))) {
          New->Other = Each.Read->From.site();
          New->HarmsAnyCaller = Each.Write->Address.In->Root->Parameter < 0;
        }
        return true;
      });
  if (!Finished)
    Found.add(Hazard::OverBudget,
              {Function.getBody(), nullptr, Function.getBody()});
  for (const Access &Each : Seen.Accesses)
    for (const Alternative &Place : World.expand(Each.Address))
      if (Each.IsWrite && !isGranted(Place.Target.In, Function) &&
          !Reported.contains(Each.From.Statement))
        Found.add(ProblemKind::ForbiddenWrite, Each.From,
                  subjectOf(Each, Context));
  for (Problem &Each : Found.All) {
    Each.Vouched = &Function;
    if (!Each.Here.Statement)
      Each.Here.Statement = Function.getBody();
  }
  return std::move(Found.All);
}

} // namespace cobra
