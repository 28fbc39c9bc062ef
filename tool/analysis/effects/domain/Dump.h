// The values of the analysis as text, for debugging and for tests.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_DUMP_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_DUMP_H

#include "analysis/effects/domain/Trace.h"

namespace cobra::effects {

/// An opaque symbol is `s12`, and a derived one is its definition.
std::string toString(const Universe &World, const Poly &Number);
/// A region is `name` if it is a variable, `*name` if it is where a parameter
/// points, and `*(region + offset)` if it is reached from another.
std::string toString(const Universe &World, const Value &Of);
std::string toString(const Universe &World, const Access &Each);

} // namespace cobra::effects

#endif
