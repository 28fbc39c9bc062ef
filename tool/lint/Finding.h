// A finding, complete in itself: it outlives the AST that it came from.
#ifndef COBRA_LINT_FINDING_H
#define COBRA_LINT_FINDING_H

#include "lint/Rules.h"

#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace cobra {

struct Place {
  std::string File;     ///< as the compiler names it
  std::string RealPath; ///< absolute
  unsigned Line = 0;
  unsigned Column = 0; ///< in bytes, from 1
  unsigned Offset = 0;
  std::string Text; ///< the whole line
};

struct Note {
  Place Where;
  std::string Message;
};

/// Text to insert.
struct Fix {
  Place Where;
  std::string Text;
  bool Safe = true; ///< it cannot change what the program computes
};

/// A function whose definition is in another translation unit.
struct ExternalCallee {
  std::string Name, USR;
  Place Declaration;  ///< where its declaration begins
  bool PassesOutside; ///< it gets a pointer to memory from outside the task
  /// For rewording the finding once the definition is known: what its message
  /// begins with, and which of its notes asks for a directive.
  std::string Culprit;
  size_t DirectiveNote;
};

struct Finding {
  Rule Broken;
  Place Where;
  std::string Message;
  std::string Function; ///< the one around it
  std::vector<Note> Notes = {};
  std::optional<Fix> Cure = {};
  std::optional<ExternalCallee> Callee = {};
  /// If something cannot run again: what it does, like "does I/O".
  std::string Deed = {};
  /// If that is a function: when this matters to a task that calls it. In
  /// increasing order.
  enum { Never, ThroughArguments, Always } HarmsCaller = Never;
  Severity Level = Severity::Warning;
  std::string Fingerprint = {};
};

/// A line to insert before the one of `Where`, if nothing precedes it there.
std::optional<Fix> lineBefore(Place Where, llvm::StringRef Line);

/// Sorts by place, and merges the findings of one rule at one place.
void sortAndMerge(std::vector<Finding> &Findings);

/// Drops what is turned off, and sorts and merges the rest.
void applyOptions(std::vector<Finding> &Findings,
                  const WarningOptions &Options);

/// As Clang would.
void printText(const Finding &Found, llvm::raw_ostream &Out);

} // namespace cobra

#endif
