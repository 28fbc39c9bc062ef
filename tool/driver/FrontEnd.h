// Has Clang parse one input, with Cobra's directives.
#ifndef COBRA_DRIVER_FRONTEND_H
#define COBRA_DRIVER_FRONTEND_H

#include "driver/CommandLine.h"
#include "pragma/DirectiveIndex.h"

#include <map>

namespace clang {
class ASTContext;
class Preprocessor;
} // namespace clang

namespace cobra {

struct ParseRequest {
  const CommandLine &Line;
  const Argument &Input;
  std::string Directory = {};
  Words ExtraFlags = {};
  bool ForGCC = false;
  /// Text to read in place of some files.
  std::map<std::string, std::string> Overrides = {};
};

struct ParsedUnit {
  clang::ASTContext &Context;
  clang::Preprocessor &PP;
  const SourceRecord &Record;
  const DirectiveIndex &Directives;

  bool hasErrors() const;
  /// Those that are misspelt too.
  size_t countDirectives() const;
};

struct ParseResult {
  bool Failed;
  bool InColor;
  bool ReadAll = false;    ///< every header was found
  std::string Errors = {}; ///< warnings are the real compiler's to give
};

/// Calls `Use` even after errors, unless nothing could be read.
ParseResult parse(const ParseRequest &Request,
                  llvm::function_ref<void(const ParsedUnit &)> Use);

/// An error message if the input is in UTF-16 or UTF-32.
std::optional<std::string> checkEncoding(const ParseRequest &Request);

/// The headers that `-include` and `-include-pch` bring in, as source.
Words forcedHeaders(const CommandLine &Line);

} // namespace cobra

#endif
