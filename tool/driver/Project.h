// Lints many translation units, and follows calls from one into another.
#ifndef COBRA_DRIVER_PROJECT_H
#define COBRA_DRIVER_PROJECT_H

#include "driver/CommandLine.h"
#include "lint/Finding.h"

namespace cobra {

struct Unit {
  std::string Directory;
  Words Command; ///< with the compiler
  std::string File;
};

enum LintStatus { Clean, HasFindings, CouldNotAnalyse };

struct Selection {
  std::vector<Unit> Chosen, Everything;
};

/// Without a `BuildDirectory`, looks for a database unless `--` was given. Ends
/// the program if there is nothing to lint.
Selection selectUnits(llvm::StringRef BuildDirectory,
                      llvm::ArrayRef<std::string> Files,
                      llvm::ArrayRef<std::string> Flags, bool HasFlags);

struct ProjectOptions {
  Words WarningFlags;
  unsigned Threads; ///< 0: one for each processor
  bool ShowsProgress;
};

struct ProjectResult {
  std::vector<Finding> Findings;
  std::vector<std::string>
      Failures; ///< what each unit that could not be analysed said
};

/// `Everything` is where the definitions of unknown callees are sought.
ProjectResult lintProject(llvm::ArrayRef<Unit> Chosen,
                          llvm::ArrayRef<Unit> Everything,
                          const ProjectOptions &Options);

/// A line of a source file, as the user names it.
struct SourceLine {
  std::string File;
  unsigned Line;
};

struct Explanations {
  std::vector<std::string> Texts; ///< one for each instantiation of each fork
  std::vector<std::string> Failures;
};

/// Explains the forks on a line, as each of the units sees them.
Explanations explainLine(llvm::ArrayRef<Unit> Units, const SourceLine &Wanted);

} // namespace cobra

#endif
