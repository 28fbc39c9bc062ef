// cobra-lint: the lint on its own, for editors and CI.
#include "driver/Installation.h"
#include "driver/Process.h"
#include "driver/Project.h"
#include "lint/Fixes.h"
#include "lint/Reports.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Regex.h"
#include "llvm/Support/WithColor.h"

using namespace cobra;
using namespace llvm;

namespace {

enum class Format { Text, Sarif, GitHub };

/// A cure for one task can uncover the need for one in the task around it.
constexpr unsigned MostFixRounds = 8;

cl::OptionCategory Own("cobra-lint options");
cl::list<std::string> Files(cl::Positional, cl::desc("[FILE...] [-- FLAGS]"),
                            cl::cat(Own));
cl::opt<std::string>
    BuildDirectory("p",
                   cl::desc("Read compile_commands.json from this directory"),
                   cl::value_desc("BUILD_DIR"), cl::cat(Own));
cl::opt<Format> OutputFormat(
    "format", cl::desc("How to write the findings"), cl::cat(Own),
    cl::values(clEnumValN(Format::Text, "text", "as a compiler does"),
               clEnumValN(Format::Sarif, "sarif", "SARIF 2.1.0"),
               clEnumValN(Format::GitHub, "github", "GitHub annotations")));
cl::opt<std::string> OutputFile("output", cl::desc("Write them to this file"),
                                cl::value_desc("FILE"), cl::init("-"),
                                cl::cat(Own));
cl::opt<std::string> Baseline("baseline",
                              cl::desc("Leave out those that this file lists"),
                              cl::value_desc("FILE"), cl::cat(Own));
cl::opt<std::string>
    NewBaseline("write-baseline",
                cl::desc("Accept them, by listing them in this file"),
                cl::value_desc("FILE"), cl::cat(Own));
cl::opt<bool> ApplyFixes("fix", cl::desc("Apply the cures that are plain"),
                         cl::cat(Own));
cl::opt<std::string>
    Explained("explain",
              cl::desc("Only say what is known of the fork on this line"),
              cl::value_desc("FILE:LINE"), cl::cat(Own));
cl::opt<unsigned> Threads("j", cl::desc("Lint so many files at once"),
                          cl::value_desc("N"), cl::Prefix, cl::cat(Own));
cl::extrahelp MoreHelp(
    "\nIt also takes -Wno-cobra[-RULE], -Werror[=cobra[-RULE]] and -w.\n"
    "Exit status: 0 clean, 1 findings, 2 could not analyse.\n");

void check(Error Failure) {
  if (Failure)
    fail(toString(std::move(Failure)), CouldNotAnalyse);
}

/// Moves the warning flags out of `Args`: LLVM has a -W of its own.
Words takeWarningFlags(std::vector<const char *> &Args) {
  Words Taken;
  erase_if(Args, [&](StringRef Each) {
    if (!Each.starts_with("-W") && Each != "-w")
      return false;
    if (!WarningOptions().apply(Each))
      fail("unknown rule in '" + Each + "'", CouldNotAnalyse);
    Taken.push_back(Each.str());
    return true;
  });
  return Taken;
}

void report(const ProjectResult &Result, StringRef Root) {
  check(writeToOutput(OutputFile, [&](raw_ostream &Out) {
    if (OutputFormat == Format::Sarif) {
      writeSarif(Result.Findings, Result.Failures, Root, version(), Out);
    } else if (OutputFormat == Format::GitHub) {
      writeAnnotations(Result.Findings, Root, Out);
    } else {
      Out.enable_colors(Out.has_colors());
      for (const Finding &Each : Result.Findings)
        printText(Each, Out);
    }
    return Error::success();
  }));
}

/// FILE:LINE, or FILE:LINE:COLUMN as a finding has it.
SourceLine parseSourceLine(StringRef Text) {
  SmallVector<StringRef> Parts;
  if (unsigned Line = 0;
      (Regex("^(.+):([0-9]+):[0-9]+:?$").match(Text, &Parts) ||
       Regex("^(.+):([0-9]+):?$").match(Text, &Parts)) &&
      !Parts[2].getAsInteger(10, Line) && Line > 0)
    return {Parts[1].str(), Line};
  fail("--explain needs FILE:LINE, not '" + Text + "'", CouldNotAnalyse);
}

LintStatus explainFork(const Words &Flags, bool HasFlags) {
  if (ApplyFixes || !Baseline.empty() || !NewBaseline.empty() ||
      OutputFormat != Format::Text)
    fail("--explain only prints text: it does not go with --fix, --format or a "
         "baseline",
         CouldNotAnalyse);
  SourceLine Wanted = parseSourceLine(Explained);
  // A header is best seen through the units that include it.
  std::vector<std::string> Chosen = Files;
  if (Chosen.empty() && (BuildDirectory.empty() || !isHeaderName(Wanted.File)))
    Chosen = {Wanted.File};
  Explanations Found = explainLine(
      selectUnits(BuildDirectory, Chosen, Flags, HasFlags).Chosen, Wanted);
  for (const std::string &Each : Found.Failures)
    errs() << Each;
  if (Found.Texts.empty() && Found.Failures.empty())
    fail("no fork is compiled at " + Wanted.File + ":" + Twine(Wanted.Line) +
             "; one in a header or a template needs a file that uses it",
         CouldNotAnalyse);
  check(writeToOutput(OutputFile, [&](raw_ostream &Out) {
    interleave(Found.Texts, Out, "\n");
    return Error::success();
  }));
  return Found.Failures.empty() ? Clean : CouldNotAnalyse;
}

} // namespace

