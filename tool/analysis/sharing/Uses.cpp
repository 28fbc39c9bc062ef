// Finds each mention of a variable in a function, and what it does.
#include "analysis/sharing/Uses.h"

#include "analysis/sharing/Callees.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra {
namespace {

class UseFinder {
public:
  UseFinder(const Structure &Function, CalleeUses &Callees, UseList &Found)
      : Function(Function), Callees(Callees), Found(Found) {}

  void visit(const Stmt *S) {
    if (!S)
      return;
    if (const auto *Lambda = dyn_cast<LambdaExpr>(S)) {
      for (const Expr *Initializer : Lambda->capture_inits())
        visit(Initializer);
      return;
    }
    if (const auto *Suspend = dyn_cast<CoroutineSuspendExpr>(S))
      return visit(Suspend->getOperand());
    if (Function.Directives.markerOf(S)) {
      InClause = true;
      visit(cast<IfStmt>(S)->getThen());
      InClause = false;
      return visit(cast<IfStmt>(S)->getElse());
    }
    if (isa<DeclRefExpr, MemberExpr>(S))
      if (const ValueDecl *Variable = namedVariable(cast<Expr>(S)))
        add(*cast<Expr>(S), *Variable);
    if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(S);
        Literal && Literal->isLValue() && Function.taskAt(S) &&
        useOfObject(*Literal, {Callees, Function.Parents}).Kind >=
            UseKind::Keep)
      Found.KeptLiterals.push_back(Literal);
    auto Children =
        static_cast<size_t>(std::distance(S->child_begin(), S->child_end()));
    for (auto [Index, Part] : llvm::enumerate(partsOf(*S))) {
      llvm::SaveAndRestore Length(InType, InType || Index >= Children);
      visit(Part);
    }
  }

private:
  void add(const Expr &Name, const ValueDecl &Variable) {
    const auto *Local = dyn_cast<VarDecl>(storageOf(&Variable));
    QualType Type = Variable.getType();
    AddressSearch Here{Callees, Function.Parents,
                       Local && Local->hasLocalStorage() &&
                           !Type->isArrayType() && !Type->isReferenceType() &&
                           !Type->isIncompleteType() &&
                           isCopiedAsBytes(Type, Function.Context)};
    Use &New = Found.All.emplace_back(useOfObject(Name, Here, &Variable));
    New.InClause = InClause;
    if (InType)
      Found.ReadOutsideFlow.insert(&Variable);
    if (InClause)
      New.Kind = std::max(New.Kind, UseKind::Read);
    for (const TaskShape *In = Function.taskAt(&Name); In; In = In->Parent)
      Found.InTask[*In].push_back(&New);
  }

  const Structure &Function;
  CalleeUses &Callees;
  UseList &Found;
  bool InClause = false, InType = false;
};

/// Clang has not parsed OpenMP's clauses, so their variables go by name.
void addReadsByOpenMP(const Structure &Function, UseList &Found) {
  const SourceManager &SM = Function.Context.getSourceManager();
  const SourceRecord &Record = Function.Directives.record();
  for (const auto &[Index, Other] : Record.Pragmas)
    for (const OpenMPMention &Each : findOpenMPMentions(Other))
      if (!llvm::is_contained(
              {"private", "lastprivate", "shared", "reduction", "aligned"},
              Each.Clause) &&
          SM.isPointWithin(Record.Tokens[Index].getLocation(),
                           Function.Body->getBeginLoc(),
                           Function.Body->getEndLoc()))
        for (const Use &Known : Found.All)
          if (plainName(*Known.Variable) == Each.Name)
            Found.ReadOutsideFlow.insert(Known.Variable);
}

} // namespace

UseList findUses(const Structure &Function, CalleeUses &Callees) {
  UseList Found(Function.Tasks.size());
  UseFinder Finder(Function, Callees, Found);
  // A member initializer can keep a reference to a parameter.
  if (const auto *Constructor =
          dyn_cast<CXXConstructorDecl>(&Function.Function))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      Finder.visit(Initializer->getInit());
  Finder.visit(Function.Body);
  addReadsByOpenMP(Function, Found);
  return Found;
}

} // namespace cobra
