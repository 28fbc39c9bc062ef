// Finds the forks on one line of a project, and has them explained.
#include "driver/Units.h"
#include "lint/Explain.h"
#include "lint/Places.h"

#include "clang/Basic/SourceManager.h"
#include "llvm/Support/FileSystem.h"

using namespace clang;

namespace cobra {
namespace {

/// A fork is on the lines from its directive to the start of its statement. If
/// a macro has the directive, it is on the macro's line as well.
bool isOnLine(const TaskShape &Fork, const SourceLine &Wanted) {
  const SourceManager &SM = Fork.Function->getASTContext().getSourceManager();
  // After `#line`, a place has two names: the file's own, and the one given
  // there.
  auto Spans = [&](SourceLocation Begin, SourceLocation End) {
    Begin = SM.getFileLoc(Begin);
    End = SM.isWrittenInSameFile(Begin, SM.getFileLoc(End)) ? SM.getFileLoc(End)
                                                            : Begin;
    auto Covers = [&](unsigned First, unsigned Last) {
      return First <= Wanted.Line && Wanted.Line <= std::max(First, Last);
    };
    Place First = placeOf(Begin, SM);
    return (First.File == Wanted.File &&
            Covers(First.Line, placeOf(End, SM).Line)) ||
           (llvm::sys::fs::equivalent(First.RealPath, Wanted.File) &&
            Covers(SM.getSpellingLineNumber(Begin),
                   SM.getSpellingLineNumber(End)));
  };
  SourceLocation Directive = Fork.Source->Loc;
  for (SourceLocation Loc = Directive; Loc.isMacroID();
       Loc = SM.getImmediateMacroCallerLoc(Loc))
    if (Spans(SM.getSpellingLoc(Loc), SM.getSpellingLoc(Loc)))
      return true;
  return Spans(Directive, Fork.Statement->getBeginLoc());
}

std::string show(Place Where) {
  nameFromHere(Where);
  StringRef File = Where.File;
  if (SmallString<128> Here; !llvm::sys::fs::current_path(Here))
    File.consume_front((Here + "/").str());
  return File.str() + ":" + std::to_string(Where.Line);
}

} // namespace

Explanations explainLine(ArrayRef<Unit> Units, const SourceLine &Wanted) {
  Explanations Result;
  auto IsWanted = [&](const TaskShape &Fork) { return isOnLine(Fork, Wanted); };
  auto Add = [&](const CommandLine &, const ParsedUnit &,
                 const Analysis &Facts) {
    for (const Task &Each : Facts.Tasks)
      if (Each.Explained)
        // Many units may include one header.
        if (std::string Text = explain(Each, Facts.Problems, show);
            !llvm::is_contained(Result.Texts, Text))
          Result.Texts.push_back(std::move(Text));
  };
  for (const Unit &Each : Units)
    if (std::string Errors = analyseUnit(Each, {.Explains = IsWanted}, Add);
        !Errors.empty())
      Result.Failures.push_back(std::move(Errors));
  return Result;
}

} // namespace cobra
