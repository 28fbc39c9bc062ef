// Where Cobra's own parts are, and what they add to a command line.
#ifndef COBRA_DRIVER_INSTALLATION_H
#define COBRA_DRIVER_INSTALLATION_H

#include "driver/CommandLine.h"

namespace cobra {

/// Found from the running program, so that a prefix can be moved.
std::string includeDirectory();
std::string libraryDirectory();
std::string translatorPath();

llvm::StringRef version();

/// The Clang that Cobra was built with.
std::string ownClang(bool IsCXX);
Words realCompiler(const CommandLine &Line);

/// For an input that is preprocessed.
Words preprocessorFlags();
/// Options for the linker, as a compiler takes them.
Words forLinker(const Words &Options);
/// For a link of code that forks.
Words runtimeFlags(const CommandLine &Line);

/// Tells the programs that this one runs not to be Cobra again, as in
/// `OMPI_CC=cobra-cc COBRA_CC=mpicc`.
void markNested();
bool isNested();

} // namespace cobra

#endif
