// Where to save what a task preserves. If the task touches it on some paths
// only, then on the others it may not exist, or be another task's to write. So
// it is saved inside the tests that guard it.
#include "analysis/checks/Preservation.h"
#include "support/Syntax.h"

#include "clang/AST/StmtCXX.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

/// Whether a jump from outside may lead into it.
bool hasLabel(const Stmt *S, bool InSwitch = false) {
  return S && !isa<Expr>(S) &&
         (isa<LabelStmt>(S) || (isa<SwitchCase>(S) && !InSwitch) ||
          llvm::any_of(S->children(), [&](const Stmt *Each) {
            return hasLabel(Each, InSwitch || isa<SwitchStmt>(S));
          }));
}

/// Whether it declares an enumerator, which may hide one that a clause uses.
bool declaresEnumerators(const Stmt *S) {
  if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(S))
    return llvm::any_of(Declaration->decls(), llvm::IsaPred<EnumDecl>);
  return S && llvm::any_of(S->children(), declaresEnumerators);
}

/// What makes an access, in the task's own text.
const Stmt *placeInTask(const Origin &From) {
  const Stmt *At = From.At;
  for (const CallRecord *Each = From.Call; Each; Each = Each->Caller)
    At = Each->Call;
  return At;
}

class SavePointFinder {
public:
  SavePointFinder(const FunctionFacts &Facts, const TaskShape &Fork,
                  size_t Index)
      : Facts(Facts), Function(Facts.Function), World(Facts.world()),
        Fork(Fork), Task(Facts.Effects.OfTask[Fork]),
        Item(Task.Preserved[Index]), Clause(Fork.Preserved[Index]) {}

  SavePoints run(const Stmt *&Unsafe) {
    bool IsSeen = findTouches() && World.Budget > 0;
    Result.MayBeNull = llvm::none_of(Touches, [](const Access *Each) {
      return !Each->Loop && !Each->CallGroup && !Each->isConditional();
    });
    bool CanMove = IsSeen && !Fork.Declared && namesSameThroughout();
    if (CanMove)
      place(Fork.Body);
    if (!CanMove || llvm::any_of(Result.Before, [](const Stmt *Each) {
          return hasLabel(Each);
        }))
      Result.Before = {Fork.Body};
    Result.AtStart = !CanMove || isAlwaysTouchedFrom(*Fork.Body) ||
                     Result.Before == std::vector{Fork.Body};
    for (const Stmt *Each :
         Result.AtStart ? ArrayRef(Fork.Body) : ArrayRef(Result.Before))
      if (!isHarmlessAt(*Each))
        Unsafe = Each;
    return std::move(Result);
  }

private:
  /// Marks the statements around what may write the item. False if they are not
  /// all known.
  bool findTouches() {
    bool IsSeen = !Task.Incomplete;
    for (const Access &Each : Task.Body.Accesses) {
      Prover Path(World, Each.Facts);
      auto Meets = [&](const Alternative &Place) {
        return llvm::any_of(
            World.expand(Item.Bytes.Start), [&](const Alternative &Start) {
              return Path.mayOverlap(Place, Each.Size, Start, Item.Bytes.Size);
            });
      };
      if (llvm::none_of(World.expand(Each.Address), Meets))
        continue;
      if (Item.Bytes.covers(World, Each.Address, Each.Size, Path) ||
          (Each.Address.In == Item.Bytes.Start.In &&
           Path.isWithin(Item.Bytes.Start.Offset, 1, Each.Address.Offset,
                         Each.Size)) ||
          (Item.IsSection &&
           coverageOf(World, Task, Each).Level >= Protection::Assumed))
        Touches.push_back(&Each);
      if (Each.IsWrite)
        IsSeen &= mark(Each.From);
    }
    for (const Incident &Each : Task.Body.Incidents)
      IsSeen &= mark(Each.From);
    // The user may know of writes that the trace has under another name.
    return IsSeen && (!Fork.has(ClauseKind::Idempotent) || !Around.empty());
  }

  bool mark(const Origin &From) {
    const Stmt *S = placeInTask(From);
    for (; S && S != Fork.Body; S = Function.Parents.getParent(S))
      Around.insert(S);
    Around.insert(Fork.Body);
    return S != nullptr;
  }

