// Suggests `preserve` for an update in place.
#include "analysis/checks/cures/Cures.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

/// `for (j = First; j < Bound; j++)`.
struct UnitLoop {
  const ValueDecl *Counter;
  std::string First, Length;
};

/// Its text, in parentheses if `+` would bind more tightly.
std::string asSummand(const Expr &E, const ASTContext &Context) {
  const auto *Binary = dyn_cast<BinaryOperator>(E.IgnoreImpCasts());
  bool IsLoose = Binary
                     ? !Binary->isAdditiveOp() && !Binary->isMultiplicativeOp()
                     : isa<AbstractConditionalOperator>(E.IgnoreImpCasts());
  return IsLoose ? "(" + sourceText(E, Context) + ")" : sourceText(E, Context);
}

bool canLeave(const Stmt *S, bool ByBreak) {
  if (!S || isa<LambdaExpr>(S))
    return false;
  return isa<ReturnStmt, GotoStmt, CXXThrowExpr>(S) ||
         (ByBreak && isa<BreakStmt>(S)) ||
         llvm::any_of(S->children(), [&](const Stmt *Child) {
           return canLeave(Child,
                           ByBreak && !loopBody(S) && !isa<SwitchStmt>(S));
         });
}

std::optional<UnitLoop>
asUnitLoop(const ForStmt &For, const ASTContext &Context,
           llvm::function_ref<bool(const ValueDecl *)> IsInner) {
  const auto *Step = dyn_cast_or_null<UnaryOperator>(For.getInc());
  const auto *Test = dyn_cast_or_null<BinaryOperator>(For.getCond());
  const ValueDecl *Counter = Step && Step->isIncrementOp()
                                 ? namedVariable(Step->getSubExpr())
                                 : nullptr;
  if (!Counter || !Test ||
      (Test->getOpcode() != BO_LT && Test->getOpcode() != BO_LE) ||
      namedVariable(Test->getLHS()) != Counter)
    return {};
  const Expr *First = nullptr;
  if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(For.getInit());
      Declaration && Declaration->isSingleDecl() &&
      Declaration->getSingleDecl() == Counter)
    First = cast<VarDecl>(Counter)->getInit();
  else if (const auto *Assign = dyn_cast_or_null<BinaryOperator>(For.getInit());
           Assign && Assign->getOpcode() == BO_Assign &&
           namedVariable(Assign->getLHS()) == Counter)
    First = Assign->getRHS();
  if (!First || mentionsVariable(First, IsInner) ||
      mentionsVariable(Test->getRHS(), IsInner) ||
      containsExpression(For.getBody(), [&](const Expr &E) {
        return assignedBy(E) && namedVariable(assignedBy(E)) == Counter;
      }))
    return {};
  // The bound of a loop that can be left early need not be that of the array.
  if (canLeave(For.getBody(), /*ByBreak=*/true))
    return {};
  const Expr &Bound = *Test->getRHS();
  UnitLoop Result{Counter, asSummand(*First, Context),
                  asSummand(Bound, Context)};
  if (Result.First != "0") {
    // The difference must be able to be negative; that of 64 bits is read as
    // signed.
    if (Bound.getType()->isUnsignedIntegerType() &&
        Context.getTypeSize(Bound.getType()) < 64)
      Result.Length = "(long)(" + sourceText(Bound, Context) + ")";
    Result.Length += isa<BinaryOperator>(First->IgnoreImpCasts())
                         ? " - (" + sourceText(*First, Context) + ")"
                         : " - " + Result.First;
  }
  if (Test->getOpcode() == BO_LE)
    Result.Length += " + 1";
  return Result;
}

/// The array and the index of a built-in or overloaded subscript.
std::optional<std::pair<const Expr *, const Expr *>>
asSubscript(const Expr *E) {
  E = E->IgnoreParenImpCasts();
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E))
    return std::pair(Element->getBase(), Element->getIdx());
  if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(E);
      Call && Call->getOperator() == OO_Subscript && Call->getNumArgs() == 2)
    if (isStandard(Call->getArg(0)->getType(), {"vector", "array", "span"}))
      return std::pair(Call->getArg(0), Call->getArg(1));
  return {};
}