int main(int Count, const char **Values) {
  setProgramName("cobra-lint");
  const char **Dashes = std::find(Values, Values + Count, StringRef("--"));
  bool HasFlags = Dashes != Values + Count;
  Words Flags(Dashes + HasFlags, Values + Count);
  std::vector<const char *> Args(Values, Dashes);
  ProjectOptions Options{Flags, 0, sys::Process::StandardErrIsDisplayed()};
  append_range(Options.WarningFlags, takeWarningFlags(Args));
  cl::HideUnrelatedOptions(Own);
  cl::SetVersionPrinter(
      [](raw_ostream &Out) { Out << "Cobra " << version() << "\n"; });
  if (!cl::ParseCommandLineOptions(
          static_cast<int>(Args.size()), Args.data(),
          "Finds the Cobra tasks that cannot be restarted, and races.\n",
          &errs()))
    return CouldNotAnalyse;

  if (Explained.getNumOccurrences() > 0)
    return explainFork(Flags, HasFlags);
  Selection Units = selectUnits(BuildDirectory, Files, Flags, HasFlags);
  Options.Threads = Threads;
  std::string Root = projectRoot();
  auto Lint = [&] {
    ProjectResult Result = lintProject(Units.Chosen, Units.Everything, Options);
    addFingerprints(Result.Findings, Root);
    if (!Baseline.empty() && NewBaseline.empty())
      check(applyBaseline(Result.Findings, Baseline));
    return Result;
  };

  ProjectResult Result = Lint();
  for (unsigned Round = 0;
       ApplyFixes && Result.Failures.empty() && Round < MostFixRounds;
       ++Round) {
    Fixer Edits;
    Expected<unsigned> Made = Edits.apply(Result.Findings);
    if (!Made)
      check(joinErrors(Made.takeError(), Edits.undo()));
    if (*Made == 0)
      break;
    ProjectResult After = Lint();
    if (!After.Failures.empty()) {
      check(Edits.undo());
      WithColor::warning(errs(), "cobra-lint")
          << "the cures did not compile, and were taken back\n";
      break;
    }
    errs() << "cobra-lint: applied " << *Made
           << (*Made == 1 ? " fix\n" : " fixes\n");
    Result = std::move(After);
  }

  for (const std::string &Each : Result.Failures)
    errs() << Each;
  if (!NewBaseline.empty() && Result.Failures.empty()) {
    check(writeToOutput(NewBaseline, [&](raw_ostream &Out) {
      writeBaseline(Result.Findings, Root, Out);
      return Error::success();
    }));
    erase_if(Result.Findings,
             [](const Finding &Each) { return Each.Broken != Rule::Dangling; });
  }
  report(Result, Root);
  return !Result.Failures.empty()  ? CouldNotAnalyse
         : Result.Findings.empty() ? Clean
                                   : HasFindings;
}
