// The rule for a call that is not followed: it reads all that its arguments
// reach, writes whatever of that is not const, and runs every callable that it
// gets. What a model does not know better is left to this.
#ifndef COBRA_ANALYSIS_EFFECTS_MODELS_ARGUMENTS_H
#define COBRA_ANALYSIS_EFFECTS_MODELS_ARGUMENTS_H

#include "analysis/effects/models/Model.h"

namespace cobra::effects {

enum class Using {
  Fully,
  /// It only copies, compares or moves from its arguments. So it follows no
  /// pointer but those of containers, views and strings, and writes only what
  /// is an rvalue, or is declared as an output.
  AsValues
};

/// Memory that an argument gives access to.
struct Reached : Elements {
  bool Writable;
};

/// The range itself, and then all that its elements lead to.
llvm::SmallVector<Reached> reachedFrom(Machine &Run, const Reached &Range,
                                       Using How);
llvm::SmallVector<Reached> reachedBy(Machine &Run, const Operand &Given,
                                     Using How);

/// Whether an object may take a plain pointer, and free it.
bool mayAdopt(clang::QualType Type);

/// Where an argument points, if it is a pointer or a modelled iterator.
std::optional<Value> positionOf(Machine &Run, const Value &Argument,
                                clang::QualType Type);

/// Applies the rule to a call's arguments. `Changed` is what it rearranges or
/// fills, and `Kept` what else it has at hand for its callbacks. Returns the
/// pointers that it may have copied.
llvm::SmallVector<Value>
useArguments(Machine &Run, Invocation &Call, Using How,
             const std::optional<Elements> &Changed = {},
             const std::optional<Elements> &Kept = {});

/// Runs the user code that the callee reaches, on the objects at hand.
void runCallbacks(Machine &Run, Invocation &Call,
                  llvm::ArrayRef<Reached> AtHand,
                  llvm::ArrayRef<Value> Pointers,
                  const std::optional<Elements> &Changed);

} // namespace cobra::effects

#endif
