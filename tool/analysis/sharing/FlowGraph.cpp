// A function's control flow, reduced to the events that matter between a fork
// and its join.
#include "analysis/sharing/FlowGraph.h"

#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Analysis/CFG.h"
#include "llvm/ADT/BitVector.h"

using namespace clang;

namespace cobra {
namespace {

Locking lockingBy(const Stmt &S) {
  const auto *Call = dyn_cast<CallExpr>(&S);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return Callee ? lockingOf(*Callee) : Locking::None;
}

/// Whether a clause's items stand for variables, and not for their values.
bool onlyNames(ClauseKind Kind) {
  return Kind == ClauseKind::Shared || Kind == ClauseKind::Private ||
         Kind == ClauseKind::FirstPrivate || Kind == ClauseKind::Reduction;
}

/// Clang's graph leads to the handlers only from calls and from `throw`.
bool throwsUnseen(const Stmt &S) {
  const auto *Construct = dyn_cast<CXXConstructExpr>(&S);
  return Construct ? !Construct->getConstructor()->isTrivial()
                   : isa<CXXNewExpr, CXXDynamicCastExpr, CXXTypeidExpr>(S);
}

class EventBuilder {
public:
  EventBuilder(const Structure &Function, const UseList &Uses, const CFG &Graph)
      : Function(Function) {
    for (const CFGBlock *Each : Graph.try_blocks())
      HandlersOf[cast<CXXTryStmt>(Each->getTerminatorStmt())->getTryBlock()] =
          Each->getBlockID();
    for (const Use &Each : Uses.All)
      if (!Each.InClause && Each.Kind != UseKind::None)
        UsesAt[Each.When].push_back(&Each);
    for (const TaskShape &Each : Function.Tasks) {
      ForkAt[Each.Marker->getCond()] = &Each;
      collectClauseParts(Each.Marker->getThen());
    }
    llvm::DenseMap<const Expr *, const TaskShape *> EvaluatedAt;
    for (const TaskShape &Fork : Function.Tasks)
      for (const Clause &Each : Fork.Source->Clauses)
        for (const ClauseItem &Item : Each.Items)
          for (ExpressionIndex Part : Item.expressions())
            if (Part != Item.Base || !onlyNames(Each.Kind))
              forEachExpression(Fork.expression(Part), [&](const Expr &E) {
                return EvaluatedAt[&E] = &Fork, true;
              });
    for (const Use &Each : Uses.All)
      if (const TaskShape *Fork = EvaluatedAt.lookup(Each.Name))
        ClauseUses[Fork].push_back(&Each);
  }

  std::vector<Event> build(const CFGBlock &Block) {
    Events.clear();
    for (const CFGElement &Element : Block) {
      if (std::optional<CFGStmt> Step = Element.getAs<CFGStmt>())
        addStatement(*Step->getStmt());
      else if (auto End = Element.getAs<CFGLifetimeEnds>())
        addDeath(*End->getVarDecl(), End->getTriggerStmt());
    }
    if (const Stmt *Jump = Block.getTerminatorStmt();
        isa_and_nonnull<BreakStmt, ContinueStmt, GotoStmt>(Jump))
      enter(*Jump);
    return std::move(Events);
  }

private:
  void collectClauseParts(const Stmt *S) {
    if (S && ClauseParts.insert(S).second)
      for (const Stmt *Child : S->children())
        collectClauseParts(Child);
  }

  /// Adds what happens on reaching a statement.
  Surroundings enter(const Stmt &S) {
    Surroundings Around = Function.Around.lookup(&S);
    const Surroundings *Last = Events.empty() ? nullptr : &Events.back().Around;
    if (Around.Joining && (!Last || Last->Joining != Around.Joining))
      Events.push_back({Event::Join, Around, Around.Joining->Where});
    else if (Around.InScope && (!Last || Last->InScope != Around.InScope))
      Events.push_back({Event::Step, Around, &S});
    return Around;
  }

