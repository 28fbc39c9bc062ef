// Takes each function that has directives through the stages, and assembles
// what they return.
#include "analysis/Analysis.h"

#include "analysis/checks/Checks.h"
#include "analysis/sharing/Callees.h"
#include "analysis/sharing/Sharing.h"
#include "support/Errors.h"

using namespace clang;

namespace cobra {
namespace {

/// What a task may do through its calls, also in the code that is generated to
/// copy its variables and to step its iterators.
CallGraph::Summary summarizeCalls(const TaskShape &Fork,
                                  const TaskVariables &Variables,
                                  CallGraph &Calls) {
  const ASTContext &Context = Fork.Function->getASTContext();
  CallGraph::Summary Reached = Calls.summarize(*Fork.Body);
  for (const LoopShape &Shape : Fork.Loops)
    if (Shape.Range || !Shape.Counter->getType()->isScalarType())
      Reached.MayThrow |= Calls.summarize(*Shape.Loop).MayThrow;
  for (const Capture &Each : Variables.Captures)
    Reached.MayThrow |=
        Context.getLangOpts().CXXExceptions && Each.How != Sharing::Shared &&
        !Each.Variable->getType().getNonReferenceType().isTrivialType(Context);
  return Reached;
}

llvm::DenseSet<const Scope *>
findThrowingScopes(const Structure &Function,
                   const PerTask<CallGraph::Summary> &Reached,
                   CallGraph &Calls) {
  llvm::DenseSet<const Scope *> Found;
  for (const Scope &Each : Function.Scopes)
    if (!Each.Forks.empty() &&
        (Calls.summarize(*Each.Body).MayThrow ||
         llvm::any_of(Each.Forks, [&](const TaskShape *Fork) {
           return Reached[*Fork].MayThrow;
         })))
      Found.insert(&Each);
  return Found;
}

class Analyser {
public:
  Analyser(ASTContext &Context, const DirectiveIndex &Directives,
           const AnalysisOptions &Options)
      : Context(Context), Diags(Context.getDiagnostics()),
        Directives(Directives), Explains(Options.Explains),
        Calls(Context, Options.Divergent) {}

  Analysis run() {
    AnnotatedFunctions Found = findAnnotatedFunctions(Context, Directives);
    // A template's misuse is reported once, and not for each instantiation.
    for (const FunctionDecl *Function : Found.Forking)
      if (!generatesCode(*Function))
        findStructure(*Function, Directives);
    if (Diags.hasErrorOccurred())
      return {};

    for (const FunctionDecl *Function : Found.Forking) {
      DiagnosticErrorTrap Errors(Diags);
      if (generatesCode(*Function))
        addFunction(*Function);
      if (Errors.hasErrorOccurred() &&
          Function->getPointOfInstantiation().isValid())
        note(Diags, Function->getPointOfInstantiation(),
             "in the instantiation of %q0 requested here")
            << Function;
    }
    for (const FunctionDecl *Function : Found.Vouched)
      llvm::append_range(Results.Problems,
                         analyseCallee(*Function, Directives));
    return std::move(Results);
  }

private:
  void addFunction(const FunctionDecl &Declared) {
    DiagnosticErrorTrap Errors(Diags);
    std::unique_ptr<const Structure> Found =
        findStructure(Declared, Directives);
    if (!Found)
      return;
    const Structure &Function =
        *Results.Functions.emplace_back(std::move(Found));

    UseList Uses = findUses(Function, Callees);
    PerTask<TaskVariables> ByClauses(Function.Tasks.size());
    for (const TaskShape &Fork : Function.Tasks) {
      ByClauses[Fork] = readClauses(Function, Uses, Fork);
      checkLoopHeaders(Function, Uses, Fork);
    }
    if (Errors.hasErrorOccurred())
      return;
    FlowGraph Flow(Function, Uses);
    PerTask<TaskVariables> Variables =
        inferSharing(Function, Uses, Flow, Callees, ByClauses);
    Continuations UntilJoin =
        findContinuations(Function, Uses, Flow, Variables);

    effects::FunctionEffects Effects =
        effects::findEffects(Function, Variables, Calls);
    conclude({Function, Uses, Flow, Variables, UntilJoin, Effects});
  }

  void conclude(const FunctionFacts &Facts) {
    const Structure &Function = Facts.Function;
    PerTask<CallGraph::Summary> Reached(Function.Tasks.size());
    PerTask<Judgement> Judged(Function.Tasks.size());
    for (const TaskShape &Fork : Function.Tasks) {
      checkLoopEffects(Facts, Fork);
      Reached[Fork] = summarizeCalls(Fork, Facts.Variables[Fork], Calls);
      Judged[Fork] = checkIdempotence(Facts, Fork, Reached[Fork].Divergence);
      llvm::append_range(Results.Problems, Judged[Fork].Problems);
    }
    llvm::append_range(Results.Problems, checkReductions(Facts));
    llvm::append_range(Results.Problems, checkRaces(Facts, Judged, Reached));
    llvm::append_range(Results.Problems, checkLifetimes(Facts));
    llvm::append_range(Results.Problems, checkSerialLoops(Function));

    PerTask<Handover> Handovers =
        findHandovers(Function, Facts.Uses, Facts.Variables, Facts.UntilJoin);
    llvm::DenseSet<const Scope *> Throwing =
        findThrowingScopes(Function, Reached, Calls);
    for (const TaskShape &Fork : Function.Tasks)
      Results.Tasks.push_back(
          {.Shape = Fork,
           .Variables = Facts.Variables[Fork],
           .Results = Handovers[Fork],
           .RunsToEnd = Facts.UntilJoin.OfTask[Fork].RunsToEnd,
           .Outcome = Judged[Fork].Outcome,
           .Overlap = Judged[Fork].Overlap,
           .Saves = Judged[Fork].Saves,
           .MayThrow = Reached[Fork].MayThrow,
           .ForkerMayThrow = Throwing.contains(Fork.Forker),
           .MayFail = Reached[Fork].MayFail,
           .Cost = Reached[Fork].Cost,
           .Explained =
               Explains && Explains(Fork)
                   ? std::optional(explainTask(Facts, Fork, Judged[Fork]))
                   : std::nullopt});
    llvm::append_range(Results.Joins, Facts.UntilJoin.Joins);
    Results.ForksInDivergentCode |= Calls.hasDivergentText(Function.Function);
  }

  ASTContext &Context;
  DiagnosticsEngine &Diags;
  const DirectiveIndex &Directives;
  llvm::function_ref<bool(const TaskShape &)> Explains;
  CallGraph Calls;
  CalleeUses Callees;
  Analysis Results;
};

} // namespace

Analysis analyse(ASTContext &Context, const DirectiveIndex &Directives,
                 const AnalysisOptions &Options) {
  if (Directives.record().Directives.empty())
    return {};
  return Analyser(Context, Directives, Options).run();
}

std::vector<Problem> analyseCallee(const FunctionDecl &Function,
                                   const DirectiveIndex &Directives) {
  return checkContract(Function,
                       effects::findCalleeEffects(Function, Directives));
}

} // namespace cobra