  bool isInside(const Access &Each, const Stmt &Outer) const {
    const Stmt *S = placeInTask(Each.From);
    while (S && S != &Outer)
      S = Function.Parents.getParent(S);
    return S || &Outer == Fork.Body;
  }

  std::pair<double, const Fact *> arrivalAt(const Stmt &S) const {
    auto Found = Task.Body.Arrivals.find(&S);
    return Found == Task.Body.Arrivals.end() || &S == Fork.Body
               ? std::pair(1.0, Task.AtFork)
               : Found->second;
  }

  /// Whether a loop inside the statement leads to the access. If that does not
  /// run, an item that must be looked up may not exist.
  bool hangsOnLoop(const Access &Each, const Stmt &Outer) const {
    if (Item.IsSection || !isIndirect())
      return false;
    for (const Stmt *S = placeInTask(Each.From); S;
         S = S == &Outer ? nullptr : Function.Parents.getParent(S))
      if (loopBody(S) && isInside(Each, *loopBody(S)))
        return true;
    return false;
  }

  bool isAlwaysTouchedFrom(const Stmt &S) const {
    return llvm::any_of(Touches, [&](const Access *Each) {
      return isInside(*Each, S) && Each->Reach >= arrivalAt(S).first &&
             !hangsOnLoop(*Each, S);
    });
  }

  /// Whether the clause would mean the same anywhere in the task as at its
  /// start.
  bool namesSameThroughout() const {
    auto Changes = [&](const ValueDecl *Variable) {
      auto Assigns = [&](const Use *Each) {
        // The trace has what happens to the parts of a variable that is shared.
        const Capture *Captured = Facts.Variables[Fork].capture(Variable);
        return Each->Variable == Variable &&
               (Each->writes() || Each->Kind == UseKind::Escape) &&
               ((Captured && Captured->How != Sharing::Shared) ||
                (Each->writes() && Each->Part == WholeVariable &&
                 Variable->getType()->isScalarType()));
      };
      auto Hides = [&](const ValueDecl *Other) {
        return Other != Variable &&
               Other->getDeclName() == Variable->getDeclName() &&
               Function.isDeclaredIn(Other, Fork);
      };
      bool IsItem = Variable == namedVariable(Fork.expression(Clause.Base)) &&
                    Clause.Sections.empty();
      return (!IsItem && llvm::any_of(Facts.Uses.InTask[Fork], Assigns)) ||
             llvm::any_of(llvm::make_first_range(Function.Declarations), Hides);
    };
    if (declaresEnumerators(Fork.Body))
      return false;
    for (ExpressionIndex Part : Clause.expressions())
      if (mentionsVariable(Fork.expression(Part), Changes))
        return false;
    return llvm::none_of(Item.Naming.Accesses, [&](const Access &Read) {
      return llvm::any_of(Task.Body.Accesses, [&](const Access &Write) {
        if (!Write.IsWrite)
          return false;
        // No overlap check stands between a read and a write that is preserved.
        if (Write.Address.In != Read.Address.In)
          return Write.Address.In != Item.Bytes.Start.In &&
                 Read.As == Reading::Number &&
                 !areApart(*Write.Address.In, *Read.Address.In) &&
                 coverageOf(World, Task, Write).Level >= Protection::Assumed;
        return Prover(World, Write.Facts)
            .mayOverlap(Write.Address.Offset, Write.Size, Read.Address.Offset,
                        Read.Size);
      });
    });
  }

  /// Whether finding the item takes more than adding to a variable or a member:
  /// a division, or a look into other memory.
  bool isIndirect() const {
    auto Divides = [](const Expr &E) {
      const auto *Binary = dyn_cast<BinaryOperator>(&E);
      return Binary &&
             (Binary->getOpcode() == BO_Div || Binary->getOpcode() == BO_Rem) &&
             !isa<IntegerLiteral>(Binary->getRHS()->IgnoreParenImpCasts());
    };
    return llvm::any_of(Clause.expressions(),
                        [&](ExpressionIndex Part) {
                          return containsExpression(Fork.expression(Part),
                                                    Divides);
                        }) ||
           llvm::any_of(Item.Naming.Accesses, [&](const Access &Each) {
             const Region &In = *Each.Address.In;
             bool IsNamed = In.Kind == Region::Local ||
                            In.Kind == Region::Global ||
                            In.Parameter == thisParameter(Function.Function);
             return Each.As == Reading::Number &&
                    !(IsNamed && Each.Address.Offset.isConstant());
           });
  }

