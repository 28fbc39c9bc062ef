// Puts the analysis's problems into words.
#include "lint/Lint.h"

#include "lint/Places.h"
#include "support/Syntax.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/Expr.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Index/USRGeneration.h"

using namespace clang;

namespace cobra {
namespace {

constexpr size_t MostCalleeNotes = 8;

class Describer {
public:
  Describer(const SourceManager &SM, const Problem &Found)
      : SM(SM), Found(Found) {}

  Finding describe() {
    assert(!Found.In != !Found.Vouched &&
           "it is in a task or in a vouched function");
    assert(Found.What.has_value() == (Found.Kind == ProblemKind::Hazard) &&
           "only a hazard says which");
    Result.Where = placeOf(anchor(Found.Here));
    Result.Function = (Found.In ? Found.In->Function : Found.Vouched)
                          ->getQualifiedNameAsString();
    // A lambda goes by the function around it: its own name has its position.
    if (size_t Anonymous = Result.Function.find("::(");
        Anonymous != std::string::npos)
      Result.Function.resize(Anonymous);
    writeMessage();
    if (Found.Vouched)
      addNote(Found.Vouched->getLocation(),
              nameOf(*Found.Vouched) + " is defined here");
    else
      addNote(Found.In->Source->Loc, "forked here");
    if (!Found.Cure.empty() && Found.In->Source->End.isValid())
      Result.Cure = {placeOf(Found.In->Source->End), " " + Found.Cure};
    return std::move(Result);
  }

private:
  Place placeOf(SourceLocation Loc) const { return cobra::placeOf(Loc, SM); }

  bool isInLibrary(SourceLocation Loc) const {
    return isInSystemHeader(Loc, SM);
  }

  void addNote(SourceLocation Loc, const Twine &Message) {
    if (Loc.isValid())
      Result.Notes.push_back({placeOf(Loc), Message.str()});
  }

  void addCalls(const Site &Where, StringRef Action) {
    bool Inside = false;
    for (auto [Call, Callee] : llvm::zip(Where.Calls, Where.Callees))
      if (!isInLibrary(Call->getBeginLoc())) {
        addNote(Call->getBeginLoc(), "in the call to " + nameOf(*Callee));
        Inside = true;
      }
    if (Inside && !isInLibrary(Where.At->getBeginLoc()))
      addNote(Where.At->getBeginLoc(), Action);
  }

  std::string subjectOr(StringRef Otherwise) const {
    return Found.Subject.empty() ? Otherwise.str() : quoted(Found.Subject);
  }

  /// What a sentence about the deed begins with.
  std::string culprit() const {
    return Found.Vouched
               ? nameOf(*Found.Vouched) + " is declared idempotent but"
               : "task";
  }

  void noteHarm() {
    Result.HarmsCaller =
        Found.HarmsAnyCaller ? Finding::Always : Finding::ThroughArguments;
  }

  void sayNotRestartable(Rule Broken, const Twine &What, StringRef Action) {
    Result.Broken = Broken;
    Result.Deed = What.str();
    Result.Message =
        (culprit() + " " + What +
         (Found.Vouched
              ? ", so running its callers again could give a wrong result"
              : ", so it cannot be restarted after a fault"))
            .str();
    addCalls(Found.Here, Action);
  }

  void sayOverwrite() {
    std::string What =
        "overwrites " + subjectOr("memory") + " after reading it";
    if (!Found.Here.Callees.empty())
      What += ", in " + nameOf(*Found.Here.Callees.front());
    if (Found.Kind == ProblemKind::SmallSection)
      What += ", beyond the section that it preserves";
    sayNotRestartable(Rule::Idempotence, What, "written here");
    addNote(lastOwnPlace(Found.Other, SM),
            Found.ReadIsAssumed
                ? "perhaps read here: this function may read any global, "
                  "unless it has the attribute 'const'"
                : "read here");
  }

  void sayHazard() {
    const auto &[Class, Words] = infoOf(*Found.What);
    switch (Class) {
    case HazardClass::SideEffect:
      noteHarm();
      return sayNotRestartable(
          Rule::SideEffect,
          (Found.Callee ? "calls " + nameOf(*Found.Callee) + ", which " : "") +
              Words,
          "here");
    case HazardClass::UnknownCall:
      if (Found.What == Hazard::UnknownCallee)
        return sayUnknownCallee();
      return sayNotRestartable(
          Rule::UnknownCall, Words + ", whose effects cannot be seen", "here");
    case HazardClass::NotAnalysed:
      sayNotRestartable(Rule::UnknownCall,
                        "is not shown to be idempotent: " + Words, "here");
      return addNote(Found.Loc, "the branches part here");
    }
  }

  void sayUnknownCallee() {
    const FunctionDecl *Callee = Found.Callee;
    sayNotRestartable(Rule::UnknownCall,
                      "calls " + nameOf(*Callee) +
                          ", whose effects cannot be seen",
                      "called here");
    for (const FunctionDecl *Other :
         ArrayRef(Found.OtherCallees).take_front(MostCalleeNotes))
      addNote(Other->getFirstDecl()->getLocation(),
              "nor can those of " + nameOf(*Other) + ", which it also calls");
    const FunctionDecl &First = *Callee->getFirstDecl();
    if (isInLibrary(First.getLocation()))
      return;
    size_t NoteIndex = Result.Notes.size();
    addNote(First.getLocation(),
            "this declaration has no '#pragma cobra idempotent'");
    SmallString<128> USR;
    if (!Callee->isImplicit() && !index::generateUSRForDecl(Callee, USR))
      Result.Callee = {Callee->getNameAsString(),
                       USR.str().str(),
                       placeOf(First.getBeginLoc()),
                       Found.PassesOutside,
                       culprit(),
                       NoteIndex};
  }

