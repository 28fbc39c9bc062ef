// Lints many translation units, and follows calls from one into another.
#include "driver/Project.h"

#include "driver/Units.h"
#include "lint/Definitions.h"
#include "lint/Lint.h"

#include "clang/AST/ASTContext.h"
#include "clang/Index/USRGeneration.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/ThreadPool.h"

#include <mutex>

using namespace clang;

namespace cobra {
namespace {

void forEachDefinition(const DeclContext &In,
                       llvm::function_ref<void(const FunctionDecl &)> Visit) {
  for (const Decl *Each : In.decls()) {
    if (const auto *Function = dyn_cast<FunctionDecl>(Each)) {
      if (Function->doesThisDeclarationHaveABody() &&
          !Function->isTemplated() && Function->isExternallyVisible())
        Visit(*Function);
    } else if (isa<NamespaceDecl, LinkageSpecDecl>(Each) &&
               !cast<DeclContext>(Each)->isStdNamespace()) {
      forEachDefinition(*cast<DeclContext>(Each), Visit);
    }
  }
}

class Linter {
public:
  Linter(ArrayRef<Unit> Everything, const ProjectOptions &Options)
      : Everything(Everything), Options(Options) {}

  ProjectResult run(ArrayRef<Unit> Chosen) {
    std::vector<std::vector<Finding>> Found(Chosen.size());
    std::vector<WarningOptions> Levels(Chosen.size());
    std::vector<std::string> Failures(Chosen.size());
    inParallel(Chosen, "linting", [&](size_t Index) {
      Failures[Index] =
          analyseUnit(Chosen[Index], {},
                      [&](const CommandLine &Line, const ParsedUnit &Parsed,
                          const Analysis &Facts) {
                        Found[Index] = lint(Parsed.Context.getSourceManager(),
                                            Facts.Problems);
                        // A build's own -w is about the compiler's warnings.
                        for (const Argument &Each : Line.Arguments)
                          if (Each.Is == Role::Lint)
                            Levels[Index].apply(Each.Spelling.front());
                      });
    });
    for (const std::vector<Finding> &Each : Found)
      want(Each);
    while (!Wanted.empty())
      findDefinitions();

    ProjectResult Result;
    for (auto [Findings, Level] : llvm::zip(Found, Levels)) {
      for (Finding &Each : Findings)
        Known.refine(Each);
      for (const std::string &Flag : Options.WarningFlags)
        Level.apply(Flag);
      applyOptions(Findings, Level);
      llvm::append_range(Result.Findings, Findings);
    }
    sortAndMerge(Result.Findings);
    for (Finding &Each : Result.Findings) {
      nameFromHere(Each.Where);
      for (Note &More : Each.Notes)
        nameFromHere(More.Where);
      if (Each.Cure)
        nameFromHere(Each.Cure->Where);
    }
    llvm::copy_if(Failures, std::back_inserter(Result.Failures),
                  [](const std::string &Each) { return !Each.empty(); });
    return Result;
  }

private:
  void inParallel(ArrayRef<Unit> Units, StringRef Activity,
                  llvm::function_ref<void(size_t)> Work) {
    llvm::DefaultThreadPool Pool(llvm::hardware_concurrency(Options.Threads));
    size_t Started = 0;
    for (size_t Index = 0; Index < Units.size(); ++Index)
      Pool.async([&, Index] {
        if (std::lock_guard Hold(Lock); Options.ShowsProgress)
          llvm::errs() << "\r\033[K[" << ++Started << "/" << Units.size()
                       << "] " << Activity << " "
                       << llvm::sys::path::filename(Units[Index].File);
        Work(Index);
      });
    Pool.wait();
    if (Options.ShowsProgress)
      llvm::errs() << "\r\033[K";
  }

  void want(ArrayRef<Finding> Findings) {
    for (const Finding &Each : Findings)
      if (Each.Callee && Sought.insert(Each.Callee->USR).second)
        Wanted[Each.Callee->USR] = Each.Callee->Name;
  }

  /// Only a file that spells a function's name is parsed for its definition.
  void findDefinitions() {
    llvm::StringMap<std::string> Now = std::exchange(Wanted, {});
    std::vector<Unit> Candidates;
    llvm::copy_if(
        Everything, std::back_inserter(Candidates), [&](const Unit &Each) {
          auto Text = llvm::MemoryBuffer::getFile(pathOf(Each));
          return Text && llvm::any_of(Now, [&](const auto &Entry) {
                   StringRef Name = Entry.second;
                   return (*Text)->getBuffer().contains(
                       Name.starts_with("operator") ? "operator" : Name);
                 });
        });
    inParallel(Candidates, "reading", [&](size_t Index) {
      analyseUnit(Candidates[Index], {},
                  [&](const CommandLine &, const ParsedUnit &Parsed,
                      const Analysis &) { readDefinitions(Parsed, Now); });
    });
  }

  void readDefinitions(const ParsedUnit &Parsed,
                       const llvm::StringMap<std::string> &USRs) {
    auto Read = [&](const FunctionDecl &Function) {
      SmallString<128> USR;
      if (index::generateUSRForDecl(&Function, USR) || !USRs.contains(USR))
        return;
      std::vector<Finding> Own =
          lint(Parsed.Context.getSourceManager(),
               analyseCallee(Function, Parsed.Directives));
      std::lock_guard Hold(Lock);
      want(Own);
      Known.add(USR, Own);
    };
    forEachDefinition(*Parsed.Context.getTranslationUnitDecl(), Read);
  }

  ArrayRef<Unit> Everything;
  const ProjectOptions &Options;
  std::mutex Lock;
  llvm::StringSet<> Sought;
  llvm::StringMap<std::string> Wanted; ///< names, by USR
  Definitions Known;
};

} // namespace

ProjectResult lintProject(ArrayRef<Unit> Chosen, ArrayRef<Unit> Everything,
                          const ProjectOptions &Options) {
  return Linter(Everything, Options).run(Chosen);
}

} // namespace cobra
