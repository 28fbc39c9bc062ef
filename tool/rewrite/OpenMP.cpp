// OpenMP's clauses inside a C task. They name variables that the task has only
// as pointers, or does not have at all, and Clang's parser has not read them.
#include "rewrite/Lowering.h"
#include "support/Errors.h"

#include "clang/AST/Expr.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

SmallVector<OpenMPMention> mentionsIn(const Editor &Edit, TokenRange Range) {
  SmallVector<OpenMPMention> Found;
  for (unsigned Index : Edit.otherPragmasIn(Range))
    llvm::append_range(Found, findOpenMPMentions(*Edit.pragmaAt(Index)));
  return Found;
}

/// Whether a pointer can stand for the variable there.
bool takesPointer(const OpenMPMention &Use, bool IsDecayedArray) {
  return Use.Clause == "shared" ||
         (IsDecayedArray && (Use.IsSubscripted || Use.Clause == "aligned"));
}

/// Gives a construct a true variable for each that its clauses need, and writes
/// it back if it has changed.
void standIn(Lowering &State, const ForkPlan &Fork, const Stmt &Construct,
             TokenRange Range) {
  Editor &Edit = State.Edit;
  SmallVector<OpenMPMention> Mentions = mentionsIn(Edit, Range);
  References Found;
  Found.add(&Construct);
  for (const Capture &Each : Fork.Captures) {
    StringRef Name = Each.Variable->getName();
    bool IsArray = Each.Variable->getType()->isArrayType();
    if (!isIndirect(Each) ||
        llvm::all_of(Mentions, [&](const OpenMPMention &Use) {
          return Use.Name != Name ||
                 takesPointer(Use, State.Decayed.contains(&Each));
        }))
      continue;
    if (IsArray ||
        llvm::any_of(State.Record.Directives, [&](const Directive &Inner) {
          return Range.First <= Inner.TokenIndex &&
                 Inner.TokenIndex <= Range.Last;
        })) {
      error(State.Context.getDiagnostics(),
            Edit.token(Range.First).getLocation(),
            "OpenMP cannot be given %0 here, because the task around it shares "
            "that variable; declare it inside the task")
          << Each.Variable;
      continue;
    }
    for (const DeclRefExpr *Use : Found.Names)
      if (Use->getDecl() == Each.Variable)
        Edit.rename(Use->getLocation(), "");
    Edit.wrap(Range,
              formatv("{{ COBRA_QUIET __typeof__({0}) _cobra_at_{0} = {0}; "
                      "__typeof__(*{0}) _cobra_old_{0} = *{0}, {0} = "
                      "_cobra_old_{0}; COBRA_LOUD",
                      Name),
              formatv("COBRA_QUIET COBRA_WRITE_BACK(_cobra_at_{0}, "
                      "_cobra_old_{0}, {0}); COBRA_LOUD }",
                      Name));
  }
}

void visitConstructs(Lowering &State, const ForkPlan &Fork, const Stmt *S) {
  if (!S || S->getBeginLoc().isInvalid())
    return;
  const Editor &Edit = State.Edit;
  for (const ForkPlan &Inner : State.Planned.Forks)
    if (Inner.shape().Body == S && &Inner != &Fork)
      return;
  if (!isa<Expr>(S)) {
    unsigned Start = Edit.indexOf(S->getBeginLoc()), First = Start;
    while (Edit.pragmaAt(First - 1) && !Edit.pragmaAt(First - 1)->IsCobra)
      --First;
    if (First >= Fork.Body.First && !Edit.pragmaAt(Start) &&
        llvm::any_of(llvm::seq(First, Start), [&](unsigned Each) {
          return Edit.pragmaAt(Each)->isOpenMP();
        }))
      return standIn(State, Fork, *S, {First, Edit.rangeOfStatement(*S).Last});
  }
  for (const Stmt *Child : S->children())
    visitConstructs(State, Fork, Child);
}

} // namespace

llvm::StringSet<> namedByOpenMP(const Editor &Edit, TokenRange Range) {
  llvm::StringSet<> Names;
  for (const OpenMPMention &Each : mentionsIn(Edit, Range))
    Names.insert(Each.Name);
  return Names;
}

void standInForOpenMP(Lowering &State, const ForkPlan &Fork) {
  if (!mentionsIn(State.Edit, Fork.Body).empty())
    visitConstructs(State, Fork, Fork.shape().Body);
}

} // namespace cobra
