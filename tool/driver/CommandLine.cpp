// A compiler's command line, taken apart with the option table of Clang's
// driver.
#include "driver/CommandLine.h"

#include "driver/OptionTable.h"
#include "lint/Rules.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/StringSaver.h"

using namespace llvm;

namespace cobra {
namespace {

using namespace options;

/// The first entry that matches an option, or a group that it is in, counts.
constexpr std::pair<ID, Role> Roles[] = {
    {OPT_INPUT, Role::Input},
    {OPT_x, Role::Language},
    {OPT_o, Role::Output},
    {OPT_M, Role::Stage},
    {OPT_MM, Role::Stage},
    {OPT_fsyntax_only, Role::Stage},
    {OPT__HASH_HASH_HASH, Role::Stage},
    {OPT_emit_ast, Role::Stage},
    {OPT__analyze, Role::Stage},
    {OPT_Action_Group, Role::Stage},
    {OPT_MD, Role::Dependencies},
    {OPT_MMD, Role::Dependencies},
    {OPT_MF, Role::DependencyFile},
    {OPT_MQ, Role::DependencyTarget},
    {OPT_MT, Role::DependencyTarget},
    {OPT_M_Group, Role::DependencyDetail},
    {OPT_I, Role::SearchPath},
    {OPT_idirafter, Role::SearchPath},
    {OPT_iquote, Role::SearchPath},
    {OPT_isystem, Role::SearchPath},
    {OPT_D, Role::Definition},
    {OPT_include, Role::ForcedInclude},
    {OPT_imacros, Role::MacroInclude},
    {OPT_include_pch, Role::Precompiled},
    {OPT_l, Role::Library},
    {OPT_L, Role::LibraryPath},
    {OPT_Wl_COMMA, Role::Linker},
    {OPT_Xlinker, Role::Linker},
    {OPT__sysroot_EQ, Role::Toolchain},
    {OPT_B, Role::Toolchain},
    {OPT_config, Role::Toolchain},
    {OPT_cxx_isystem, Role::Toolchain},
    {OPT_iprefix, Role::Toolchain},
    {OPT_isysroot, Role::Toolchain},
    {OPT_isystem_after, Role::Toolchain},
    {OPT_iwithprefix, Role::Toolchain},
    {OPT_iwithprefixbefore, Role::Toolchain},
    {OPT_specs_EQ, Role::Toolchain},
    {OPT_target, Role::Toolchain},
    {OPT_Xpreprocessor, Role::Toolchain},
    {OPT_m_Group, Role::Machine},
    {OPT__serialize_diags, Role::NotForParsing},
    {OPT_fexec_charset_EQ, Role::NotForParsing},
    {OPT_finput_charset_EQ, Role::NotForParsing},
    {OPT_fopenmp, Role::NotForParsing},
    {OPT_fopenmp_EQ, Role::NotForParsing},
    {OPT_fopenmp_simd, Role::NotForParsing},
    {OPT_fplugin_EQ, Role::NotForParsing},
    {OPT_ftime_report, Role::NotForParsing},
    {OPT_g_Group, Role::NotForParsing},
    {OPT_H, Role::NotForParsing},
    {OPT_save_temps_EQ, Role::NotForParsing},
    {OPT_v, Role::NotForParsing},
    {OPT__version, Role::NotForParsing},
    {OPT_UNKNOWN, Role::NotForParsing},
};

/// GCC's options that take the next word, and that Clang reads another way.
constexpr StringRef SeparateInGCC[] = {"-aux-info", "-dumpbase",
                                       "-dumpbase-ext", "-wrapper"};

std::string languageOf(StringRef File, bool IsCXX) {
  constexpr struct {
    StringRef Extensions, InC, InCXX;
  } Languages[] = {
      {".c", "c", "c++"},
      {".cc .cp .cpp .cxx .c++ .C .CC .CPP .CXX .cppm", "c++", "c++"},
      {".i", "cpp-output", "c++-cpp-output"},
      {".ii", "c++-cpp-output", "c++-cpp-output"},
      {".h", "c-header", "c++-header"},
      {".hh .hpp .hxx .h++ .H .tcc", "c++-header", "c++-header"},
      {".s", "assembler", "assembler"},
      {".S .sx", "assembler-with-cpp", "assembler-with-cpp"}};
  for (const auto &Each : Languages)
    if (is_contained(split(Each.Extensions, ' '), sys::path::extension(File)))
      return (IsCXX ? Each.InCXX : Each.InC).str();
  return "";
}

/// Whether the first word is a compiler, as in `cobra-cc gcc -c x.c`.
bool isProgram(StringRef Word) {
  StringRef Name = sys::path::filename(Word);
  if (Word.empty() || Word.starts_with("-") || Word.starts_with("@") ||
      !languageOf(Word, false).empty() || Name.contains(".so") ||
      is_contained({".o", ".a", ".lo", ".obj", ".bc", ".ll"},
                   sys::path::extension(Word)))
    return false;
  if (file_magic Kind; Name != Word)
    return sys::fs::can_execute(Word) && !identify_magic(Word, Kind) &&
           Kind != file_magic::elf_relocatable;
  return !sys::fs::is_regular_file(Word) && sys::findProgramByName(Word);
}

bool drivesCXX(StringRef Program) {
  StringRef Name = sys::path::filename(Program);
  return Name.contains("++") || Name.contains("cxx") || Name.ends_with("CC");
}

Words splitCommand(StringRef Command) {
  if (sys::fs::exists(Command))
    return {Command.str()};
  BumpPtrAllocator Memory;
  StringSaver Saver(Memory);
  SmallVector<const char *> Parts;
  cl::TokenizeGNUCommandLine(Command, Saver, Parts);
  return {Parts.begin(), Parts.end()};
}

Stage stageOf(const opt::Option &Flag) {
  if (Flag.matches(OPT_E) || Flag.matches(OPT_M) || Flag.matches(OPT_MM) ||
      Flag.matches(OPT__HASH_HASH_HASH))
    return Stage::Preprocess;
  return Flag.matches(OPT_fsyntax_only) ? Stage::Check
         : Flag.matches(OPT_S)          ? Stage::Assembly
                                        : Stage::Object;
}

class Parser {
public:
  Parser(CommandLine &Result, ArrayRef<const char *> Args)
      : Result(Result), Args(Args), List(Args.begin(), Args.end()) {}

