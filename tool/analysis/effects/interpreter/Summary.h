// What a recursive function does, in terms of its parameters.
#ifndef COBRA_ANALYSIS_EFFECTS_INTERPRETER_SUMMARY_H
#define COBRA_ANALYSIS_EFFECTS_INTERPRETER_SUMMARY_H

#include "analysis/effects/domain/Trace.h"

namespace cobra::effects {

/// Residue plus any multiple of Stride.
struct Congruence {
  int64_t Residue, Stride;

  bool operator==(const Congruence &) const = default;
};

/// A set of addresses: from a root, load a pointer at each offset but the last.
struct Pattern {
  int Parameter = -1; ///< the root, if Fixed is null; -1: new memory
  const Region *Fixed = nullptr;
  llvm::SmallVector<Congruence, 4> Offsets = {};
  bool Deep = false; ///< the last load is any number of loads
};

struct Effect {
  /// A call applies them in this order.
  enum Kinds {
    Reads,
    Writes,
    Overwrites, ///< what it read at Other
    Frees,
    Stores, ///< a pointer to Target
    Returns
  } Kind;
  Pattern Where;
  int64_t Size; ///< 0 if not known
  Origin From, Other = {};
  Pattern Target = {};
};

/// Bytes at a parameter, by the numbers that the call is given.
struct Span {
  int Parameter;
  Poly Offset, Size;
};

struct Summary {
  std::vector<Effect> Effects;
  std::vector<Incident> Incidents;
  llvm::SetVector<const clang::FunctionDecl *> Trusted;
  /// The symbols that the spans use for the parameters.
  llvm::SmallVector<Poly, 4> Numbers;
  std::vector<Span> Promises; ///< every call writes all of each
  std::vector<Span> Limits;   ///< no call touches more at that parameter
  bool UnderWay = false;
  unsigned Level = 0; ///< how many were under way, with this one
  /// The level of the outermost unfinished summary that this one has used.
  unsigned ReliesOn = ~0U;
};

/// A function, and the functions that it is given pointers to.
using SummaryKey = std::vector<const clang::Decl *>;

} // namespace cobra::effects

#endif
