// A fork: its body, and the code that calls it or hands it to the runtime.
#include "rewrite/DirectiveLines.h"
#include "rewrite/Lowering.h"
#include "rewrite/Restarts.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

/// Tokens in a body that is inlined whatever the compiler would do.
constexpr unsigned LargestInlined = 300;
/// With more forks than this in one scope, the optimizer's time would grow
/// faster than their number, so none of them is run in place.
constexpr size_t MostInPlace = 128;
/// Nanoseconds of work that a stride of cheap iterations should come to.
constexpr unsigned StrideTime = 1000;

/// Whether a compiler would refuse to inline it, or be the worse for it.
bool resistsInlining(const Stmt *S) {
  if (const auto *Call = dyn_cast_or_null<CallExpr>(S))
    if (const FunctionDecl *Callee = Call->getDirectCallee();
        Callee && (Callee->hasAttr<ReturnsTwiceAttr>() ||
                   (Callee->getIdentifier() &&
                    (Callee->getName().contains("alloca") ||
                     Callee->getName().starts_with("__builtin_va_")))))
      return true;
  return S && (isa<AddrLabelExpr, AsmStmt>(S) ||
               llvm::any_of(S->children(), resistsInlining));
}

std::string balanceConditionals(const std::string &Text,
                                const LangOptions &Language) {
  int Depth = 0, Lowest = 0;
  for (const DirectiveLine &Line : findDirectiveLines(Text, Language)) {
    Depth += Line.opens() - Line.closes();
    Lowest = std::min(Lowest, Depth - Line.continues());
  }
  std::string Result;
  for (int Open = 0; Open > Lowest; --Open)
    Result += "\n#if 1";
  Result += Text;
  for (int Open = Depth; Open > Lowest; --Open)
    Result += "\n#endif";
  return Result;
}

class ForkLowerer {
public:
  ForkLowerer(Lowering &State, const ForkPlan &Fork)
      : State(State), Edit(State.Edit), Fork(Fork), First(Fork.shape()),
        Source(Fork.source()), Here(Edit.lineOf(Source.Loc)),
        Name(Fork.name("task")) {}

  void run() {
    if (First.Declared && State.isCXX() &&
        First.Declared->isUsableInConstantExpressions(State.Context))
      return Edit.replace({Source.TokenIndex, Source.TokenIndex},
                          ""); // nothing is left to run
    Variables = buildEnvironment(State, Fork);
    if (First.isLoop())
      Loop = lowerLoop(State, Fork, Variables);
    if (Variables.Real.empty())
      Variables.pass("{0, 0, 0}");

    std::string Call = "COBRA_QUIET " + Variables.AtFork +
                       (Loop ? callLoop() : callFork()) + " COBRA_LOUD ";
    std::string Lambda = State.isCXX() ? lambda() : "";
    std::string Site = "{ " + (First.Declared ? "" : Lambda) + Call + "} ";
    if (Loop)
      Site = Loop->Open + Site + Loop->Close;
    if (!State.isCXX()) {
      outline();
      if (First.Declared && First.PrecedesDeclaration)
        Site = asDeclaration(Site, Fork.name("forked"));
      Site +=
          Edit.skeletonOf(Fork.Whole) + macrosFromIncludes(State, Fork.Whole);
    } else {
      Site += Edit.skeletonOf({Fork.Body.Last, Fork.Whole.Last});
    }
    if (First.Declared)
      Site = Lambda + "COBRA_QUIET " + declareForked(State, Fork) +
             "COBRA_LOUD " + Site;
    Edit.replace(Fork.Whole,
                 Variables.Storage + inConstantExpressions() + Site);
  }

private:
  /// The compiler runs the serial code when it evaluates a constant.
  std::string inConstantExpressions() const {
    if (!First.Function->isConstexprSpecified())
      return "";
    return "if (__builtin_is_constant_evaluated()) { COBRA_QUIET " +
           Edit.spell(TokenRange{Source.TokenIndex, Fork.Whole.Last}) +
           " COBRA_LOUD } else ";
  }

  bool isCrowded() const { return Fork.Forker->Forks.size() > MostInPlace; }

  /// The run-time check has a body called for each iteration, unless it tells
  /// where they begin. That is much faster, but is not for a body that saves
  /// memory, or makes an object, for all its iterations at once.
  bool marksIterations() const {
    return State.Checked && Loop && First.Preserved.empty() &&
           llvm::none_of(Fork.Captures, [&](const Capture &Each) {
             return State.isCXX() && (Each.How == Sharing::Private ||
                                      Each.How == Sharing::FirstPrivate);
           });
  }

