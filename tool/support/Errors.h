// Errors in the use of directives, reported the way Clang reports its own.
#ifndef COBRA_SUPPORT_ERRORS_H
#define COBRA_SUPPORT_ERRORS_H

#include "clang/Basic/Diagnostic.h"

namespace cobra {

template <clang::DiagnosticsEngine::Level Level> struct Reporter {
  template <unsigned N>
  clang::DiagnosticBuilder operator()(clang::DiagnosticsEngine &Diags,
                                      clang::SourceLocation Loc,
                                      const char (&Format)[N]) const {
    return Diags.Report(Loc, Diags.getCustomDiagID(Level, Format));
  }
};

inline constexpr Reporter<clang::DiagnosticsEngine::Error> error;
inline constexpr Reporter<clang::DiagnosticsEngine::Warning> warning;
inline constexpr Reporter<clang::DiagnosticsEngine::Note> note;

} // namespace cobra

#endif