  /// Whether the tests between a statement and the item are all for null, which
  /// generated code repeats, or else have no bearing on where the item is.
  bool isHarmlessAt(const Stmt &S) const {
    auto [Reach, Start] = arrivalAt(S);
    bool HasNone = true;
    for (const Access *Each : Touches) {
      if (!isInside(*Each, S))
        continue;
      HasNone = false;
      double Explained = Each->Reach;
      bool TestsPlace = false;
      for (const Fact *Known = Each->Facts; Known && Known != Start;
           Known = Known->Next) {
        std::optional<Poly> Tested = World.testedForZero(-Known->NonNegative);
        if (Tested && isPointerOnTheWay(*Tested))
          Explained *= 2;
        TestsPlace |=
            !Known->FromLoop && Known->NonNegative.anySymbol([&](Symbol Which) {
              return Item.Bytes.Start.Offset.mentions(Which);
            });
      }
      if ((Explained >= Reach && !hangsOnLoop(*Each, S)) ||
          (!TestsPlace && !isIndirect()))
        return true;
    }
    return HasNone;
  }

  bool isPointerOnTheWay(const Poly &Number) const {
    for (const Region *In = Item.Bytes.Start.In; In; In = In->Parent)
      if (Number == World.numeric({In, 0}))
        return true;
    return false;
  }

  /// Returns whether the item has been saved on all paths through the
  /// statement.
  bool place(const Stmt *S) {
    if (!S || !Around.contains(S))
      return false;
    // What a task inside this one saves is gone when that task ends.
    if (llvm::any_of(Function.Tasks, [&](const TaskShape &Inner) {
          return Inner.Statement == S && &Inner != &Fork;
        })) {
      Result.Before.push_back(S);
      return true;
    }
    if (isa<LabelStmt, SwitchCase>(S))
      return place(isa<LabelStmt>(S) ? cast<LabelStmt>(S)->getSubStmt()
                                     : cast<SwitchCase>(S)->getSubStmt());
    if (const auto *Block = dyn_cast<CompoundStmt>(S)) {
      bool IsSaved = false;
      for (const Stmt *Each : Block->body())
        IsSaved = (IsSaved && !hasLabel(Each)) || place(Each);
      return false;
    }
    if (SmallVector<const Stmt *, 2> Branches = branchesOf(*S);
        !Branches.empty() && !isAlwaysTouchedFrom(*S)) {
      for (const Stmt *Each : Branches)
        place(Each);
      return false;
    }
    Result.Before.push_back(S);
    return true;
  }

  /// The parts of a statement that it runs on some paths only, if the rest of
  /// it leaves the item alone. Saving in each round of a loop is a last resort.
  SmallVector<const Stmt *, 2> branchesOf(const Stmt &S) const {
    SmallVector<const Stmt *, 2> Branches;
    if (const auto *If = dyn_cast<IfStmt>(&S);
        If && !Function.Directives.markerOf(If))
      Branches = {If->getThen(), If->getElse()};
    else if (const auto *Switch = dyn_cast<SwitchStmt>(&S))
      Branches = {Switch->getBody()};
    else if (const auto *Try = dyn_cast<CXXTryStmt>(&S))
      Branches = {Try->getTryBlock()};
    else if (loopBody(&S) && !Item.IsSection && !isHarmlessAt(S))
      Branches = {loopBody(&S)};
    if (llvm::any_of(S.children(), [&](const Stmt *Each) {
          return Each && Around.contains(Each) &&
                 !llvm::is_contained(Branches, Each);
        }))
      return {};
    return Branches;
  }

  const FunctionFacts &Facts;
  const Structure &Function;
  Universe &World;
  const TaskShape &Fork;
  const TaskEffects &Task;
  const PreservedRange &Item;
  const ClauseItem &Clause;
  SmallVector<const Access *> Touches; ///< that show the item to exist
  llvm::DenseSet<const Stmt *> Around; ///< its writes
  SavePoints Result;
};

} // namespace

SavePoints findSavePoints(const FunctionFacts &Facts, const TaskShape &Fork,
                          size_t Item, const Stmt *&Unsafe) {
  return SavePointFinder(Facts, Fork, Item).run(Unsafe);
}

} // namespace cobra
