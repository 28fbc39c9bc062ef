// What --cobra-check adds to the real compiler's command line.
#include "driver/CheckFlags.h"

#include "driver/Installation.h"
#include "driver/Process.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/BinaryFormat/Magic.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace cobra {
namespace {

/// A report needs the lines of inlined calls, in a form that libbacktrace
/// reads, and a chain of frames from a function of a system header to its
/// caller.
constexpr StringRef ForLines[] = {"-gdwarf-4", "-gno-split-dwarf",
                                  "-fno-omit-frame-pointer",
                                  "-fno-optimize-sibling-calls"};

/// GCC instruments code halfway through optimizing it. So it gets one level,
/// whatever the user's, without the passes that drop an access, move it to
/// another line, or make one that the source does not.
constexpr StringRef ForGCC[] = {"-O1",
                                "-finline-functions",
                                "-finline-small-functions",
                                "-fno-ipa-modref",
                                "-fno-ipa-pure-const",
                                "-fno-ipa-reference-addressable",
                                "-fno-tree-dse",
                                "-fno-tree-loop-im",
                                "-fno-tree-sink",
                                "-fno-tree-cselim",
                                "-fno-ssa-phiopt",
                                "-fno-tree-loop-vectorize",
                                "-fno-lto",
                                "--param=builtin-string-cmp-inline-length=0",
                                "-U__SANITIZE_THREAD__"};

/// The major version if the real compiler is Clang.
std::optional<unsigned> askClangVersion(const CommandLine &Line) {
  if (Line.Compiler.empty())
    return LLVM_VERSION_MAJOR;
  MemoryFile Question("__clang_major__\n"), Answer;
  Command Ask{Line.Compiler, Question.path()};
  append_range(Ask.Line,
               Words{"-E", "-P", "-x", "c", "-o", Answer.path(), "-"});
  if (int Status = Child(Ask).wait())
    fail("cannot tell whether the real compiler is Clang or GCC", Status);
  if (unsigned Major; to_integer(StringRef(Answer.read()).trim(), Major))
    return Major;
  return {};
}

Words flagsForClang(unsigned Major) {
  if (Major != LLVM_VERSION_MAJOR)
    fail("--cobra-check needs GCC or Clang " + Twine(LLVM_VERSION_MAJOR) +
         ", and the real compiler is Clang " + Twine(Major));
  return {"-fpass-plugin=" + libraryDirectory() + "/cobra/check-plugin.so"};
}

Words flagsForGCC(const CommandLine &Line) {
  Words Flags(std::begin(ForGCC), std::end(ForGCC));
  if (Line.has("-Ofast"))
    Flags.emplace_back("-ffast-math");
  append_range(Flags,
               Words{"-specs=" + libraryDirectory() + "/cobra/check.specs",
                     "-include",
                     includeDirectory() + "/cobra/check/gcc_builtins.h"});
  return Flags;
}

/// UBSan's checks have no use for the shadow memory or malloc of their own.
bool conflictsWithCheck(StringRef Flag) {
  return Flag.consume_front("-fsanitize=") &&
         any_of(split(Flag, ','), [](StringRef Each) {
           return Each.contains("address") || Each.contains("memory") ||
                  is_contained({"thread", "leak", "dataflow", "scudo"}, Each);
         });
}

bool isUncheckedObject(StringRef Path) {
  auto Content = MemoryBuffer::getFile(Path, /*IsText=*/false,
                                       /*RequiresNullTerminator=*/false);
  if (!Content)
    return false;
  StringRef Bytes = (*Content)->getBuffer();
  file_magic Kind = identify_magic(Bytes);
  return (Kind == file_magic::elf_relocatable ||
          (Kind == file_magic::archive && !Bytes.starts_with("!<thin>"))) &&
         !Bytes.contains("__tsan_init");
}

} // namespace

void vetCheckedCommand(const CommandLine &Line) {
  if (!sys::fs::exists(libraryDirectory() + "/cobra/check.link"))
    fail(
        "this Cobra was built without --cobra-check, which needs libbacktrace");
  for (const Argument &Each : Line.Arguments)
    if (conflictsWithCheck(Each.Spelling.front()))
      fail("--cobra-check cannot be combined with '" + Each.Spelling.front() +
           "'");
  if (Line.Last != Stage::Link)
    return;
  if (Line.linksStatically())
    fail("--cobra-check cannot be combined with a static link: it replaces "
         "malloc through the dynamic linker");
  for (const Argument *Each : Line.inputs())
    if (Each->Language.empty() && isUncheckedObject(Each->Value))
      WithColor::warning() << "'" << Each->Value
                           << "' was compiled without --cobra-check, so its "
                              "accesses are not checked\n";
}

Words checkCompileFlags(const CommandLine &Line) {
  std::optional<unsigned> Clang = askClangVersion(Line);
  Words Flags = Clang ? flagsForClang(*Clang) : flagsForGCC(Line);
  Flags.insert(Flags.end(), std::begin(ForLines), std::end(ForLines));
  // Naming the format turns all debug information on. Lines are enough, and
  // take less time to write and to read.
  if (none_of(Line.Arguments, [](const Argument &Each) {
        StringRef Flag = Each.Spelling.front();
        return Flag.starts_with("-g") && Flag != "-g0";
      }))
    Flags.emplace_back("-g1");
  append_range(Flags, Words{"-D_COBRA_CHECK", "-isystem",
                            includeDirectory() + "/cobra/check"});
  return Flags;
}

Words checkLinkFlags() {
  std::string Directory = libraryDirectory();
  Words Flags = forLinker({"--push-state", "--no-as-needed", "-Bdynamic",
                           Directory + "/libcobra_check.so", "--pop-state"});
  Flags.push_back("@" + Directory + "/cobra/check.link");
  return Flags;
}

} // namespace cobra
