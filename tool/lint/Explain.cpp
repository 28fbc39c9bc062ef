// Puts into words all that the analysis knows of a fork. docs/lint.md has an
// example.
#include "lint/Explain.h"

#include "lint/Lint.h"
#include "lint/Places.h"
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;

namespace cobra {
namespace {

StringRef wordsFor(Sharing How) {
  switch (How) {
  case Sharing::Shared:
    return "shared";
  case Sharing::Copied:
    return "copied";
  case Sharing::Private:
    return "private";
  case Sharing::FirstPrivate:
    return "firstprivate";
  case Sharing::Reduced:
    return "reduced";
  }
  llvm_unreachable("unknown sharing");
}

StringRef reasonFor(const Capture &Each) {
  const ValueDecl &Storage = *storageOf(Each.Variable);
  switch (Each.Why) {
  case SharingReason::Clause:
    return "by a clause";
  case SharingReason::OnlyRead:
    return "as the task only reads it";
  case SharingReason::NoValueCrosses:
    return "as the task sets it before reading it, and nothing reads it "
           "afterwards";
  case SharingReason::ValueCrosses:
    return "as the task writes it, and its value may matter before or after";
  case SharingReason::AddressKept:
    return "as a pointer or a reference to it may be kept";
  case SharingReason::NotPlainLocal:
    if (Storage.getType()->isReferenceType())
      return "as it is a reference";
    if (const auto *Plain = dyn_cast<VarDecl>(&Storage);
        Plain && !Plain->hasLocalStorage())
      return "as it is static or global";
    return "as it is not a plain local of this function";
  case SharingReason::NotCheapToCopy:
    return "as it is an array, or not small plain data";
  case SharingReason::Constant:
    return "as it is a constant";
  case SharingReason::Declared:
    return "as the fork declares it";
  }
  llvm_unreachable("unknown reason");
}

std::string nameOfVariable(const ValueDecl &Variable) {
  if (const auto *Parts = dyn_cast<DecompositionDecl>(&Variable))
    return "[" +
           llvm::join(llvm::map_range(Parts->bindings(),
                                      [](const BindingDecl *Each) {
                                        return Each->getName();
                                      }),
                      ", ") +
           "]";
  if (plainName(Variable).empty())
    return "an anonymous union";
  bool IsGlobal =
      isa<VarDecl>(Variable) && !Variable.getParentFunctionOrMethod();
  return IsGlobal ? Variable.getQualifiedNameAsString()
                  : Variable.getNameAsString();
}

/// Lines under a heading, each of them once.
class Section {
public:
  explicit Section(StringRef Heading) : Heading(Heading) {}

  void add(const Twine &Line) {
    if (std::string Text = Line.str(); Seen.insert(Text).second)
      Lines += "  " + Text + "\n";
  }
  bool empty() const { return Lines.empty(); }
  std::string text() const {
    return Heading + (empty() ? ": nothing\n" : ":\n" + Lines);
  }

private:
  std::string Heading, Lines;
  llvm::StringSet<> Seen;
};

class Explainer {
public:
  Explainer(const Task &Fork, llvm::function_ref<std::string(Place)> Show)
      : Fork(Fork), Shape(Fork.Shape), Known(*Fork.Explained),
        Context(Shape.Function->getASTContext()),
        SM(Context.getSourceManager()), Show(Show) {}

  std::string run(ArrayRef<Problem> Problems) const {
    std::vector<Problem> Others;
    llvm::copy_if(Problems, std::back_inserter(Others),
                  [&](const Problem &Each) { return Each.In == &Shape; });
    std::string Text = heading() + variables().text() +
                       touches(/*Writes=*/false).text() +
                       touches(/*Writes=*/true).text() + assumptions().text() +
                       checks().text();
    Section Findings("other findings");
    for (const Finding &Each : lint(SM, Others))
      if (!llvm::is_contained(
              {Rule::Idempotence, Rule::SideEffect, Rule::UnknownCall},
              Each.Broken))
        Findings.add(Show(Each.Where) + ": " + Each.Message + " [" +
                     infoOf(Each.Broken).ID + "]");
    return Text + (Findings.empty() ? "" : Findings.text()) + verdict();
  }

private:
  bool isShown() const {
    return Fork.Outcome == Verdict::Idempotent &&
           !Shape.has(ClauseKind::Idempotent);
  }

