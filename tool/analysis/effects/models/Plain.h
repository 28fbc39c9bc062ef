// Which calls the models of the C++ library may stand in for.
//
// They take the library to treat its operands as values: it copies, compares
// and destroys them, and learns nothing from a callback but a value. A tuple of
// references, a lazy view or a comparison that hands out a pointer breaks that,
// each in its own way. So the types that are known to keep it are listed, and
// any other makes the call a hazard.
#ifndef COBRA_ANALYSIS_EFFECTS_MODELS_PLAIN_H
#define COBRA_ANALYSIS_EFFECTS_MODELS_PLAIN_H

#include "analysis/effects/models/Model.h"

namespace cobra::effects {

/// Whether a function that returns it gives no way into other memory.
bool isPlainResult(clang::QualType Result);

/// Reports a hazard, and forgets what the call could change, unless all its
/// operands and callbacks are plain. Returns whether they are.
bool requirePlain(Machine &Run, Invocation &Call);

} // namespace cobra::effects

#endif
