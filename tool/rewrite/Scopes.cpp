// The frame of a scope that forks, and the joins that end it.
#include "rewrite/Lowering.h"

#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

std::string takeResult(const Lowering &State, const ForkPlan &Fork) {
  return formatv("if ({0}) {1} = (COBRA_VALUE({1})){2}; {0} = 0; ",
                 Fork.name("pending"), resultName(State, Fork),
                 Fork.name("result"));
}

/// Joins a scope from inside a try block of its own. The block's handlers must
/// not get an exception that serial code would have thrown before it.
std::string joinPastHandlers(const JoinPlan &Join, size_t Level) {
  std::string Text =
      formatv("if ((_cobra_thrown{0} = COBRA_JOIN({1}))) {{ ",
              Join.Tries[Level]->First, Join.Scopes[Level]->frame());
  for (const ScopePlan *Inner : ArrayRef(Join.Scopes).drop_front(Level + 1))
    Text += "::cobra::abi::discard(" + Inner->frame() + "); ";
  return Text +
         formatv("goto _cobra_rethrow{0}; }", Join.Tries[Level]->First).str();
}

std::string joinText(const Lowering &State, const JoinPlan &Join) {
  std::string Text;
  for (auto [Level, Each] : llvm::enumerate(Join.Scopes)) {
    std::string Call = "COBRA_JOIN(" + Each->frame() + ")", Results;
    for (const ForkPlan *Fork : llvm::SetVector<const ForkPlan *>(
             Join.Pending.begin(), Join.Pending.end()))
      if (Fork->Forker == Each && !Fork->ResultType.empty())
        Results += takeResult(State, *Fork);
    Text += formatv("if (COBRA_RARELY({0})) {{ {1} {2}} ", Each->frame(),
                    Join.Tries[Level] ? joinPastHandlers(Join, Level)
                    : Each->MayThrow  ? "COBRA_CHECK(" + Call + ");"
                                      : Call + ";",
                    Results.empty() ? ""
                                    : "COBRA_QUIET " + Results + "COBRA_LOUD ");
  }
  return Text;
}

std::string frameOf(const Lowering &State, const ScopePlan &Planned) {
  std::string Text =
      formatv("cobra_frame *{0}{1} = {2}; ",
              Planned.First->CallsSetJump && !State.isCXX() ? "volatile " : "",
              Planned.frame(), State.isCXX() ? "nullptr" : "0");
  for (const ForkPlan *Each : Planned.Forks)
    if (!Each->ResultType.empty())
      Text += formatv("__extension__ {0} {1}; int {2} = 0; ", Each->ResultType,
                      Each->name("result"), Each->name("pending"));
  return Text;
}

std::string handlerOf(const ScopePlan &Planned) {
  return Planned.MayThrow ? "} catch (...) { ::cobra::abi::unwind(" +
                                Planned.frame() + "); } "
                          : "";
}

/// GCC builds a returned local in place only if it is in the outermost block,
/// so in C++ that block gets no other around it.
bool staysOutermost(const Lowering &State, const ScopePlan &Planned) {
  return State.isCXX() && Planned.First->Kind == Scope::Function;
}

/// The token after which the scope's try block opens: as late as it can.
unsigned lastBeforeForks(const Lowering &State, const ScopePlan &Planned) {
  unsigned FirstFork = Planned.Body.Last, Last = Planned.Body.First;
  for (const ForkPlan *Each : Planned.Forks)
    FirstFork = std::min(FirstFork, Each->Whole.First);
  if (!staysOutermost(State, Planned) || Planned.First->HasLabels)
    return Last;
  for (const Stmt *Each : cast<CompoundStmt>(Planned.First->Body)->body())
    if (isa<DeclStmt>(Each) &&
        State.Edit.rangeOfStatement(*Each).Last < FirstFork)
      Last = State.Edit.rangeOfStatement(*Each).Last;
  return Last;
}

/// Whether the end of a scope can still name a fork's result. If it cannot, the
/// result has been joined, or has died and been reported.
bool isVisibleAtEnd(const Lowering &State, const ScopePlan &Planned,
                    const ForkPlan &Fork) {
  const ValueDecl *Result = Fork.first().Results.Result;
  unsigned Declared = State.Edit.indexOf(Result->getLocation());
  if (Declared < Planned.Body.First)
    return true;
  const auto *Block = dyn_cast<CompoundStmt>(Fork.shape().Forker->Body);
  return Block && llvm::any_of(Block->body(), [&](const Stmt *Each) {
           const auto *Declaration =
               dyn_cast<DeclStmt>(Each->stripLabelLikeStatements());
           return Declaration &&
                  llvm::is_contained(Declaration->decls(), Result);
         });
}

std::string joinAtEnd(const Lowering &State, const ScopePlan &Planned) {
  std::vector<const ForkPlan *> Pending;
  for (const ForkPlan *Each : Planned.Forks)
    if (!Each->ResultType.empty() &&
        llvm::any_of(Each->Instances,
                     [](const Task *One) { return One->RunsToEnd; }) &&
        isVisibleAtEnd(State, Planned, *Each))
      Pending.push_back(Each);
  return joinText(State, {nullptr, {&Planned}, {std::nullopt}, Pending});
}

