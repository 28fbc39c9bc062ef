// How each task's results get back to its forker.
#include "analysis/sharing/Continuations.h"
#include "support/Syntax.h"

#include "llvm/ADT/StringMap.h"

using namespace clang;

namespace cobra {
namespace {

/// Finds the variable that a stand-in can replace until the join. The join then
/// assigns it by name, wherever that join is.
class ResultFinder {
public:
  ResultFinder(const Structure &Function, const UseList &Uses)
      : Function(Function) {
    for (const auto &Declared : Function.Declarations)
      ++NameCounts[plainName(*Declared.first)];
    for (const ParmVarDecl *Parameter : Function.Function.parameters())
      ++NameCounts[Parameter->getName()];
    for (const Use &Each : Uses.All)
      if (Each.Kind == UseKind::Borrow || Each.Kind >= UseKind::Keep)
        Aliased.insert(Each.Variable);
  }

  const VarDecl *find(const TaskShape &Fork,
                      const Continuation &UntilJoin) const {
    const VarDecl *Variable = assignedVariable(Fork);
    auto Uses = UntilJoin.SharedUses.find(Variable);
    if (!Variable || Uses == UntilJoin.SharedUses.end() ||
        Uses->second.size() != 1 || !canStandIn(*Variable) ||
        !canWaitForJoin(Fork))
      return nullptr;
    bool Disturbed = llvm::any_of(UntilJoin.Events, [&](const Event *Each) {
      return Each->Kind == Event::Fork || Each->Variable == Variable;
    });
    return Disturbed ? nullptr : Variable;
  }

private:
  static const VarDecl *assignedVariable(const TaskShape &Fork) {
    const auto *Value = dyn_cast<Expr>(Fork.Body);
    const auto *Assign =
        Value ? dyn_cast<BinaryOperator>(Value->IgnoreImplicit()) : nullptr;
    if (Assign && Assign->getOpcode() == BO_Assign)
      return dyn_cast_or_null<VarDecl>(namedVariable(Assign->getLHS()));
    return Fork.Declared;
  }

  bool canStandIn(const VarDecl &Variable) const {
    QualType Type = Variable.getType();
    return ((Type->isBuiltinType() && Type->isArithmeticType()) ||
            Type->isObjectPointerType()) &&
           !Type.isVolatileQualified() && Variable.hasLocalStorage() &&
           !Aliased.contains(&Variable) &&
           Variable.getDeclContext() == &Function.Function &&
           NameCounts.lookup(Variable.getName()) == 1 &&
           !Variable.getIdentifier()->hadMacroDefinition();
  }

  bool canWaitForJoin(const TaskShape &Fork) const {
    return !Fork.Forker->CallsSetJump && Fork.Forker->Kind != Scope::Try &&
           !Function.Function.isConstexprSpecified() &&
           !Fork.has(ClauseKind::If) && Fork.Preserved.empty();
  }

  const Structure &Function;
  llvm::StringMap<unsigned> NameCounts;
  llvm::DenseSet<const ValueDecl *> Aliased;
};

} // namespace

PerTask<Handover> findHandovers(const Structure &Function, const UseList &Uses,
                                const PerTask<TaskVariables> &Variables,
                                const Continuations &UntilJoin) {
  PerTask<Handover> Found(Function.Tasks.size());
  ResultFinder Results(Function, Uses);
  for (const TaskShape &Fork : Function.Tasks)
    Found[Fork].Result = Results.find(Fork, UntilJoin.OfTask[Fork]);

  auto HasShareInUse = [&](const TaskShape *Fork) {
    return llvm::any_of(UntilJoin.OfTask[*Fork].Events, [&](const Event *Each) {
      const Capture *Captured = Variables[*Fork].capture(Each->Variable);
      return Each->Kind == Event::Mention && Captured &&
             Captured->How == Sharing::Reduced;
    });
  };
  // Forks that fold into one variable must agree on when.
  for (const Scope &Each : Function.Scopes)
    if (llvm::any_of(Each.Forks, HasShareInUse))
      for (const TaskShape *Fork : Each.Forks)
        Found[*Fork].FoldsAtJoin = Fork->has(ClauseKind::Reduction);
  return Found;
}

} // namespace cobra