  Error run() {
    while (Next < Args.size()) {
      StringRef Word = Args[Next];
      if (Word.starts_with("--cobra-")) {
        if (Error Failure = addOwn(Args[Next++]))
          return Failure;
      } else if (Word == "--") {
        SawOwnOption = true;
        for (++Next; Next < Args.size();)
          addInput(Args[Next]);
      } else if (is_contained(SeparateInGCC, Word) && Next + 1 < Args.size()) {
        add(Role::NotForParsing, 2);
      } else if (WarningOptions::isOwnFlag(Word)) {
        add(Role::Lint, 1);
      } else if (!addThroughClang()) {
        addParsed();
      }
    }
    return Error::success();
  }

  bool SawOwnOption = false;

private:
  Argument &add(Role Is, size_t Count, StringRef Value = "") {
    ArrayRef<const char *> Spelling = Args.drop_front(Next).take_front(Count);
    Next += Count;
    SawOwnOption |= Is == Role::Lint;
    return Result.Arguments.emplace_back(
        Argument{Is, {Spelling.begin(), Spelling.end()}, Value.str()});
  }

  Error addOwn(StringRef Word) {
    SawOwnOption = true;
    if (Word.consume_front("--cobra-compiler=") && !Word.empty())
      Result.Compiler = splitCommand(Word);
    else if (Word == "--cobra-check")
      Result.Checks = true;
    else if (Word == "--cobra-emit")
      Result.Action = CommandLine::Emit;
    else if (Word == "--cobra-help")
      Result.Action = CommandLine::Help;
    else if (Word == "--cobra-version")
      Result.Action = CommandLine::Version;
    else
      return createStringError("unknown option '" + StringRef(Args[Next - 1]) +
                               "'; see --cobra-help");
    return Error::success();
  }

  /// CMake passes its precompiled header as `-Xclang -include -Xclang FILE`.
  bool addThroughClang() {
    ArrayRef<const char *> Rest = Args.drop_front(Next);
    if (Rest.size() < 4 || StringRef(Rest[0]) != "-Xclang" ||
        StringRef(Rest[2]) != "-Xclang")
      return false;
    StringRef Flag = Rest[1];
    if (Flag != "-include" && Flag != "-include-pch")
      return false;
    add(Flag == "-include" ? Role::ForcedInclude : Role::Precompiled, 4,
        Rest[3]);
    return true;
  }

  void addParsed() {
    unsigned End = Next;
    std::unique_ptr<opt::Arg> Parsed =
        *Args[Next]
            ? optionTable().ParseOneArg(List, End, opt::Visibility(ClangOption))
            : nullptr;
    if (!Parsed) { // its value is missing, as the compiler will say
      Result.Incomplete |= *Args[Next] != 0;
      add(Role::NotForParsing, 1);
      return;
    }
    const opt::Option &Flag = Parsed->getOption();
    StringRef Value = Parsed->getNumValues() ? Parsed->getValue() : "";
    const auto *Known =
        find_if(Roles, [&](auto Entry) { return Flag.matches(Entry.first); });
    Role Is = Known == std::end(Roles) ? Role::Other : Known->second;
    if (Flag.matches(OPT_Wp_COMMA))
      Is = Value.starts_with("-M") ? Role::DependencyDetail
           : (Value.starts_with("-D") || Value.starts_with("-U")) &&
                   Parsed->getNumValues() == 1
               ? Role::Definition
               : Role::Toolchain;
    if (Flag.matches(OPT_Xclang) && Value.starts_with_insensitive("-i"))
      Is = Role::Toolchain;
    if (StringRef(Args[Next]).starts_with("-fprofile-"))
      Is = Role::NotForParsing;
    if (Is == Role::Input)
      return addInput(Value);
    add(Is, End - Next, Value);
    if (StringRef Name = Flag.getName();
        Name.starts_with("print-") || Name == "dumpmachine" ||
        Name == "dumpversion" || Name == "version" || Name == "help")
      Result.Last = Stage::Preprocess; // the compiler only answers
    if (Is == Role::Stage)
      Result.Last = std::min(Result.Last, stageOf(Flag));
    else if (Is == Role::Language)
      Language = Value == "none" ? "" : Value;
  }