/// Whether each iteration's range ends where that of the next begins, as the
/// rows of a sparse matrix do, or is one element a stride further on.
bool tiles(Universe &World, const LoopRun &Loop, const Access &Write) {
  auto Hull = hullOf(World, Write, /*Certain=*/true);
  if (!Hull || Write.Address.In->Born >= Loop.Begin)
    return false;
  auto [Stride, Start] = Hull->first.divide({{Loop.Counter}, 1});
  if (!Write.Loop && !Stride.isConstant() && Write.Size.isConstant())
    return World.born(Stride) < Loop.Begin && World.born(Start) < Loop.Begin;
  Substitution Next(World);
  Next.replace(Loop.Counter, Poly::of(Loop.Counter) + 1);
  return Next(Hull->first) == Hull->second;
}

/// Whether each iteration has its own row of an array of arrays, in which both
/// accesses lie. The language lets no subscript leave its row.
bool keepToOwnRow(const ASTContext &Context, const LoopRun &Loop,
                  const Expr *Target, const Access &Write,
                  const Access &Other) {
  auto [Stride, InRow] = Write.Address.Offset.divide({{Loop.Counter}, 1});
  bool IsRow = containsExpression(Target, [&, Stride = Stride](const Expr &E) {
    return isa<ArraySubscriptExpr>(E) && E.getType()->isConstantArrayType() &&
           Stride.is(Context.getTypeSizeInChars(E.getType()).getQuantity());
  });
  if (!IsRow || Other.Address.In != Write.Address.In)
    return false;
  auto IsSmall = [Row = Stride.constant()](int64_t Bytes) {
    return std::abs(Bytes) < Row;
  };
  Poly Distance = Other.Address.Offset - Write.Address.Offset;
  for (const LoopRun *Inner = Write.Loop; Inner; Inner = Inner->Outer)
    if (Poly Step = InRow.coefficientOf(Inner->Counter);
        !Step.isConstant() || !IsSmall(Step.constant()))
      return false;
  return IsSmall(2 * Distance.constant()) &&
         llvm::all_of(Distance.terms(), [&](const Term &Each) {
           return IsSmall(Each.Coefficient);
         });
}

/// `preserve` cannot mend a race, and would hide the only warning of it.
bool mayRace(const FunctionFacts &Facts, const TaskShape &Fork,
             const Stmt &Update, const Access &Write) {
  Universe &World = Facts.world();
  const TaskEffects &Task = Facts.Effects.OfTask[Fork];
  SmallVector<const LoopRun *> Loops = Task.Loops;
  if (Task.Around &&
      llvm::any_of(Facts.UntilJoin.OfTask[Fork].Events,
                   [](const Event *Each) { return Each->Kind == Event::Fork; }))
    Loops.push_back(Task.Around);
  return llvm::any_of(Loops, [&](const LoopRun *Loop) {
    bool Tiles = tiles(World, *Loop, Write);
    return llvm::any_of(Task.Body.Accesses, [&](const Access &Other) {
      return !(Tiles && isWithinCure(World, Other, Write)) &&
             !keepToOwnRow(Facts.Function.Context, *Loop, assignedBy(Update),
                           Write, Other) &&
             mayMeetAcross(World, *Loop, Task.End, Write, Other);
    });
  });
}

/// Whether the write is at one place, or over one range, that is settled when
/// the task begins and does not depend on what the task writes.
bool isSettledAtStart(Universe &World, const TaskEffects &Task,
                      const Stmt &Update, const Access &Write) {
  auto Hull = hullOf(World, Write, /*Certain=*/true);
  if (!Hull ||
      std::max(World.born(Hull->first), World.born(Hull->second)) >= Task.Begin)
    return false;
  return llvm::none_of(Task.Body.Accesses, [&](const Access &Read) {
    return Read.Covered && Read.Address != Write.Address &&
           containsExpression(assignedBy(Update), [&](const Expr &E) {
             return &E == Read.From.At;
           });
  });
}

