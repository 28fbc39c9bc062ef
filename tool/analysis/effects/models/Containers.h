// The model of the standard containers and their iterators.
//
// Whatever its real layout, a container is a pointer to an array of elements
// followed by their number, and an iterator is a pointer into that array.
#ifndef COBRA_ANALYSIS_EFFECTS_MODELS_CONTAINERS_H
#define COBRA_ANALYSIS_EFFECTS_MODELS_CONTAINERS_H

#include "analysis/effects/models/Model.h"

namespace cobra::effects {

/// Elements side by side.
struct Elements {
  Value Start;
  Poly Size; ///< in bytes
  clang::QualType Type;
};

inline Poly strideOf(Machine &Run, clang::QualType Element) {
  return Element.isNull() ? Poly(1) : Run.sizeOf(Element);
}

Value callContainerMethod(Machine &Run, Invocation &Call);
std::optional<Value> callIteratorOperation(Machine &Run, Invocation &Call);

/// Where an argument points, if it is a pointer or a modelled iterator.
std::optional<Value> positionOf(Machine &Run, const Value &Argument,
                                clang::QualType Type);

/// Reads all that the arguments give access to, and calls whatever user code
/// the callee would. `Changed` is what it rearranges or fills. Returns the
/// pointers that it may have copied.
llvm::SmallVector<Value> useArguments(Machine &Run, Invocation &Call,
                                      const std::optional<Elements> &Changed);

/// Runs the user code that the callee reaches, on the objects at hand.
void runCallbacks(Machine &Run, Invocation &Call,
                  llvm::ArrayRef<Elements> AtHand,
                  const std::optional<Elements> &Changed);

/// The result of a library function: new if it is a container, and else
/// somewhere in `Within` if it can point.
Value libraryResult(Machine &Run, Invocation &Call,
                    const std::optional<Elements> &Within,
                    llvm::ArrayRef<Value> Pointers);

} // namespace cobra::effects

#endif