  void addStatement(const Stmt &S) {
    if (ClauseParts.contains(&S))
      return;
    if (const auto *Declaration = dyn_cast<DeclStmt>(&S))
      return addDeclaration(*Declaration);
    Surroundings Around = enter(S);
    if (const TaskShape *Forked = ForkAt.lookup(&S)) {
      Events.push_back({Event::Fork, Around, &S, nullptr, nullptr, Forked});
      for (const Use *Each : ClauseUses.lookup(Forked))
        addMention(*Each);
    }
    if (auto Found = UsesAt.find(&S); Found != UsesAt.end())
      for (const Use *Each : Found->second)
        addMention(*Each);
    if (throwsUnseen(S))
      addThrow(S, Around);
    if (Locking Does = lockingBy(S); Does != Locking::None)
      Events.push_back(
          {Does == Locking::Locks ? Event::Lock : Event::Unlock, Around, &S});
  }

  void addThrow(const Stmt &S, Surroundings Around) {
    for (const Stmt *Outer = &S; Outer;
         Outer = Function.Parents.getParent(Outer))
      if (auto Found = HandlersOf.find(Outer); Found != HandlersOf.end())
        return Events.push_back({.Kind = Event::Step,
                                 .Around = Around,
                                 .Where = &S,
                                 .Handlers = Found->second});
  }

  void addMention(const Use &Each) {
    Events.push_back({Event::Mention, Function.Around.lookup(Each.Name),
                      Each.Name, Each.Variable, &Each});
  }

  /// The CFG makes statements of its own for `int a, b;`.
  void addDeclaration(const DeclStmt &Single) {
    const auto *Variable = dyn_cast<VarDecl>(*Single.decl_begin());
    const Stmt *Written =
        Variable ? Function.Declarations.lookup(Variable) : nullptr;
    if (!Written || !Variable->hasLocalStorage())
      return;
    if (Function.Around.count(&Single))
      Written = &Single;
    Surroundings Around = enter(*Written);
    Events.push_back({Event::Declare, Around, Written, Variable});
    if (isLockGuard(Variable->getType()))
      Events.push_back({Event::Lock, Around, Written});
  }

  void addDeath(const VarDecl &Variable, const Stmt *Trigger) {
    const Stmt *Declaration = Function.Declarations.lookup(&Variable);
    if (!Declaration)
      return;
    if (Trigger && Function.Around.lookup(Trigger).Joining)
      enter(*Trigger);
    Surroundings Around = Function.Around.lookup(Declaration);
    Around.Joining = nullptr;
    Events.push_back({Event::Die, Around, Trigger, &Variable});
    if (isLockGuard(Variable.getType()))
      Events.push_back({Event::Unlock, Around, Trigger});
  }

