// Takes one translation unit of a project as far as its analysis.
#include "driver/Units.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace cobra {

std::string pathOf(const Unit &Each) {
  return llvm::sys::path::is_absolute(Each.File)
             ? Each.File
             : Each.Directory + "/" + Each.File;
}

std::string
analyseUnit(const Unit &Each, const AnalysisOptions &Options,
            llvm::function_ref<void(const CommandLine &, const ParsedUnit &,
                                    const Analysis &)>
                Use) {
  llvm::Expected<CommandLine> Line = CommandLine::parse(
      ArrayRef(Each.Command).drop_front(),
      llvm::sys::path::filename(Each.Command.front()).contains("++"),
      Each.Directory);
  if (!Line)
    return Each.File + ": error: " + toString(Line.takeError()) + "\n";
  std::vector<const Argument *> Inputs = Line->inputs();
  auto Input = llvm::find_if(Inputs, [&](const Argument *One) {
    return llvm::sys::path::filename(One->Value) ==
           llvm::sys::path::filename(Each.File);
  });
  if (Input == Inputs.end() || !StringRef((*Input)->Language).starts_with("c"))
    return Each.File + ": error: not a C or C++ source file\n";
  if (!llvm::sys::fs::is_regular_file(pathOf(Each)))
    return Each.File + ": error: no such file\n";

  ParseRequest Request{*Line, **Input, Each.Directory};
  if (std::optional<std::string> Complaint = checkEncoding(Request))
    return *Complaint;
  ParseResult Result = parse(Request, [&](const ParsedUnit &Parsed) {
    if (Parsed.hasErrors())
      return;
    Analysis Facts = analyse(Parsed.Context, Parsed.Directives, Options);
    if (!Parsed.hasErrors())
      Use(*Line, Parsed, Facts);
  });
  return Result.Failed ? Result.Errors : "";
}

void nameFromHere(Place &Where) {
  SmallString<128> Here;
  StringRef Path = Where.RealPath;
  if (llvm::sys::fs::equivalent(Where.File, Path) ||
      llvm::sys::fs::real_path(".", Here) ||
      llvm::sys::path::filename(Where.File) != llvm::sys::path::filename(Path))
    return;
  Where.File = Path.consume_front(Here) && Path.consume_front("/")
                   ? Path.str()
                   : Where.RealPath;
}

} // namespace cobra
