// cobra-cc and cobra-c++. Most compilations have no directive and go straight
// to the real compiler, so this program does not load Clang; cobra-translate
// does.
#include "driver/CheckFlags.h"
#include "driver/Compilation.h"
#include "driver/Installation.h"
#include "driver/Process.h"
#include "driver/Scan.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

using namespace cobra;

static constexpr const char *Help =
    R"(usage: cobra-cc  [COMPILER] [OPTION...] FILE...
       cobra-c++ [COMPILER] [OPTION...] FILE...

Compiles C and C++ with '#pragma cobra' directives. It takes the real compiler's
options, and these:

  --cobra-check          build a program that checks its tasks for races and false
                         promises as it runs; give it to compile and to link
  --cobra-compiler=PATH  the real compiler; else COBRA_CC or COBRA_CXX, else Clang
  --cobra-emit           print the rewritten source
  --cobra-help           print this
  --cobra-version        print the version
  -Wno-cobra[-RULE]      turn off the lint, or one of its rules: idempotence,
                         side-effect, unknown-call, race, serial-loop
  -Werror=cobra[-RULE]   make its warnings errors
)";

int main(int Count, char **Values) {
  llvm::StringRef Name = llvm::sys::path::filename(Values[0]);
  setProgramName(Name);
  bool IsCXX = Name.contains("++");
  Words Given(Values + 1, Values + Count);
  if (isNested()) {
    Given.insert(Given.begin(), ownClang(IsCXX));
    become({Given});
  }
  llvm::Expected<CommandLine> Line = CommandLine::parse(Given, IsCXX);
  if (!Line)
    fail(toString(Line.takeError()));
  if (Line->Action == CommandLine::Help) {
    llvm::outs() << Help;
    return 0;
  }
  if (Line->Action == CommandLine::Version) {
    llvm::outs() << "Cobra " << version()
                 << " (LLVM " LLVM_VERSION_STRING ")\n";
    return 0;
  }

  markNested();
  if (Line->Checks)
    vetCheckedCommand(*Line);
  if (Line->Action == CommandLine::Compile &&
      (Line->Last == Stage::Preprocess || Line->Incomplete ||
       llvm::none_of(Line->inputs(), [&](const Argument *Input) {
         return Input->isTranslatable() && mayHaveDirectives(*Line, *Input);
       })))
    become({plainCommand(*Line)});
  Given.insert(Given.begin(), {translatorPath(), Name.str()});
  become({Given});
}
