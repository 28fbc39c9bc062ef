// Takes one translation unit of a project as far as its analysis.
#ifndef COBRA_DRIVER_UNITS_H
#define COBRA_DRIVER_UNITS_H

#include "analysis/Analysis.h"
#include "driver/FrontEnd.h"
#include "driver/Project.h"

namespace cobra {

std::string pathOf(const Unit &Each);

/// Calls `Use` unless there are errors. Returns their text.
std::string
analyseUnit(const Unit &Each, const AnalysisOptions &Options,
            llvm::function_ref<void(const CommandLine &, const ParsedUnit &,
                                    const Analysis &)>
                Use);

/// A build names its files from a directory of its own. This names one from the
/// current directory.
void nameFromHere(Place &Where);

} // namespace cobra

#endif