  void sayRace(const Twine &Message) {
    Result.Broken = Rule::Race;
    Result.Message = Message.str();
  }

  void sayBeforeJoin() {
    bool Used = Found.Kind == ProblemKind::UsedBeforeJoin;
    sayRace(
        subjectOr("memory") +
        (Used ? " is used before the join, while a task may still be writing it"
              : " is changed before the join, while a task may still be "
                "reading it") +
        (Found.Cure.empty() ? "; join first"
                            : "; join first, or add '" + Found.Cure + "'"));
    addNote(lastOwnPlace(Found.Other, SM),
            Used ? "the task writes it here" : "the task reads it here");
    if (Found.Loc.isValid() && Found.Loc.isFileID())
      Result.Cure = lineBefore(placeOf(Found.Loc), "#pragma cobra join");
  }

  void sayShare(const Twine &Misuse, StringRef Action) {
    sayRace(subjectOr("a variable") +
            " is reduced, so a task has only its own "
            "share of it; " +
            Misuse + " may not give the serial result");
    if (Found.Other.At && !isInLibrary(Found.Other.At->getBeginLoc()))
      addNote(Found.Other.At->getBeginLoc(), Action);
    addCalls(Found.Here, Action);
  }

  void saySerialLoop() {
    Result.Broken = Rule::SerialLoop;
    Result.Message =
        "'fork' makes this whole loop one task; write 'fork for' to run its "
        "iterations in parallel, or put braces around the loop";
    const Directive &Source = *Found.In->Source;
    if (Source.End.isValid() && isa<ForStmt, CXXForRangeStmt>(Found.Here.At))
      Result.Cure = {
          placeOf(Source.Loc.getLocWithOffset(StringRef("fork").size())),
          " for", /*Safe=*/false};
  }

  void sayDangling() {
    Result.Broken = Rule::Dangling;
    Result.Message = subjectOr("an unnamed object") +
                     " dies before the join, while this task may still use it; "
                     "join before its block ends" +
                     (Found.Cure.empty() ? ", or declare it further out"
                                         : ", or add '" + Found.Cure + "'");
    if (Found.Variable)
      addNote(Found.Variable->getLocation(), "declared here");
    addNote(Found.Loc, "it dies here");
  }

  void writeMessage() {
    switch (Found.Kind) {
    case ProblemKind::Overwrite:
      noteHarm();
      return sayOverwrite();
    case ProblemKind::SmallSection:
      return sayOverwrite();
    case ProblemKind::ForbiddenWrite:
      return sayNotRestartable(
          Rule::Idempotence,
          "writes " + subjectOr("memory") +
              ", which its non-const arguments do not reach",
          "written here");
    case ProblemKind::Hazard:
      return sayHazard();
    case ProblemKind::EveryIteration:
      sayRace(Twine(Found.In->isLoop() ? "every iteration"
                                       : "every task of this fork") +
              " writes " + subjectOr("the same memory") +
              ", so the result depends on timing" +
              (Found.Variable && Found.Variable->getType()->isArrayType() &&
                       !Found.Variable->getDeclContext()->isFileContext() &&
                       Found.Cure.empty()
                   ? "; if it is scratch space, declare it inside the task"
                   : ""));
      return addCalls(Found.Here, "written here");
    case ProblemKind::UsedBeforeJoin:
    case ProblemKind::ChangedBeforeJoin:
      return sayBeforeJoin();
    case ProblemKind::ShareRead:
      return sayShare("reading it for anything but its own update",
                      "its value is used here");
    case ProblemKind::ShareMisupdated:
      return sayShare("updating it other than with the clause's operator",
                      "updated here");
    case ProblemKind::ShareDecides:
      return sayShare("doing anything but its own update by a test of it",
                      "this depends on the test");
    case ProblemKind::ShareBypassed:
      return sayShare("getting at the variable itself", "used here");
    case ProblemKind::ShareOverrun:
      return sayShare("using an element beyond its section", "used here");
    case ProblemKind::ThreadLocal:
      return sayRace(quoted(Found.Subject) +
                     " is thread-local, and a task may run on any thread");
    case ProblemKind::LockAcrossJoin:
      sayRace("a lock is held across this join, so a task that needs it could "
              "wait forever");
      return addNote(anchor(Found.Other), "locked here");
    case ProblemKind::SerialLoop:
      return saySerialLoop();
    case ProblemKind::Dangling:
      return sayDangling();
    }
  }

  const SourceManager &SM;
  const Problem &Found;
  Finding Result = {};
};

unsigned depthOf(const TaskShape *In) {
  return In ? depthOf(In->Parent) + 1 : 0;
}

} // namespace

std::vector<Finding> lint(const SourceManager &SM, ArrayRef<Problem> Problems) {
  // Of two findings at one statement, the innermost task's is the one kept.
  auto Ordered = llvm::to_vector(llvm::make_pointer_range(Problems));
  llvm::stable_sort(Ordered, [](const Problem *One, const Problem *Other) {
    return depthOf(One->In) > depthOf(Other->In);
  });
  std::vector<Finding> Findings;
  for (const Problem *Each : Ordered)
    Findings.push_back(Describer(SM, *Each).describe());
  return Findings;
}

} // namespace cobra
