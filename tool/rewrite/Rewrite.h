// From the facts about a translation unit to source that calls the runtime.
#ifndef COBRA_REWRITE_REWRITE_H
#define COBRA_REWRITE_REWRITE_H

#include "analysis/Analysis.h"
#include "rewrite/RewrittenFiles.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace cobra {

/// What cannot be rewritten is reported as an error. `Checked` is for
/// --cobra-check.
RewrittenFiles rewrite(clang::ASTContext &Context, clang::Preprocessor &PP,
                       const SourceRecord &Record, const Analysis &Facts,
                       bool Checked);

} // namespace cobra

#endif