  std::string attributes() const {
    std::string Text =
        State.isCXX() ? "" : optimizationOf(Edit, *First.Function);
    if (const auto *Target = First.Function->getAttr<TargetAttr>())
      Text += formatv("__attribute__((__target__(\"{0}\"))) ",
                      Target->getFeaturesStr());
    for (const auto *Each : First.Function->specific_attrs<NoSanitizeAttr>())
      Text += formatv("__attribute__((__no_sanitize__(\"{0}\"))) ",
                      llvm::join(Each->sanitizers(), "\", \""));
    if (Text.empty() && !Loop && !isCrowded() &&
        Fork.Body.size() <= LargestInlined && !Variables.HasOwnTypes &&
        !resistsInlining(First.Body))
      Text += "COBRA_ALWAYS_INLINE ";
    return Text;
  }

  /// `Before` and `After` go next to the user's text, on lines of their own.
  /// It must stand between COBRA_QUIET and COBRA_LOUD.
  std::string body(const std::string &Before, const std::string &User,
                   const std::string &After) const {
    std::string End =
        Loop ? Here : Edit.lineOf(Edit.token(Fork.Body.Last).getLocation());
    // What a forked declaration hands over is its own variable.
    std::string Inner =
        "COBRA_LOUD { " + Before + User + After + End +
        (First.Declared ? "COBRA_QUIET " + Variables.Epilogue + "} "
                        : "} COBRA_QUIET ");
    if (Loop)
      Inner =
          Loop->Nest((marksIterations() ? "cobra_check_iteration(); " : "") +
                         Variables.EachIteration + Inner,
                     /*WithHints=*/!State.Checked) +
          " ";
    return "{ " + Variables.Prologue + (Loop ? Loop->Prologue : "") +
           savePreserved(State, Fork, Loop, Variables) + Inner +
           (First.Declared ? "" : Variables.Epilogue) +
           std::string(Variables.OpenBlocks, '}') + "}";
  }

  std::string lambda() const {
    std::string Text,
        Before = Edit.skeletonOf({Fork.Whole.First, Fork.Body.First}), After;
    SmallVector<std::string> Aliases;
    if (Variables.UsesFunctionName)
      for (StringRef Word :
           {"__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"}) {
        std::string Alias = Fork.name(Word.trim('_'));
        Text += formatv("COBRA_UNUSED const auto &{0} = {1}; ", Alias, Word);
        Aliases.push_back(Alias);
      }
    if (Variables.UsesFunctionName) {
      Before += defineFunctionNames(Aliases[0], Aliases[1], Aliases[2]);
      After = restoreFunctionNames();
    }
    return formatv(
        "COBRA_QUIET {0}auto {1} = [&{5}](COBRA_PARAMETERS) {2}{3}; "
        "COBRA_LOUD{4}",
        Text, Name,
        Variables.Captures.empty() ? attributes()
                                   : "COBRA_MUTABLE(" + attributes() + ") ",
        body(Before, Edit.render(Fork.Body), After), Here, Variables.Captures);
  }

  void outline() {
    OutlinedTasks &Tasks = State.Outlined.at(First.Function);
    Tasks.UsesFunctionName |= Variables.UsesFunctionName;
    std::string Signature = "static __inline__ " + attributes() + "void " +
                            Name + "(COBRA_PARAMETERS)";
    std::string User = balanceConditionals(Edit.render(Fork.Body),
                                           State.Context.getLangOpts());
    auto [Before, After] =
        pragmasInForce(Edit, *First.Function, Fork.Body.First);
    Tasks.Definitions.push_back({Signature, Fork.Body.First,
                                 Here + "COBRA_QUIET " + Signature + " " +
                                     body(Before, User, After) +
                                     " COBRA_LOUD"});
  }

