// The model of the standard containers and their iterators.
//
// Whatever its real layout, a container is a pointer to an array of elements
// followed by their number, and an iterator is a pointer into that array.
#ifndef COBRA_ANALYSIS_EFFECTS_MODELS_CONTAINERS_H
#define COBRA_ANALYSIS_EFFECTS_MODELS_CONTAINERS_H

#include "analysis/effects/models/Arguments.h"

namespace cobra::effects {

/// The elements of the container at an address. It leaves no trace.
Elements peekContents(Machine &Run, const Value &Container,
                      clang::QualType Type);

Value callContainerMethod(Machine &Run, Invocation &Call);
std::optional<Value> callIteratorOperation(Machine &Run, Invocation &Call);

/// The result of a library function: new if it is a container. If it can point,
/// then into `Within`, or without that to anything that the call has at hand.
Value libraryResult(Machine &Run, Invocation &Call,
                    const std::optional<Elements> &Within,
                    llvm::ArrayRef<Value> Pointers);

} // namespace cobra::effects

#endif
