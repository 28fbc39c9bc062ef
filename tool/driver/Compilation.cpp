// Carries out a command line whose inputs may have directives: each of those is
// compiled by a command of its own, and what remains goes to the real compiler.
#include "driver/Compilation.h"

#include "driver/CheckFlags.h"
#include "driver/FrontEnd.h"
#include "driver/Installation.h"
#include "driver/Process.h"
#include "driver/Scan.h"
#include "driver/Translation.h"
#include "rewrite/DirectiveLines.h"

#include "llvm/Support/Chrono.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace cobra {
namespace {

std::string withExtension(StringRef Path, StringRef Extension) {
  SmallString<128> Result(Path);
  sys::path::replace_extension(Result, Extension);
  return Result.str().str();
}

bool isAboutDependencies(const Argument &Each) {
  return Each.Is >= Role::Dependencies && Each.Is <= Role::DependencyDetail;
}

/// The compilation of one input that has directives.
class Job {
public:
  Job(const CommandLine &Line, const Argument &Input)
      : Line(Line), Input(Input) {}

  /// The user's flags, and the names that the compiler would have chosen.
  Words dependencyFlags() const {
    Words Flags = Line.select(isAboutDependencies);
    if (!Line.last(Role::Dependencies))
      return Flags;
    const Argument *Output = Line.last(Role::Output);
    std::string Target = Output ? Output->Value : ownName(".o");
    if (!Line.last(Role::DependencyFile))
      append_range(Flags, Words{"-MF", withExtension(Target, ".d")});
    if (!Line.last(Role::DependencyTarget))
      append_range(Flags, Words{"-MQ", Target});
    return Flags;
  }

  /// Where the result goes, short of linking.
  std::string output() const {
    const Argument *Output = Line.last(Role::Output);
    return Output ? Output->Value
                  : ownName(Line.Last == Stage::Assembly ? ".s" : ".o");
  }

  /// `Object` is given if the result is to be linked.
  Command command(const Translation &Done, const std::string &Object) {
    Command Compile{realCompiler(Line)};
    Words &Flags = Compile.Line;
    append_range(Flags, preprocessorFlags());
    append_range(Flags, Line.select([&](const Argument &Each) {
      if (!Object.empty() &&
          is_contained({Role::Output, Role::Library, Role::Linker}, Each.Is))
        return false;
      return !isAboutDependencies(Each) &&
             !is_contained({Role::Input, Role::Language, Role::ForcedInclude,
                            Role::Precompiled},
                           Each.Is);
    }));
    if (Line.Checks)
      append_range(Flags, checkCompileFlags(Line));
    if (Done.ForClang)
      append_range(Flags, Object.empty() ? Line.select(isAboutDependencies)
                                         : dependencyFlags());
    if (!Object.empty())
      append_range(Flags, Words{"-c", "-o", Object});
    if (!Object.empty() && Done.ForClang)
      Flags.emplace_back("-Qunused-arguments");
    append_range(Flags, Words{"-x", StringRef(Input.Language).starts_with("c++")
                                        ? "c++"
                                        : "c"});
    Flags.push_back("-fdebug-prefix-map=" + includeDirectory() +
                    "/cobra=cobra");
    if (StringRef(Done.Files.Whole).contains("__TIMESTAMP__"))
      keepTimestamp(Flags);
    if (Done.ForClang && Input.Value != "-" &&
        none_of(Done.Files.Replacements, [](const auto &Each) {
          return StringRef(Each.first).contains(';');
        }))
      replaceFiles(Compile, Done.Files, !Object.empty());
    else
      pipeWhole(Compile, Done, !Object.empty());
    return Compile;
  }

private:
  std::string ownName(StringRef Extension) const {
    return withExtension(sys::path::filename(Input.Value), Extension);
  }

  /// What side files, like those for coverage, are named after in a link.
  std::string linkPrefix(bool ForClang) const {
    const Argument *Output = Line.last(Role::Output);
    StringRef Program = Output ? StringRef(Output->Value) : "a";
    if (!ForClang && Line.inputs().size() == 1 &&
        sys::path::filename(Program) == ownName(""))
      return Program.drop_back(ownName("").size()).str();
    return Program.str() + "-";
  }

  std::string keep(StringRef Text) { return Texts.emplace_back(Text).path(); }

