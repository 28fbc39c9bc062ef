// The real compiler's command, for a command line without directives.
#include "driver/CheckFlags.h"
#include "driver/Compilation.h"
#include "driver/Installation.h"
#include "driver/Scan.h"

#include "llvm/ADT/STLExtras.h"

namespace cobra {

Words plainCommand(const CommandLine &Line) {
  Words Result = realCompiler(Line);
  if (llvm::any_of(Line.Arguments, [](const Argument &Each) {
        return Each.needsPreprocessing();
      }))
    llvm::append_range(Result, preprocessorFlags());
  bool Links = Line.Last == Stage::Link && !Line.has("-r") && !Line.Incomplete;
  bool Checks = Line.Checks && !Line.Incomplete && !Line.inputs().empty();
  if (Links && Checks)
    llvm::append_range(Result, checkLinkFlags());
  llvm::append_range(Result, Line.Given);
  if (Checks && llvm::any_of(Line.inputs(), [](const Argument *Each) {
        return llvm::StringRef(Each->Language).starts_with("c");
      }))
    llvm::append_range(Result, checkCompileFlags(Line));
  if (Links && (Checks || mayNeedRuntime(Line)))
    llvm::append_range(Result, runtimeFlags(Line));
  return Result;
}

} // namespace cobra