  const Structure &Function;
  llvm::DenseMap<const Stmt *, SmallVector<const Use *, 1>> UsesAt;
  llvm::DenseMap<const TaskShape *, SmallVector<const Use *, 1>> ClauseUses;
  llvm::DenseMap<const Stmt *, const TaskShape *> ForkAt;
  llvm::DenseSet<const Stmt *> ClauseParts;
  llvm::DenseMap<const Stmt *, unsigned> HandlersOf; ///< by try block
  std::vector<Event> Events;
};

} // namespace

FlowGraph::FlowGraph(const Structure &Function, const UseList &Uses) {
  CFG::BuildOptions Options;
  Options.AddLifetime = true;
  Options.AddEHEdges = Function.Context.getLangOpts().CXXExceptions;
  Options.setAllAlwaysAdd();
  std::unique_ptr<CFG> Graph = CFG::buildCFG(&Function.Function, Function.Body,
                                             &Function.Context, Options);
  if (!Graph)
    return;

  EventBuilder Builder(Function, Uses, *Graph);
  Blocks.resize(Graph->getNumBlockIDs());
  for (const CFGBlock *Each : *Graph) {
    Block &New = Blocks[Each->getBlockID()];
    New.Events = Builder.build(*Each);
    if (Each == &Graph->getExit())
      New.Events.push_back({Event::Exit, {}, nullptr});
    for (const CFGBlock::AdjacentBlock &Next : Each->succs())
      if (const CFGBlock *Target = Next.getReachableBlock())
        New.Successors.push_back(Target->getBlockID());
      else if (const CFGBlock *Unlikely = Next.getPossiblyUnreachableBlock();
               Unlikely &&
               isa_and_nonnull<SwitchStmt>(Each->getTerminatorStmt()))
        New.Successors.push_back(Unlikely->getBlockID());
    for (auto [Index, What] : llvm::enumerate(New.Events)) {
      Position Here{Each->getBlockID(), static_cast<unsigned>(Index)};
      if (What.Kind == Event::Fork)
        Forks[What.Forked] = Here;
      else if (What.Kind == Event::Lock)
        Locks.push_back(Here);
    }
  }
  for (const JoinPoint &Each : Function.Joins)
    if (Each.Kind == JoinPoint::IfTrue || Each.Kind == JoinPoint::IfFalse)
      addJoinOnEdges(*Graph, Function, Each);
}

/// With `&&` and `||`, several edges lead out of a condition each way.
void FlowGraph::addJoinOnEdges(const CFG &Graph, const Structure &Function,
                               const JoinPoint &Join) {
  const Stmt *If = Function.Parents.getParent(Join.Where);
  const auto *Last = llvm::find_if(Graph, [&](const CFGBlock *Each) {
    return Each->getTerminatorStmt() == If;
  });
  const CFGBlock *Target =
      Last == Graph.end() ? nullptr
                          : (*Last)
                                ->succ_begin()[Join.Kind == JoinPoint::IfFalse]
                                .getReachableBlock();
  if (!Target)
    return;
  for (const CFGBlock *Each : Graph)
    if (const Stmt *Branch = Each->getTerminatorStmt();
        Branch == If || Function.contains(Join.Where, Branch))
      for (unsigned &Next : Blocks[Each->getBlockID()].Successors)
        if (Next == Target->getBlockID())
          Next = static_cast<unsigned>(Blocks.size());
  Surroundings Around = Function.Around.lookup(If);
  Around.Joining = &Join;
  Blocks.push_back(
      {{{Event::Join, Around, Join.Where}}, {Target->getBlockID()}});
}

std::vector<FlowGraph::Position>
FlowGraph::positionsOf(llvm::function_ref<bool(const Event &)> Test) const {
  std::vector<Position> Found;
  for (unsigned Number = 0; Number < Blocks.size(); ++Number)
    for (unsigned Index = 0; Index < Blocks[Number].Events.size(); ++Index)
      if (Test(at({Number, Index})))
        Found.push_back({Number, Index});
  return Found;
}

std::optional<FlowGraph::Position>
FlowGraph::positionOf(const TaskShape &Fork) const {
  auto Found = Forks.find(&Fork);
  return Found == Forks.end() ? std::nullopt : std::optional(Found->second);
}

void FlowGraph::walk(Position From,
                     llvm::function_ref<bool(const Event &)> Visit) const {
  llvm::BitVector Seen(static_cast<unsigned>(Blocks.size()));
  SmallVector<Position> Work = {{From.Block, From.Index + 1}};
  auto Reach = [&](unsigned Target) {
    if (!Seen.test(Target)) {
      Seen.set(Target);
      Work.push_back({Target, 0});
    }
  };
  auto GoesOn = [&](const Event &Each) {
    if (!Visit(Each))
      return false;
    if (Each.Handlers)
      Reach(*Each.Handlers);
    return true;
  };
  while (!Work.empty()) {
    Position Next = Work.pop_back_val();
    const Block &Current = Blocks[Next.Block];
    if (llvm::all_of(ArrayRef(Current.Events).drop_front(Next.Index), GoesOn))
      llvm::for_each(Current.Successors, Reach);
  }
}

} // namespace cobra