  std::string flags() const {
    SmallVector<std::string> All;
    if (Fork.Outcome == Verdict::Once)
      All.push_back("COBRA_ONCE");
    std::string Restarts;
    if (Fork.Outcome == Verdict::Idempotent) {
      std::string Overlap = overlapCheck(State, Fork);
      Restarts = Overlap.empty()
                     ? "COBRA_RESTARTABLE"
                     : "(" + Overlap + " ? COBRA_ONCE : COBRA_RESTARTABLE)";
      if (!isOverlapCheckWhole(State, Fork))
        All.push_back("COBRA_UNTESTED");
    }
    const Clause *If = Source.find(ClauseKind::If);
    std::string Wanted = If ? State.clauseText(Source, If->Items[0].Base) : "";
    if (llvm::any_of(
            Fork.Instances,
            [](const Task *Each) { return Each->Overlap.MayBeOrdered; }) &&
        !Restarts.empty()) {
      All.push_back("(" + Wanted + " ? (int)" + Restarts +
                    " : COBRA_NOW | COBRA_ONCE)");
    } else {
      if (!Restarts.empty())
        All.push_back(Restarts);
      if (If)
        All.push_back("(" + Wanted + " ? 0 : COBRA_NOW)");
    }
    if (Fork.first().Results.RunsAtOnce)
      All.push_back("COBRA_NOW");
    if (Fork.MayFail)
      All.push_back("COBRA_MAY_FAIL");
    if (!First.Preserved.empty())
      All.push_back("COBRA_PRESERVES");
    if (Fork.FoldsAtJoin)
      All.push_back("COBRA_FOLD_AT_JOIN");
    if (marksIterations())
      All.push_back("COBRA_CHECK_MARKS_ITERATIONS");
    return All.empty() ? "0" : "(unsigned)" + llvm::join(All, " | (unsigned)");
  }

  /// What cobra_fork and cobra_loop both take.
  std::string description() const {
    std::string Function = !State.isCXX()
                               ? Name
                               : formatv("::cobra::abi::run{0}<decltype({1})>",
                                         Fork.MayThrow ? "_catching" : "", Name)
                                     .str();
    return formatv("{0}, COBRA_LIST({1}), {2}, {3}, __FILE__, __LINE__",
                   Function, llvm::join(Variables.Real, ", "),
                   Variables.Real.size(), flags());
  }

  std::string callLoop() const {
    const Clause *Grain = Source.find(ClauseKind::GrainSize);
    std::string Call =
        formatv("cobra_loop({0}, {1}, {2}, {3})", description(), Loop->Count,
                Grain ? formatv("({0} > 0 ? (cobra_count){0} : 0)",
                                State.clauseText(Source, Grain->Items[0].Base))
                            .str()
                      : "0",
                Fork.Cost ? std::max(StrideTime / *Fork.Cost, 1U) : 0);
    return Here + (Fork.MayThrow ? "COBRA_CHECK(" + Call + ");" : Call + ";");
  }

  std::string callFork() const {
    std::string Frame = Fork.Forker->frame();
    std::string Real =
        formatv("{0} = cobra_fork({0}, {1});", Frame, description());
    if (!Fork.ResultType.empty())
      // It gets a value here only so that no compiler thinks it may lack one.
      Real += formatv(" {0} = 1; {1} = 0;", Fork.name("pending"),
                      resultName(State, Fork));
    if (isCrowded() && !State.Checked)
      return "COBRA_OWN_BLOCK { " + Real + " }";
    // The runtime must know where a task begins, to blame it for cobra_fail.
    if (Variables.AlwaysReal || Fork.MayFail || State.Checked)
      return Real;
    // Only Clang gains by it, and only Clang can be kept from warning twice.
    auto ForClang = [&](const std::string &Text) {
      return "\n#ifdef __clang__" + Here + Text + "\n#endif" + Here;
    };
    if (Fork.Tail)
      Real += ForClang(Edit.render(*Fork.Tail));
    // A stand-in that outlived this branch would keep the last call a call.
    if (Fork.Tail && !Fork.ResultType.empty())
      Real.insert(0,
                  ForClang(Fork.ResultType + " " + Fork.name("result") + ";"));
    std::string Callee =
        Variables.HasOwnTypes ? "COBRA_HIDDEN(" + Name + ")" : Name;
    std::string Overlap = Fork.Outcome == Verdict::Idempotent
                              ? overlapCheck(State, Fork, /*OnlyQuick=*/true)
                              : "";
    return formatv("if (COBRA_REAL_FORK({0}, {1}){7}) {{ {2} } else {{ "
                   "{3}{4}(COBRA_LIST({5}), 0, 0, 0); {6}}",
                   Frame,
                   Fork.Outcome == Verdict::Idempotent ? "COBRA_RESTARTABLE"
                   : Fork.Outcome == Verdict::Once     ? "COBRA_ONCE"
                                                       : "0",
                   Real, Variables.BeforeInPlace, Callee,
                   llvm::join(Variables.InPlace, ", "), Variables.AfterInPlace,
                   Overlap.empty() ? "" : " || COBRA_RARELY(" + Overlap + ")");
  }

  Lowering &State;
  Editor &Edit;
  const ForkPlan &Fork;
  const TaskShape &First;
  const Directive &Source;
  std::string Here, Name;
  Environment Variables;
  std::optional<LoopText> Loop;
};

} // namespace

void lowerFork(Lowering &State, const ForkPlan &Fork) {
  ForkLowerer(State, Fork).run();
}

} // namespace cobra
