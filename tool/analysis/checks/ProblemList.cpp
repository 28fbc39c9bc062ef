// Makes problems of what is in a trace.
#include "analysis/checks/ProblemList.h"

#include "support/Syntax.h"

#include "clang/AST/Expr.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {

const Stmt *updateOf(const Value &Address, const Origin &From) {
  const CallRecord *Outermost = From.Call;
  while (Outermost && Outermost->Caller)
    Outermost = Outermost->Caller;
  const Stmt *Update = Outermost ? Outermost->Call : From.At;
  if (Outermost && (Address.In != Outermost->Object.In ||
                    !(Address.Offset - Outermost->Object.Offset).isConstant()))
    return nullptr;
  return assignedBy(*Update) ? Update : nullptr;
}

std::string subjectOf(const Value &Address, const Origin &From,
                      const ASTContext &Context) {
  if (const Stmt *Update = updateOf(Address, From))
    return sourceText(*assignedBy(*Update), Context);
  const Region &Root = *Address.In->Root;
  if (!Root.Decl || !Root.Decl->getIdentifier() || Root.Decl->isImplicit())
    return "";
  bool IsPointer = Root.Decl->getType()->isPointerType();
  unsigned Loads =
      Address.In->Depth + (IsPointer && Root.Kind == Region::Foreign);
  if (Loads == 0 || (Loads == 1 && IsPointer))
    return Root.Decl->getNameAsString() + (Loads ? "[...]" : "");
  return "";
}

Problem aboutVariable(ProblemKind Kind, const TaskShape &In, Site Here,
                      const ValueDecl &Variable) {
  return {.Kind = Kind,
          .In = &In,
          .Here = std::move(Here),
          .Subject = Variable.isImplicit() ? "" : Variable.getNameAsString(),
          .Variable = &Variable};
}

Problem *ProblemList::add(ProblemKind Kind, const Origin &From,
                          std::string Subject) {
  assert(Kind != ProblemKind::Hazard && "which hazard?");
  if (!Indices.try_emplace({From.Statement, Kind, std::nullopt}, All.size())
           .second)
    return nullptr;
  return &All.emplace_back(Problem{.Kind = Kind,
                                   .In = In,
                                   .Here = From.site(),
                                   .Subject = std::move(Subject)});
}

Problem *ProblemList::add(Hazard What, const Origin &From) {
  if (!Indices
           .try_emplace(
               {From.Statement, ProblemKind::Hazard, infoOf(What).Class},
               All.size())
           .second)
    return nullptr;
  return &All.emplace_back(Problem{.Kind = ProblemKind::Hazard,
                                   .In = In,
                                   .Here = From.site(),
                                   .What = What});
}

void ProblemList::addIncidents(const Trace &Seen) {
  for (const Incident &Each : Seen.Incidents) {
    HazardClass Class = infoOf(Each.What).Class;
    if (Problem *New = add(Each.What, Each.From)) {
      New->Callee = Each.Callee;
      New->PassesOutside = Each.PassesOutside;
      // Freeing an argument does no harm to a caller that has allocated it.
      New->HarmsAnyCaller =
          Class == HazardClass::SideEffect &&
          (!Each.Freed.In || Each.Freed.In->Root->Parameter < 0);
    } else if (Class == HazardClass::UnknownCall && Each.Callee) {
      Problem &First =
          All[Indices.at({Each.From.Statement, ProblemKind::Hazard, Class})];
      if (First.Callee != Each.Callee &&
          !llvm::is_contained(First.OtherCallees, Each.Callee))
        First.OtherCallees.push_back(Each.Callee);
    }
  }
}

} // namespace cobra
