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

/// Whether a jump may lead out of a statement, without the join of a `return`.
bool mayJumpOut(const Stmt *S, bool InLoop = false) {
  if (!S || isa<BreakStmt, ContinueStmt>(S))
    return S && !InLoop;
  return isa<GotoStmt, IndirectGotoStmt>(S) ||
         llvm::any_of(S->children(), [&](const Stmt *Child) {
           return mayJumpOut(Child, InLoop || loopBody(S));
         });
}

/// Whether a task that is forked in a block is sure to be joined in it.
bool isJoinedWithin(const Structure &Function, const TaskShape &Fork,
                    const CompoundStmt &Block) {
  const auto *Next = llvm::find_if(Block.body(), [&](const Stmt *Each) {
    return withoutLabels(Each) == Fork.Marker;
  });
  for (++Next; Next != Block.body_end() && !mayJumpOut(*Next); ++Next)
    if (const Directive *Marked = Function.Directives.markerOf(*Next);
        Marked && Marked->Kind == DirectiveKind::Join)
      return true;
  return Next == Block.body_end() && &Block == Fork.Forker->Body;
}

/// A literal belongs to the innermost block, and a task with no braces is none.
void handOverLiterals(const Structure &Function, const TaskShape &Fork,
                      const UseList &Uses, const Continuations &UntilJoin,
                      Handover &Into) {
  const Stmt *Block = Function.Parents.getParent(Fork.Marker);
  while (Block && Block != withoutLabels(Block))
    Block = Function.Parents.getParent(Block);
  if (Fork.isLoop() || !isa_and_nonnull<CompoundStmt>(Block))
    return;
  // Without a join in that block, nothing can use the literal in time.
  auto JoinsInBlock = [&](const Join &Each) {
    return llvm::is_contained(Each.Pending, &Fork) &&
           Function.contains(Block, Each.Point->Where);
  };
  for (const CompoundLiteralExpr *Each : Uses.KeptLiterals)
    if (Function.statementOf(Each) == withoutLabels(Fork.Body) &&
        (Block == Fork.Forker->Body ||
         llvm::any_of(UntilJoin.Joins, JoinsInBlock)))
      Into.Literals.push_back(Each);
  Into.RunsAtOnce = !Into.Literals.empty() &&
                    !isJoinedWithin(Function, Fork, *cast<CompoundStmt>(Block));
}

} // namespace

PerTask<Handover> findHandovers(const Structure &Function, const UseList &Uses,
                                const PerTask<TaskVariables> &Variables,
                                const Continuations &UntilJoin) {
  PerTask<Handover> Found(Function.Tasks.size());
  ResultFinder Results(Function, Uses);
  for (const TaskShape &Fork : Function.Tasks) {
    Found[Fork].Result = Results.find(Fork, UntilJoin.OfTask[Fork]);
    handOverLiterals(Function, Fork, Uses, UntilJoin, Found[Fork]);
  }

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