  std::string heading() const {
    const FunctionDecl &Function = *Shape.Function;
    std::string Name;
    llvm::raw_string_ostream Out(Name);
    Function.getNameForDiagnostic(Out, Context.getPrintingPolicy(),
                                  /*Qualified=*/true);
    const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
    bool IsPlainLambda = Method && Method->getParent()->isLambda() &&
                         !Function.isTemplateInstantiation();
    return Show(placeOf(Shape.Source->Loc, SM)) +
           (Shape.isLoop() ? ": 'fork for' in " : ": 'fork' in ") +
           (IsPlainLambda ? nameOf(Function) : quoted(Name)) +
           (Function.isTemplateInstantiation()
                ? "; the fork restarts only if all instantiations do, and "
                  "shares what any does\n"
                : "\n");
  }

  Section variables() const {
    Section Result("variables");
    for (const LoopShape &Loop : Shape.Loops)
      if (Loop.Range)
        Result.add(nameOfVariable(*Loop.Range->getLoopVariable()) +
                   ": the element of each iteration");
      else
        Result.add(nameOfVariable(*Loop.Counter) +
                   ": the counter; each iteration has its own");
    for (const Capture &Each : Fork.Variables.Captures) {
      std::string How = wordsFor(Each.How).str();
      if (Each.How == Sharing::Reduced)
        How += " with " + quoted(spelling(Each.From->Op));
      Result.add(nameOfVariable(*Each.Variable) + ": " + How + ", " +
                 reasonFor(Each));
    }
    for (const ValueDecl *Each : Known.Uncaptured)
      Result.add(
          nameOfVariable(*Each) + ": shared, as it is " +
          (isa<FieldDecl>(Each) ? "a member of '*this'" : "not a local"));
    return Result;
  }

  std::string placeOfSite(const Site &Where) const {
    std::string Text = Show(placeOf(lastOwnPlace(Where, SM), SM));
    for (const FunctionDecl *Callee : llvm::reverse(Where.Callees))
      if (!isInSystemHeader(*Callee))
        return Text + ", in " + nameOf(*Callee);
    return Text;
  }

  /// The task's own spelling of an access, if that is not the one shown.
  std::string asWritten(const Explanation::Touch &Each) const {
    const Expr *Object = Each.IsWrite ? assignedBy(*Each.Where.At)
                                      : dyn_cast<Expr>(Each.Where.At);
    if (!Each.Where.Calls.empty() || !Object || !Object->isGLValue() ||
        isa<CallExpr>(Object) ||
        mentionsVariable(Object, std::mem_fn(&ValueDecl::isImplicit)))
      return "";
    std::string Written = sourceText(*Object, Context), Bare = Written,
                Shown = Each.What;
    llvm::erase_if(Bare, llvm::isSpace);
    llvm::erase_if(Shown, llvm::isSpace);
    return Shown == Bare || Shown == "this->" + Bare
               ? ""
               : ", spelt " + quoted(Written);
  }

  Section touches(bool Writes) const {
    Section Result(Writes ? "writes" : "reads");
    for (const Explanation::Touch &Each : Known.Touches)
      if (Each.IsWrite == Writes)
        Result.add(
            Each.What + " at " + placeOfSite(Each.Where) + asWritten(Each) +
            (Each.Conditional ? ", on some paths" : "") +
            (Each.Covered ? ", after the task has written it" : "") +
            (Each.Preserved >= Protection::Assumed ? ", preserved" : ""));
    if (llvm::any_of(Known.Obstacles, [](const Problem &Each) {
          return Each.Kind == ProblemKind::Hazard;
        }))
      Result.add("perhaps more, in what the verdict lists");
    return Result;
  }

