// What --cobra-check adds to the real compiler's command line.
#ifndef COBRA_DRIVER_CHECKFLAGS_H
#define COBRA_DRIVER_CHECKFLAGS_H

#include "driver/CommandLine.h"

namespace cobra {

/// Stops at an option that cannot go with the check, and warns of objects that
/// were compiled without it.
void vetCheckedCommand(const CommandLine &Line);

/// These follow the user's options, some of which they override.
Words checkCompileFlags(const CommandLine &Line);

/// These precede the user's libraries, so that the check's malloc is the one
/// that the program uses.
Words checkLinkFlags();

} // namespace cobra

#endif