/// A local that is thrown is moved only if it stands alone, and is declared
/// inside the innermost try block. Generated code may spoil both.
void spellOutMove(Lowering &State, const CXXThrowExpr &Throw) {
  const Expr *Operand = Throw.isThrownVariableInScope()
                            ? Throw.getSubExpr()->IgnoreImplicit()
                            : nullptr;
  const auto *Construct = dyn_cast_or_null<CXXConstructExpr>(Operand);
  if (!Construct || !Construct->getConstructor()->isMoveConstructor())
    return;
  if (const ValueDecl *Local =
          namedVariable(Construct->getArg(0)->IgnoreParenImpCasts()))
    State.Edit.wrap(
        State.Edit.rangeOf(Operand->getSourceRange()),
        "static_cast<decltype(" + Local->getNameAsString() + ") &&>(", ")");
}

} // namespace

std::string asDeclaration(const std::string &Statements,
                          const std::string &Name) {
  return formatv("COBRA_UNUSED int {0} = __extension__({{ {1} 0; }); ", Name,
                 Statements);
}

std::string resultName(const Lowering &State, const ForkPlan &Fork) {
  const TaskShape &First = Fork.shape();
  return First.Declared
             ? declaredStorage(State, Fork)
             : State.nameOf(*Fork.first().Results.Result, First.Parent);
}

void lowerTry(Lowering &State, TokenRange Try) {
  State.Edit.wrap(Try, formatv("{{ cobra_owned *_cobra_thrown{0};", Try.First),
                  formatv("if (false) {{ _cobra_rethrow{0}: "
                          "::cobra::abi::rethrow(_cobra_thrown{0}); } }",
                          Try.First));
}

void lowerJoin(Lowering &State, const JoinPlan &Join) {
  const JoinPoint &First = *Join.First;
  std::string Text = joinText(State, Join);
  if (const auto *Throw = dyn_cast_or_null<CXXThrowExpr>(First.Where))
    spellOutMove(State, *Throw);
  if (First.Kind == JoinPoint::Explicit) {
    unsigned Index = First.Source->TokenIndex;
    if (First.PrecedesDeclaration && !State.isCXX() && !Text.empty())
      Text = asDeclaration(Text, "_cobra_joined" + std::to_string(Index));
    State.Edit.replace({Index, Index}, Text);
  } else if (Text.empty()) {
    return;
  } else if (First.Kind == JoinPoint::BeforeStatement) {
    State.Edit.wrap(State.Edit.rangeOfStatement(*First.Where), "{ " + Text,
                    "}");
  } else if (First.Kind != JoinPoint::BeforeExpression) {
    bool IfTrue = First.Kind == JoinPoint::IfTrue;
    State.Edit.wrap(State.Edit.rangeOf(First.Where->getSourceRange()), "(",
                    formatv(") {0} __extension__({{ {1} {2}; })",
                            IfTrue ? "&&" : "||", Text, IfTrue ? "!0" : "!1"));
  } else if (const auto *Throw = dyn_cast<CXXThrowExpr>(First.Where)) {
    // In `c ? x : throw e`, only a bare throw takes the other branch's type.
    if (Throw->getSubExpr())
      State.Edit.wrap(State.Edit.rangeOf(Throw->getSubExpr()->getSourceRange()),
                      "(__extension__({ " + Text + "}),", ")");
  } else {
    State.Edit.wrap(State.Edit.rangeOf(First.Where->getSourceRange()),
                    "(__extension__({ " + Text + "}),", ")");
  }
}

void lowerScopeInside(Lowering &State, const ScopePlan &Planned) {
  Editor &Edit = State.Edit;
  auto After = [&](unsigned Index, const std::string &Text) {
    Edit.wrap({Index, Index}, "", Text);
  };
  bool InPlace = staysOutermost(State, Planned);
  if (isa<CompoundStmt>(Planned.First->Body))
    Edit.wrap({Planned.Body.Last, Planned.Body.Last},
              joinAtEnd(State, Planned) + (InPlace ? handlerOf(Planned) : ""),
              "");
  if (InPlace)
    After(Planned.Body.First, frameOf(State, Planned));
  if (!Planned.MayThrow)
    return;
  unsigned Start = lastBeforeForks(State, Planned);
  if (InPlace)
    After(Start, "try {");
  for (const auto &[Loc, Guarded] : Planned.Guarded)
    if (unsigned Last = isa<CompoundStmt>(Guarded)
                            ? Edit.indexOf(Loc)
                            : Edit.rangeOfStatement(*Guarded).Last;
        Last > Start)
      After(Last, formatv("::cobra::abi::guard _cobra_guard{0}{{{1}};", Last,
                          Planned.frame()));
}

void lowerScope(Lowering &State, const ScopePlan &Planned) {
  if (!staysOutermost(State, Planned))
    State.Edit.wrap(
        Planned.Body,
        "{ " + frameOf(State, Planned) + (Planned.MayThrow ? "try {" : ""),
        (isa<CompoundStmt>(Planned.First->Body) ? ""
                                                : joinAtEnd(State, Planned)) +
            handlerOf(Planned) + "}");
}

} // namespace cobra