  void addInput(StringRef Name) {
    Argument &New = add(Role::Input, 1, Name);
    New.Language = !Language.empty() ? Language
                   : Name == "-"     ? "c"
                                     : languageOf(Name, Result.IsCXX);
    if (Name.size() > 1 && Name.starts_with("-")) // it followed `--`
      New.Spelling = {New.Value = "./" + New.Value};
  }

  CommandLine &Result;
  ArrayRef<const char *> Args;
  opt::InputArgList List;
  unsigned Next = 0;
  std::string Language;
};

} // namespace

bool isHeaderName(StringRef File) {
  return StringRef(languageOf(File, false)).ends_with("-header");
}

bool isSourceName(StringRef File) {
  return StringRef(languageOf(File, false)).starts_with("c");
}

bool Argument::isTranslatable() const {
  return Is == Role::Input &&
         is_contained({"c", "c++", "cpp-output", "c++-cpp-output"}, Language);
}

bool Argument::needsPreprocessing() const {
  return Is == Role::Input && is_contained({"c", "c++", "c-header",
                                            "c++-header", "assembler-with-cpp"},
                                           Language);
}

Expected<CommandLine> CommandLine::parse(ArrayRef<std::string> Args, bool IsCXX,
                                         StringRef Directory) {
  CommandLine Result;
  Result.IsCXX = IsCXX;
  for (; !Args.empty() && isProgram(Args.front()); Args = Args.drop_front()) {
    Result.IsCXX = drivesCXX(Args.front());
    if (!sys::path::filename(Args.front()).starts_with("cobra-c"))
      Result.Compiler.push_back(Args.front());
  }
  if (const char *Chosen = getenv(Result.IsCXX ? "COBRA_CXX" : "COBRA_CC");
      Chosen && Result.Compiler.empty())
    Result.Compiler = splitCommand(Chosen);

  BumpPtrAllocator Memory;
  SmallVector<const char *> Expanded;
  for (const std::string &Each : Args)
    Expanded.push_back(Each.c_str());
  cl::ExpansionContext Responses(Memory, cl::TokenizeGNUCommandLine);
  if (Error Failure =
          Responses.setCurrentDir(Directory).expandResponseFiles(Expanded))
    return Failure;
  Parser Reader(Result, Expanded);
  if (Error Failure = Reader.run())
    return Failure;
  if (std::vector<const Argument *> Inputs = Result.inputs();
      !Inputs.empty() && all_of(Inputs, [](const Argument *Each) {
        return StringRef(Each->Language).ends_with("-header");
      }))
    Result.Last = std::min(Result.Last, Stage::Object);
  Result.Given = Reader.SawOwnOption
                     ? Result.select([](const Argument &) { return true; })
                     : Args.vec();
  return Result;
}

const Argument *CommandLine::last(Role Wanted) const {
  for (const Argument &Each : reverse(Arguments))
    if (Each.Is == Wanted)
      return &Each;
  return nullptr;
}

bool CommandLine::usesOpenMP() const {
  return any_of(Arguments, [](const Argument &Each) {
    return Each.Spelling.front() == "-fopenmp" ||
           StringRef(Each.Spelling.front()).starts_with("-fopenmp=");
  });
}

bool CommandLine::linksStatically() const {
  return has("-static") || has("--static") || has("-static-pie");
}

bool CommandLine::has(StringRef Flag) const {
  return any_of(Arguments, [&](const Argument &Each) {
    return Each.Spelling.front() == Flag;
  });
}

Words CommandLine::select(function_ref<bool(const Argument &)> Keep) const {
  Words Result;
  for (const Argument &Each : Arguments)
    if (Each.Is != Role::Lint && Keep(Each))
      append_range(Result, Each.Spelling);
  return Result;
}

std::vector<const Argument *> CommandLine::inputs() const {
  std::vector<const Argument *> Result;
  for (const Argument &Each : Arguments)
    if (Each.Is == Role::Input)
      Result.push_back(&Each);
  return Result;
}

} // namespace cobra
