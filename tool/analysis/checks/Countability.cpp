// A forked loop is counted once, at its fork. This finds those whose count
// could change after that, and the loops that a plain `fork` leaves uncounted.
#include "analysis/checks/Checks.h"
#include "support/Errors.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

/// Visits the variables whose values some code needs.
void forEachEvaluatedName(
    const Stmt *S,
    llvm::function_ref<void(const Expr &, const ValueDecl *)> Visit) {
  forEachExpression(S, [&](const Expr &E) {
    if (const ValueDecl *Variable =
            isa<DeclRefExpr, MemberExpr>(E) ? namedVariable(&E) : nullptr)
      Visit(E, Variable);
    return !isa<UnaryExprOrTypeTraitExpr>(E);
  });
}

/// `m[k]` on a map, which may add an element the first time, and is a mere
/// lookup from then on.
bool isLookup(const Stmt *S) {
  const auto *Call = dyn_cast_or_null<CXXOperatorCallExpr>(S);
  if (!Call || Call->getOperator() != OO_Subscript ||
      kindOf(Call->getArg(0)->getType()) != StandardKind::Linked)
    return false;
  const ValueDecl *Map = rootVariable(*Call->getArg(0));
  return !containsExpression(Call->getArg(1), [&](const Expr &E) {
    return E.getType() == Call->getArg(0)->getType() && rootVariable(E) == Map;
  });
}

/// Whether it matters how often it is evaluated, if that is at least once.
bool hasSideEffect(const Trace &Seen) {
  return llvm::any_of(Seen.Accesses,
                      [](const Access &Each) {
                        return Each.IsWrite && !isLookup(Each.From.At);
                      }) ||
         llvm::any_of(Seen.Incidents, [](const Incident &Each) {
           return infoOf(Each.What).Class == HazardClass::SideEffect &&
                  Each.What != Hazard::SharedCount;
         });
}

} // namespace

bool isLookupOfBound(const Origin &From, const TaskShape &Fork) {
  auto IsIt = [&](const Expr &E) {
    return isSameExpression(E, *cast<Expr>(From.At),
                            Fork.Function->getASTContext());
  };
  return isLookup(From.At) &&
         llvm::any_of(Fork.Loops, [&](const LoopShape &Shape) {
           return containsExpression(Shape.Range ? Shape.Range->getRangeInit()
                                                 : Shape.Condition,
                                     IsIt);
         });
}

void checkLoopHeaders(const Structure &Function, const UseList &Uses,
                      const TaskShape &Fork) {
  auto Reject = [&](const Stmt &At, StringRef Why, const ValueDecl *Variable) {
    error(Function.diagnostics(), At.getBeginLoc(),
          "this loop cannot be counted: %0 %1")
        << Why << Variable << At.getSourceRange();
    note(Function.diagnostics(), Fork.Source->Loc, "forked here");
  };
  llvm::DenseSet<const ValueDecl *> Fixed; // what the body must not change
  for (const LoopShape &Shape : Fork.Loops) {
    const Stmt *Init = Shape.Range ? Shape.Range->getRangeInit()
                                   : cast<ForStmt>(Shape.Loop)->getInit();
    bool Collapsed = &Shape != &Fork.Loops.front();
    auto Parts = llvm::to_vector_of<const Stmt *>(Shape.invariants());
    if (Collapsed)
      Parts.insert(Parts.begin(), Init);
    for (const Stmt *Part : Parts)
      forEachEvaluatedName(Part,
                           [&](const Expr &Name, const ValueDecl *Variable) {
                             if (Part == Init && Variable == Shape.Counter)
                               return;
                             if (Function.belongsTo(Variable, Fork))
                               Reject(Name, "its range depends on", Variable);
                             Fixed.insert(Variable);
                           });
    if (Collapsed)
      forEachExpression(Init, [&](const Expr &E) {
        const auto *Binary = dyn_cast<BinaryOperator>(&E);
        if (const Expr *Target = assignedBy(E);
            Target && rootVariable(*Target) &&
            (!Binary || Binary->isCompoundAssignmentOp()))
          Reject(E, "each round of the loop around it updates",
                 rootVariable(*Target));
        return true;
      });
    auto StepsItToo = [&](const LoopShape &Outer) {
      return Outer.Counter == Shape.Counter;
    };
    if (Shape.Counter && std::any_of(Fork.Loops.data(), &Shape, StepsItToo))
      Reject(*Shape.Loop, "the loop around it also steps", Shape.Counter);
    if (Shape.Counter)
      Fixed.insert(Shape.Counter);
    if (Collapsed && !Shape.Range && !Init)
      Reject(*Shape.Loop, "nothing resets", Shape.Counter);
  }
  for (const Use *Each : Uses.InTask[Fork])
    if (Each->writes() && Each->Part == WholeVariable &&
        Fixed.contains(Each->Variable) &&
        !Each->Variable->getType().getNonReferenceType()->isRecordType())
      Reject(*Each->Name, "its body changes", Each->Variable);
}

void checkLoopEffects(const FunctionFacts &Facts, const TaskShape &Fork) {
  const TaskEffects &Effects = Facts.Effects.OfTask[Fork];
  // One error is enough for a loop: the last found, which is the most exact.
  const Stmt *Where = nullptr;
  std::string Why;
  if (!Effects.DisturbedCounters.empty()) {
    Where = Fork.Statement;
    Why = "its body changes the counter '" +
          Effects.DisturbedCounters.back()->getNameAsString() +
          "', or gets at the one outside the loop, through a pointer or a call";
  }
  for (const HeaderPart &Each : Effects.Header) {
    if (hasSideEffect(Each.Effects)) {
      Where = Each.Part;
      Why = "evaluating its bound or its step has a side effect";
    }
    for (const Access &Read : Each.Effects.Accesses)
      if (Read.From.Call && Read.Address.In->hasKnownOrigin() &&
          Read.Address.In->Decl && Fork.isCounter(Read.Address.In->Decl)) {
        Where = Each.Part;
        Why = "its bound or its step reads a counter through a call";
      }
    for (const Access &Write : Effects.Body.Accesses)
      if (Write.IsWrite && !Write.CallGroup &&
          !isLookupOfBound(Write.From, Fork) &&
          Each.Effects.touches(Write.Address) &&
          Effects.isSameInEveryIteration(Facts.world(), Write)) {
        Where = Write.From.Statement;
        Why = "its body changes its bound or its step";
      }
  }
  if (Where)
    error(Facts.Function.diagnostics(), Where->getBeginLoc(),
          "this loop cannot be counted: %0")
        << Why;
}

std::vector<Problem> checkSerialLoops(const Structure &Function) {
  std::vector<Problem> Found;
  for (const TaskShape &Fork : Function.Tasks) {
    const Stmt *Bare = withoutLabels(Fork.Statement);
    const auto *Do = dyn_cast<DoStmt>(Bare);
    bool IsMacroIdiom = Do && isa<IntegerLiteral, CXXBoolLiteralExpr>(
                                  Do->getCond()->IgnoreParenImpCasts());
    if (loopBody(Bare) && !Function.Directives.loopDirectiveOf(Bare) &&
        !IsMacroIdiom)
      Found.push_back({ProblemKind::SerialLoop, &Fork, Function.siteOf(Bare)});
  }
  return Found;
}

} // namespace cobra