std::string spellItem(const FunctionFacts &Facts, const TaskShape &Fork,
                      const Stmt &Update) {
  const Structure &Function = Facts.Function;
  const TaskVariables &Variables = Facts.Variables[Fork];
  const Expr *Target = assignedBy(Update);
  if (!Target || Target->refersToBitField() ||
      Target->HasSideEffects(Function.Context,
                             /*IncludePossibleEffects=*/false) ||
      !Target->getType().isTriviallyCopyableType(Function.Context))
    return "";
  // Whether a variable has another value, or none, when the task begins.
  auto IsInner = [&](const ValueDecl *Variable) {
    const Capture *Captured = Variables.capture(Variable);
    if (llvm::any_of(Fork.Loops, [&](const LoopShape &Each) {
          return Each.Range && Each.Range->getLoopVariable() == Variable &&
                 Variable->getType()->isReferenceType();
        }))
      return false;
    return Function.isDeclaredIn(Variable, Fork) ||
           (Captured && Captured->How == Sharing::Private) ||
           (Variable != namedVariable(Target) &&
            Variable->getType()->isScalarType() && !Fork.isCounter(Variable) &&
            llvm::any_of(Facts.Uses.InTask[Fork], [&](const Use *Each) {
              return Each->Variable == Variable && Each->writes();
            }));
  };
  SmallVector<UnitLoop> Loops;
  for (const Stmt *S = &Update;
       S && S != Fork.Marker && S != Function.Parents.getParent(Fork.Body);
       S = Function.Parents.getParent(S))
    if (const auto *For = dyn_cast<ForStmt>(S))
      if (std::optional<UnitLoop> Loop =
              asUnitLoop(*For, Function.Context, IsInner))
        Loops.push_back(*Loop);

  // Each subscript that an inner loop runs through becomes a section.
  std::string Sections;
  while (mentionsVariable(Target, IsInner)) {
    if (const auto *Member = dyn_cast<MemberExpr>(Target);
        Member && !Member->isArrow() && Sections.empty()) {
      Target = Member->getBase()->IgnoreParenImpCasts();
      continue;
    }
    auto Subscript = asSubscript(Target);
    if (!Subscript)
      return "";
    const Expr *Index = Subscript->second->IgnoreParenImpCasts(),
               *Row = nullptr;
    std::string Part = sourceText(*Index, Function.Context);
    if (mentionsVariable(Index, IsInner)) {
      if (const auto *Sum = dyn_cast<BinaryOperator>(Index);
          Sum && Sum->getOpcode() == BO_Add) {
        bool OnRight = mentionsVariable(Sum->getRHS(), IsInner);
        Row = OnRight ? Sum->getLHS() : Sum->getRHS();
        Index = OnRight ? Sum->getRHS() : Sum->getLHS();
      }
      const auto *Loop = llvm::find_if(Loops, [&](const UnitLoop &Each) {
        return Each.Counter == namedVariable(Index);
      });
      if (Loop == Loops.end() || mentionsVariable(Row, IsInner))
        return "";
      Part = (!Row ? Loop->First
                   : asSummand(*Row, Function.Context) +
                         (Loop->First == "0" ? "" : " + " + Loop->First)) +
             " : " + Loop->Length;
    }
    Sections = "[" + Part + "]" + Sections;
    Target = Subscript->first->IgnoreParenImpCasts();
  }
  return sourceText(*Target, Function.Context) + Sections;
}

/// Whether the fork has a clause with these very tokens.
bool isPreservedAlready(const TaskShape &Fork, std::string Item) {
  const ASTContext &Context = Fork.Function->getASTContext();
  llvm::erase_if(Item, llvm::isSpace);
  return llvm::any_of(Fork.Preserved, [&](const ClauseItem &Each) {
    auto TextOf = [&](std::optional<ExpressionIndex> Part) {
      return Part ? sourceText(*Fork.expression(*Part), Context) : "";
    };
    std::string Text = TextOf(Each.Base);
    for (const Section &Part : Each.Sections)
      Text += "[" + TextOf(Part.Start) + (Part.Length ? ":" : "") +
              TextOf(Part.Length) + "]";
    llvm::erase_if(Text, llvm::isSpace);
    return Text == Item;
  });
}

} // namespace

bool isWithinCure(Universe &World, const Access &Each, const Access &Cured) {
  if (Each.Address.In != Cured.Address.In)
    return false;
  if (Each.Address == Cured.Address && Each.Size == Cured.Size &&
      Each.Loop == Cured.Loop)
    return true;
  // The hull of several rows has gaps, which their sections have not.
  auto Hull = hullOf(World, Cured, /*Certain=*/true);
  unsigned Sections = 0;
  for (const LoopRun *Loop = Cured.Loop; Loop; Loop = Loop->Outer)
    Sections += Cured.Address.Offset.mentions(Loop->Counter);
  return Hull && Sections <= 1 &&
         Prover(World, Each.Facts)
             .isWithin(Each.Address.Offset, Each.Size, Hull->first,
                       Hull->second - Hull->first);
}

std::string preserveFor(const FunctionFacts &Facts, const TaskShape &Fork,
                        const Stmt &Update, const Access &Write) {
  std::string Item = spellItem(Facts, Fork, Update);
  if (Item.empty() || isPreservedAlready(Fork, Item) ||
      !isSettledAtStart(Facts.world(), Facts.Effects.OfTask[Fork], Update,
                        Write) ||
      mayRace(Facts, Fork, Update, Write))
    return "";
  return "preserve(" + Item + ")";
}

} // namespace cobra