  static bool isTested(const Explanation::Apart &Each) {
    return Each.Test == OverlapTest::Ranges ||
           Each.Test == OverlapTest::Pointers;
  }
  static std::string both(const Explanation::Apart &Each) {
    return Each.Read + " and " + Each.Written;
  }

  Section assumptions() const {
    Section Result("assumes");
    Result.add(Shape.isLoop()
                   ? "no iteration touches what another writes"
                   : "the task does not race with the code before its join");
    if (Shape.has(ClauseKind::Idempotent))
      Result.add("the task is idempotent, as its clause says");
    if (!isShown())
      return Result;
    for (const Explanation::Apart &Each : Known.Assumed)
      if (Each.Test == OverlapTest::Pointers)
        Result.add(both(Each) +
                   " do not overlap beyond the part that is checked");
      else if (Each.Test != OverlapTest::Ranges)
        Result.add(both(Each) +
                   " do not overlap; the fork cannot name both to check it");
    for (const Explanation::Touch &Each : Known.Touches)
      if (Each.Preserved == Protection::Assumed && !Each.IsMeasured)
        Result.add("the section that is preserved covers " + Each.What);
    for (const FunctionDecl *Each : Known.Trusted) {
      const FunctionDecl &Last = *Each->getMostRecentDecl();
      Result.add(nameOf(Last) + " is " +
                 (Last.hasAttr<ConstAttr>()  ? "'const'"
                  : Last.hasAttr<PureAttr>() ? "'pure'"
                                             : "idempotent") +
                 ", as it is declared");
    }
    Result.add("subscripts and the bounds of loops do not wrap around");
    return Result;
  }

  Section checks() const {
    Section Result("checks at run time");
    for (const Explanation::Apart &Each : Known.Assumed)
      if (isTested(Each))
        Result.add(both(Each) +
                   (Each.Test == OverlapTest::Ranges
                        ? " do not overlap"
                        : " do not overlap where the task first touches them"));
    for (const Explanation::Touch &Each : Known.Touches)
      if (Each.IsMeasured)
        Result.add("the section that is preserved covers " + Each.What);
    return Result;
  }

  std::string verdict() const {
    if (isShown()) {
      SmallVector<std::string> Pairs;
      for (const Explanation::Apart &Each : Known.Assumed)
        if (isTested(Each) && !llvm::is_contained(Pairs, both(Each)))
          Pairs.push_back(both(Each));
      return "verdict: restartable" +
             (Pairs.empty()
                  ? ""
                  : " unless " + llvm::join(Pairs, ", or ") + " overlap") +
             "\n";
    }
    std::string Word = Fork.Outcome == Verdict::Once ? "once"
                       : Fork.Outcome == Verdict::Idempotent
                           ? "vouched"
                           : "not restartable";
    Section Reasons(Fork.Outcome == Verdict::NotShown
                        ? "because the task"
                        : "the analysis finds that the task");
    for (const Finding &Each : lint(SM, Known.Obstacles))
      Reasons.add(
          Each.Deed + ", at " + Show(Each.Where) +
          (Each.Cure ? "; add '" + StringRef(Each.Cure->Text).trim().str() + "'"
                     : "") +
          " [" + infoOf(Each.Broken).ID + "]");
    return "verdict: " + Word + "\n" + (Reasons.empty() ? "" : Reasons.text());
  }

  const Task &Fork;
  const TaskShape &Shape;
  const Explanation &Known;
  const ASTContext &Context;
  const SourceManager &SM;
  llvm::function_ref<std::string(Place)> Show;
};

} // namespace

std::string explain(const Task &Fork, ArrayRef<Problem> Problems,
                    llvm::function_ref<std::string(Place)> Show) {
  assert(Fork.Explained && "the analysis was not asked to explain this task");
  return Explainer(Fork, Show).run(Problems);
}

} // namespace cobra
