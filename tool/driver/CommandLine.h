// A compiler's command line, taken apart as far as Cobra needs.
#ifndef COBRA_DRIVER_COMMANDLINE_H
#define COBRA_DRIVER_COMMANDLINE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"

#include <string>
#include <vector>

namespace cobra {

using Words = std::vector<std::string>;

enum class Role {
  Input,
  Language, ///< -x
  Output,
  Stage,          ///< -c, -S, -E, ...
  Dependencies,   ///< -MD, -MMD
  DependencyFile, ///< -MF
  DependencyTarget,
  DependencyDetail,
  SearchPath,
  Definition,    ///< -D
  ForcedInclude, ///< -include
  MacroInclude,  ///< -imacros
  Precompiled,   ///< -include-pch
  Library,       ///< -l
  LibraryPath,   ///< -L
  Linker,        ///< any other that only the linker needs
  Toolchain,     ///< moves the compiler's own headers
  Machine,       ///< -m...
  Lint,          ///< -Wcobra...
  NotForParsing,
  Other
};

/// An option with its values, or an input.
struct Argument {
  Role Is;
  Words Spelling;
  std::string Value = {};
  std::string Language =
      {}; ///< of an input, as -x names it; empty for the linker's

  /// Whether it is C or C++ that becomes code.
  bool isTranslatable() const;
  bool needsPreprocessing() const;
};

/// From the earliest at which the compiler can stop.
enum class Stage { Preprocess, Check, Assembly, Object, Link };

struct CommandLine {
  /// The real compiler; empty for the Clang that Cobra was built with.
  Words Compiler;
  bool IsCXX = false;
  std::vector<Argument> Arguments;
  /// The same as they were given, response files unread.
  Words Given;
  Stage Last = Stage::Link;
  bool Incomplete = false; ///< its last option lacks a value
  bool Checks = false;     ///< --cobra-check
  enum { Compile, Emit, Help, Version } Action = Compile;

  /// `Args` follow the program's own name. Response files are found from
  /// `Directory`, if it is given.
  static llvm::Expected<CommandLine> parse(llvm::ArrayRef<std::string> Args,
                                           bool IsCXX,
                                           llvm::StringRef Directory = "");

  const Argument *last(Role Wanted) const;
  bool usesOpenMP() const;
  bool linksStatically() const;
  bool has(llvm::StringRef Flag) const;
  Words select(llvm::function_ref<bool(const Argument &)> Keep) const;
  std::vector<const Argument *> inputs() const;
};

/// Whether a file's extension is one of C or C++.
bool isSourceName(llvm::StringRef File);
bool isHeaderName(llvm::StringRef File);

} // namespace cobra

#endif
