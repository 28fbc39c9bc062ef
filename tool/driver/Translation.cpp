// One input's way through the pipeline, up to the text for the real compiler.
#include "driver/Translation.h"

#include "analysis/Analysis.h"
#include "driver/Installation.h"
#include "driver/Process.h"
#include "driver/RealPreprocessor.h"
#include "lint/Lint.h"
#include "rewrite/Rewrite.h"

#include "clang/AST/ASTContext.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace cobra {
namespace {

/// None if it fails, as it will again when it is given the whole job.
std::optional<RealView> askRealCompiler(const CommandLine &Line,
                                        const Argument &Input,
                                        const Words &DependencyFlags) {
  MemoryFile Output, Log;
  Command Preprocess{realCompiler(Line), "", Log.path(),
                     /*InPlainLocale=*/true};
  append_range(Preprocess.Line, Line.select([](const Argument &Each) {
    return !is_contained({Role::Input, Role::Language, Role::Output,
                          Role::Stage, Role::Dependencies, Role::DependencyFile,
                          Role::DependencyTarget, Role::DependencyDetail,
                          Role::Library, Role::Linker, Role::Precompiled},
                         Each.Is);
  }));
  append_range(Preprocess.Line, DependencyFlags);
  append_range(Preprocess.Line, preprocessorFlags());
  append_range(Preprocess.Line,
               Words{"-E", "-dD", "-dI", "-v", "-w", "-o", Output.path(), "-x",
                     StringRef(Input.Language).starts_with("c++") ? "c++" : "c",
                     Input.Value});
  if (Input.Value == "-")
    Preprocess.Input = makeRereadable(Input.Value);
  if (Child(Preprocess).wait() != 0)
    return {};
  return RealView(Output.read(), Log.read());
}

class Translator {
public:
  Translator(const CommandLine &Line, const Argument &Input)
      : Request{Line, Input} {}

  Translation run(const Words &DependencyFlags) {
    if (std::optional<std::string> Complaint = checkEncoding(Request)) {
      errs() << *Complaint;
      return {Translation::Failed};
    }
    if (!Request.Line.Compiler.empty() || Request.Line.usesOpenMP()) {
      Real = askRealCompiler(Request.Line, Request.Input, DependencyFlags);
      if (!Real)
        return {Translation::Refused};
      if (Real->Directives.empty())
        return Result;
      Result.ForClang = Real->IsClang;
      Request.ExtraFlags = Real->SearchFlags;
      Request.ForGCC = !Real->IsClang;
    }

    Attempt First = attempt();
    if (Real && !First.Parsed.ReadAll) {
      append_range(Request.ExtraFlags, Real->LastResort);
      Branches.reset();
      First = attempt();
    }
    if (Branches && Branches->HiddenDirective) {
      errs() << Branches->HiddenDirective->File << ":"
             << Branches->HiddenDirective->Line << ":1: ";
      WithColor::error() << "the real compiler comes to this directive, but "
                            "Clang, which parses it for Cobra, does not; move "
                            "it out of code that depends on the compiler\n";
      return {Translation::Failed};
    }
    // Clang is made to take the real compiler's branches, if it can parse them.
    if (Branches && !Branches->Spans.empty()) {
      Request.Overrides = Branches->Overrides;
      if (Attempt Second = attempt();
          !Second.Parsed.Failed || First.DivergesInTask || First.Parsed.Failed)
        return finish(Second);
    }
    return finish(First);
  }

private:
  struct Attempt {
    ParseResult Parsed;
    bool HasDirectives = false;
    bool DivergesInTask = false;
    std::vector<Finding> Findings = {};
    RewrittenFiles Files = {};
  };

  Attempt attempt() {
    Attempt New{};
    New.Parsed = parse(Request, [&](const ParsedUnit &Unit) {
      New.HasDirectives = Unit.countDirectives() > 0;
      if (Real && !Branches)
        Branches.emplace(Unit, *Real);
      if (Unit.hasErrors() || Unit.Record.Directives.empty())
        return;
      std::vector<clang::SourceRange> Divergent;
      if (Branches)
        Divergent = Branches->rangesIn(Unit);
      Analysis Facts = analyse(Unit.Context, Unit.Directives, {Divergent});
      New.DivergesInTask = Facts.ForksInDivergentCode;
      if (Unit.hasErrors())
        return;
      New.Findings = lint(Unit.Context.getSourceManager(), Facts.Problems);
      New.Files = rewrite(Unit.Context, Unit.PP, Unit.Record, Facts,
                          Request.Line.Checks);
    });
    return New;
  }

  Translation finish(Attempt &Done) {
    // After a missing header, nobody knows what directives it has.
    if (!Real && !Done.HasDirectives && !Done.Parsed.ReadAll)
      return {Translation::Refused};
    if (!Done.HasDirectives && !Real)
      return Result;
    errs() << Done.Parsed.Errors;
    if (Done.Parsed.Failed)
      return {Translation::Failed};

    WarningOptions Options;
    for (const Argument &Each : Request.Line.Arguments)
      if (!Options.apply(Each.Spelling.front()))
        WithColor::warning()
            << "unknown warning option '" << Each.Spelling.front() << "'\n";
    applyOptions(Done.Findings, Options);
    std::string Text;
    raw_string_ostream Out(Text);
    Out.enable_colors(Done.Parsed.InColor);
    for (const Finding &Each : Done.Findings)
      printText(Each, Out);
    errs() << Text;
    if (any_of(Done.Findings, [](const Finding &Each) {
          return Each.Level == Severity::Error;
        }))
      return {Translation::Failed};
    Result.Outcome = Translation::Rewritten;
    Result.Files = std::move(Done.Files);
    return std::move(Result);
  }

  ParseRequest Request;
  std::optional<RealView> Real;
  std::optional<Divergence> Branches;
  Translation Result;
};

} // namespace

Translation translate(const CommandLine &Line, const Argument &Input,
                      const Words &DependencyFlags) {
  return Translator(Line, Input).run(DependencyFlags);
}

} // namespace cobra
