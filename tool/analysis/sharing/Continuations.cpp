// Walks from each fork to its joins.
#include "analysis/sharing/Continuations.h"

#include "support/StandardTypes.h"
#include "support/Syntax.h"

using namespace clang;

namespace cobra {
namespace {

class ContinuationWalker {
public:
  ContinuationWalker(const Structure &Function,
                     const PerTask<TaskVariables> &Variables,
                     const TaskShape &Fork, Continuations &All)
      : Function(Function), Variables(Variables), Fork(Fork), All(All),
        Own(All.OfTask[Fork]) {}

  void findSharedUses(const UseList &Uses) {
    for (const Use *Each : Uses.InTask[Fork]) {
      const Capture *Captured = Variables[Fork].capture(Each->Variable);
      bool IsShared = Captured ? Captured->How == Sharing::Shared
                               : !Function.isDeclaredIn(Each->Variable, Fork);
      if (IsShared && isPlainSharedAccess(*Each, Fork, Function, Variables))
        Own.SharedUses[Each->Variable].push_back(*Each);
    }
    if (const VarDecl *Declared = Fork.Declared)
      Own.SharedUses[Declared].push_back(
          {Declared, Declared->getInit(), UseKind::Write, Fork.Statement});
  }

  /// Returns whether the task may still be running after this event.
  bool visit(const Event &Next) {
    if (!Next.Around.InScope && Next.Kind != Event::Exit)
      return true;
    if (!isInsideForker(Next.Around.InScope)) {
      Own.RunsToEnd = true;
      return false;
    }
    if (Next.Kind == Event::Fork || Next.Kind == Event::Mention)
      Own.Statements.insert(Function.statementOf(Next.Where));
    if (Next.Kind == Event::Fork && Next.Forked == &Fork)
      Own.Events.push_back(&Next);
    if (Fork.encloses(Next.Around.InTask))
      return true;
    if (Next.Kind == Event::Join)
      return !isAwaitedBy(*Next.Around.Joining);
    if (Next.Kind == Event::Die && diesAfterLastJoin(Next))
      All.PendingAtEnd[Next.Variable] = &Fork;
    else if (Next.Kind == Event::Die ||
             (Next.Kind == Event::Mention && concernsTask(Next)))
      Own.Events.push_back(&Next);
    return true;
  }

private:
  bool isInsideForker(const Scope *Within) const {
    while (Within && Within != Fork.Forker)
      Within = Within->Parent;
    return Within != nullptr;
  }

  bool isAwaitedBy(const JoinPoint &Point) {
    if (!llvm::is_contained(Point.Scopes, Fork.Forker))
      return false;
    Own.IsJoinedByCondition |=
        Point.Kind == JoinPoint::IfTrue || Point.Kind == JoinPoint::IfFalse;
    std::vector<const TaskShape *> &Pending = All.Joins[Point.Index].Pending;
    if (Pending.empty() || Pending.back() != &Fork)
      Pending.push_back(&Fork);
    return true;
  }

  /// A scope joins its tasks before the locals of its outermost block die.
  bool diesAfterLastJoin(const Event &Death) const {
    const Stmt *Block = Function.Parents.getParent(
        Function.Declarations.lookup(Death.Variable));
    while (Block && Block != withoutLabels(Block))
      Block = Function.Parents.getParent(Block);
    return Block == Fork.Forker->Body && isa<CompoundStmt>(Block) &&
           !isa_and_nonnull<GotoStmt>(Death.Where);
  }

  bool reduces(const TaskShape &Which, const ValueDecl *Variable) const {
    const Capture *Captured = Variables[Which].capture(Variable);
    return Captured && Captured->How == Sharing::Reduced;
  }

  bool concernsTask(const Event &Mention) const {
    if (!reduces(Fork, Mention.Variable))
      return Own.SharedUses.contains(Mention.Variable);
    // A sibling that reduces it too has a share of its own.
    for (const TaskShape *In = Mention.Around.InTask; In && In != Fork.Parent;
         In = In->Parent)
      if (reduces(*In, Mention.Variable) && !In->isLoop() &&
          In->Forker == Fork.Forker)
        return false;
    return true;
  }

  const Structure &Function;
  const PerTask<TaskVariables> &Variables;
  const TaskShape &Fork;
  Continuations &All;
  Continuation &Own;
};

} // namespace

bool isPlainSharedAccess(const Use &Each, const TaskShape &Fork,
                         const Structure &Function,
                         const PerTask<TaskVariables> &Variables) {
  QualType Type = Each.Variable->getType().getNonReferenceType();
  const RecordDecl *Record = Type->getAsRecordDecl();
  if (Each.Kind < UseKind::Read || Each.Kind > UseKind::Modify ||
      Each.InClause || Type->isAtomicType() ||
      (Record && isAtomicClass(*Record)))
    return false;
  for (const TaskShape *In = Function.taskAt(Each.Name);
       In && In != Fork.Parent; In = In->Parent)
    if (const Capture *Captured = Variables[*In].capture(Each.Variable);
        Captured && (Captured->How == Sharing::Private ||
                     (Captured->How == Sharing::FirstPrivate && Each.writes())))
      return false;
  return true;
}

Continuations findContinuations(const Structure &Function, const UseList &Uses,
                                const FlowGraph &Flow,
                                const PerTask<TaskVariables> &Variables) {
  Continuations All{PerTask<Continuation>(Function.Tasks.size())};
  for (const JoinPoint &Each : Function.Joins) {
    assert(Each.Index == All.Joins.size() && "joins are numbered in order");
    All.Joins.push_back({&Each});
  }
  for (const TaskShape &Fork : Function.Tasks) {
    std::optional<FlowGraph::Position> Start = Flow.positionOf(Fork);
    if (Fork.isLoop() || !Start)
      continue;
    ContinuationWalker Walker(Function, Variables, Fork, All);
    Walker.findSharedUses(Uses);
    Flow.walk(*Start, [&](const Event &Next) { return Walker.visit(Next); });
  }

  // The flow graph does not tell what is running after a longjmp, nor always at
  // a jump out of a scope.
  bool Trusted =
      Flow.isValid() &&
      llvm::none_of(Function.Scopes, std::mem_fn(&Scope::CallsSetJump));
  for (Join &Each : All.Joins)
    Each.Needed = !Trusted || !Each.Pending.empty() ||
                  isa<BreakStmt, ContinueStmt, GotoStmt>(Each.Point->Where);
  return All;
}

} // namespace cobra