  /// The rewritten text has a time of its own.
  void keepTimestamp(Words &Flags) const {
    if (sys::fs::file_status Original; !sys::fs::status(Input.Value, Original))
      append_range(Flags,
                   Words{"-Wno-builtin-macro-redefined",
                         formatv("-D__TIMESTAMP__=\"{0:%a %b %e %H:%M:%S %Y}\"",
                                 Original.getLastModificationTime())
                             .str()});
  }

  void replaceFiles(Command &Compile, const RewrittenFiles &Files,
                    bool ForLink) {
    auto ForFrontEnd = [&](const char *Flag, const std::string &Value) {
      append_range(Compile.Line,
                   Words{"-Xpreprocessor", Flag, "-Xpreprocessor", Value});
    };
    // A precompiled header was made from the original files, so it is not used.
    ForFrontEnd("-include", "cobra/abi.h");
    for (const std::string &Header : forcedHeaders(Line))
      ForFrontEnd("-include", Header);
    for (const auto &[File, Text] : Files.Replacements)
      ForFrontEnd("-remap-file", File + ";" + keep(Text));
    if (ForLink && Line.Compiler.empty() && !Line.has("-dumpdir"))
      append_range(Compile.Line, Words{"-dumpdir", linkPrefix(true)});
    Compile.Line.push_back(Input.Value);
  }

  /// GCC cannot be told to read one file in place of another.
  void pipeWhole(Command &Compile, const Translation &Done, bool ForLink) {
    Compile.Input = keep(Done.Files.Whole);
    Words &Flags = Compile.Line;
    if (Input.Value != "-") {
      if (!ForLink && Line.Last != Stage::Check && !Line.last(Role::Output))
        append_range(Flags, Words{"-o", output()});
      if (ForLink && !Done.ForClang && !Line.has("-dumpbase") &&
          !Line.has("-dumpdir"))
        append_range(Flags, Words{"-dumpdir", "", "-dumpbase",
                                  linkPrefix(false) + ownName("")});
      if (!StringRef(Input.Value).contains('='))
        Flags.push_back("-ffile-prefix-map=<stdin>=" + mapped(Input.Value));
    }
    // GCC takes the text for a header's, in which it minds more.
    if (!Done.ForClang && StringRef(Input.Language).starts_with("c++"))
      Flags.emplace_back("-Wno-subobject-linkage");
    if (StringRef(Done.Files.Whole).contains("__BASE_FILE__"))
      append_range(Flags,
                   Words{"-Wno-builtin-macro-redefined",
                         "-D__BASE_FILE__=" + quoteFileName(Input.Value)});
    unsetenv("DEPENDENCIES_OUTPUT"); // it has been written
    Flags.emplace_back("-");
  }

  /// A name as the user's own prefix maps would have it.
  std::string mapped(StringRef Name) const {
    for (const Argument &Each : reverse(Line.Arguments))
      if (StringRef Map = Each.Spelling.front();
          Map.consume_front("-ffile-prefix-map=") ||
          Map.consume_front("-fdebug-prefix-map="))
        if (auto [Old, New] = Map.rsplit('='); Name.starts_with(Old))
          return (New + Name.drop_front(Old.size())).str();
    return Name.str();
  }

