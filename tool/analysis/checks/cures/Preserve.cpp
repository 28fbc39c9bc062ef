// Suggests `preserve` for an update in place.
#include "analysis/checks/cures/Cures.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {
namespace {

/// `for (j = First; j < Bound; j++)`.
struct UnitLoop {
  const ValueDecl *Counter;
  std::string First, Length;
};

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
      mentionsVariable(Test->getRHS(), IsInner))
    return {};
  UnitLoop Result{Counter, sourceText(*First, Context),
                  sourceText(*Test->getRHS(), Context)};
  if (Result.First != "0")
    Result.Length +=
        isa<BinaryOperator, ConditionalOperator>(First->IgnoreImpCasts())
            ? " - (" + Result.First + ")"
            : " - " + Result.First;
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

bool loadsThroughPointer(const Stmt *S) {
  return containsExpression(S, [](const Expr &E) {
    const auto *Unary = dyn_cast<UnaryOperator>(&E);
    return isa<ArraySubscriptExpr, CallExpr>(E) ||
           (Unary && Unary->getOpcode() == UO_Deref);
  });
}

} // namespace

std::string preserveFor(const Structure &Function, const TaskShape &Fork,
                        const TaskVariables &Variables, const Stmt &Update) {
  const Expr *Target = assignedBy(Update);
  if (!Target || Target->refersToBitField() ||
      Target->HasSideEffects(Function.Context,
                             /*IncludePossibleEffects=*/false) ||
      !Target->getType().isTriviallyCopyableType(Function.Context))
    return "";
  // Whether a variable has no value yet when the task begins.
  auto IsInner = [&](const ValueDecl *Variable) {
    const Capture *Captured = Variables.capture(Variable);
    if (llvm::any_of(Fork.Loops, [&](const LoopShape &Each) {
          return Each.Range && Each.Range->getLoopVariable() == Variable &&
                 Variable->getType()->isReferenceType();
        }))
      return false;
    return Function.isDeclaredIn(Variable, Fork) ||
           (Captured && Captured->How == Sharing::Private);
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
                   : sourceText(*Row, Function.Context) +
                         (Loop->First == "0" ? "" : " + " + Loop->First)) +
             " : " + Loop->Length;
    }
    Sections = "[" + Part + "]" + Sections;
    Target = Subscript->first->IgnoreParenImpCasts();
  }
  // Two iterations may meet at an index that comes from memory: that is a race.
  if (auto Subscript = asSubscript(Target);
      Subscript && Fork.isLoop() && loadsThroughPointer(Subscript->second))
    return "";
  return "preserve(" + sourceText(*Target, Function.Context) + Sections + ")";
}

} // namespace cobra
