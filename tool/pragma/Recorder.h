// Reads Cobra's directives while the preprocessor runs.
#ifndef COBRA_PRAGMA_RECORDER_H
#define COBRA_PRAGMA_RECORDER_H

#include "pragma/Directive.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace cobra {

/// Makes `PP` fill `Record` as it runs, and parse Cobra's directives.
void recordSource(clang::Preprocessor &PP, SourceRecord &Record);

} // namespace cobra

#endif