  const CommandLine &Line;
  const Argument &Input;
  std::deque<MemoryFile> Texts;
};

/// The -x that is in force at an input, if another input follows.
const Argument *languageAt(const CommandLine &Line, size_t Index) {
  ArrayRef<Argument> All = Line.Arguments;
  if (none_of(All.drop_front(Index + 1),
              [](const Argument &Each) { return Each.Is == Role::Input; }))
    return nullptr;
  for (const Argument &Each : reverse(All.take_front(Index)))
    if (Each.Is == Role::Language)
      return &Each;
  return nullptr;
}

int emit(const CommandLine &Line) {
  std::vector<const Argument *> Inputs = Line.inputs();
  if (Inputs.size() != 1 || !Inputs.front()->isTranslatable())
    fail("--cobra-emit needs exactly one C or C++ source file");
  Translation Done = translate(Line, *Inputs.front(), {});
  if (Done.Outcome == Translation::Failed)
    return 1;
  auto Original = MemoryBuffer::getFile(makeRereadable(Inputs.front()->Value));
  if (Done.Outcome == Translation::Refused || !Original)
    fail("cannot preprocess '" + Inputs.front()->Value + "'");
  const Argument *Output = Line.last(Role::Output);
  if (Error Failure =
          writeToOutput(Output ? Output->Value : "-", [&](raw_ostream &Out) {
            Out << (Done.Outcome == Translation::Rewritten
                        ? Done.Files.Whole
                        : (*Original)->getBuffer());
            return Error::success();
          }))
    fail(toString(std::move(Failure)));
  return 0;
}

/// Has the real compiler say what is wrong with an input, without letting it
/// build a serial program.
int explain(const CommandLine &Line, const Argument &Input) {
  Command Check{realCompiler(Line)};
  append_range(Check.Line, preprocessorFlags());
  append_range(Check.Line, Line.select([](const Argument &Each) {
    return !isAboutDependencies(Each) && Each.Is > Role::Stage &&
           Each.Is != Role::Library && Each.Is != Role::Linker;
  }));
  append_range(Check.Line,
               Words{"-fsyntax-only", "-x", Input.Language, Input.Value});
  if (int Status = Child(Check).wait())
    return Status;
  fail("cannot look for directives in '" + Input.Value +
       "': preprocessing it fails with these flags");
}

} // namespace

int compileWithDirectives(const CommandLine &Line) {
  if (Line.Action == CommandLine::Emit)
    return emit(Line);
  std::vector<const Argument *> Inputs = Line.inputs();
  bool Links = Line.Last == Stage::Link;
  if (!Links && Line.Last != Stage::Check && Line.last(Role::Output) &&
      count_if(Inputs, [](const Argument *Each) {
        return !Each->Language.empty();
      }) > 1)
    fail("cannot specify -o when generating multiple output files");

  CommandLine Rest = Line;
  int Status = 0;
  bool AnyRewritten = false, ForClang = false;
  for (const Argument *Input : Inputs) {
    if (!Input->isTranslatable() || !mayHaveDirectives(Line, *Input))
      continue;
    Job One(Line, *Input);
    if (Line.last(Role::Output) &&
        sys::fs::equivalent(One.output(), Input->Value) &&
        sys::fs::is_regular_file(Input->Value))
      fail("input file '" + Input->Value + "' is the same as the output file");
    if (sys::fs::file_status Kind;
        !sys::fs::status(makeRereadable(Input->Value), Kind) &&
        Kind.type() == sys::fs::file_type::fifo_file)
      fail("'" + Input->Value +
           "' is a named pipe, and Cobra must read it more than once");
    Translation Done = translate(Line, *Input, One.dependencyFlags());
    if (Done.Outcome == Translation::NoDirectives)
      continue;

    size_t Index = static_cast<size_t>(Input - Line.Arguments.data());
    Argument &Remainder = Rest.Arguments[Index] = {Role::Other, {}};
    if (Done.Outcome != Translation::Rewritten) {
      Status = Done.Outcome == Translation::Refused ? explain(Line, *Input) : 1;
      if (!Links && Line.Last != Stage::Check &&
          sys::fs::is_regular_file(One.output()))
        consumeError(errorCodeToError(sys::fs::remove(One.output())));
      continue;
    }
    AnyRewritten = true;
    ForClang = Done.ForClang;
    std::string Object =
        Links ? temporaryPath(Twine(Index) + "-" +
                              sys::path::stem(Input->Value) + ".o")
              : "";
    if (!Links && Inputs.size() == 1)
      become(One.command(Done, Object));
    if (int Own = Child(One.command(Done, Object)).wait())
      Status = Own;
    if (Links)
      Remainder = {Role::Input, {"-x", "none", Object}, Object};
    if (const Argument *Chosen = languageAt(Line, Index); Links && Chosen)
      append_range(Remainder.Spelling, Chosen->Spelling);
  }

  if (Links ? Status != 0 : Rest.inputs().empty())
    return Status;
  if (!AnyRewritten && Status == 0)
    become({plainCommand(Line)});
  Rest.Given = Rest.select([](const Argument &) { return true; });
  if (Links && ForClang)
    Rest.Given.emplace_back("-Qunused-arguments");
  int Own = Child({plainCommand(Rest)}).wait();
  return Own ? Own : Status;
}

} // namespace cobra
