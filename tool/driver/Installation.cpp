// Where Cobra's own parts are, and what they add to a command line.
#include "driver/Installation.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace cobra {
namespace {

constexpr const char *NestedVariable = "COBRA_INSIDE_DRIVER";

std::string underPrefix(StringRef Relative) {
  std::string Program = sys::fs::getMainExecutable(nullptr, nullptr);
  StringRef Directory = sys::path::parent_path(Program);
  if (!Directory.consume_back(COBRA_LIBEXECDIR))
    Directory.consume_back(COBRA_BINDIR);
  return (Directory + Relative).str();
}

} // namespace

std::string includeDirectory() { return underPrefix(COBRA_INCLUDEDIR); }
std::string libraryDirectory() { return underPrefix(COBRA_LIBDIR); }
std::string translatorPath() {
  return underPrefix(COBRA_LIBEXECDIR "/cobra-translate");
}
StringRef version() { return COBRA_VERSION; }

std::string ownClang(bool IsCXX) {
  return IsCXX ? COBRA_CLANG "++" : COBRA_CLANG;
}

Words realCompiler(const CommandLine &Line) {
  return Line.Compiler.empty() ? Words{ownClang(Line.IsCXX)} : Line.Compiler;
}

// -idirafter cannot hide a system header, even if the prefix is /usr.
Words preprocessorFlags() {
  return {"-D_COBRA=202612", "-idirafter", includeDirectory()};
}

Words forLinker(const Words &Options) {
  Words Flags;
  for (const std::string &Each : Options)
    append_range(Flags, Words{"-Xlinker", Each});
  return Flags;
}

Words runtimeFlags(const CommandLine &Line) {
  std::string Directory = libraryDirectory();
  Words ForLinker;
  for (const char *Name :
       {"__cxa_guard_acquire", "__cxa_guard_release", "__cxa_guard_abort",
        "longjmp", "_longjmp", "siglongjmp", "__longjmp_chk", "quick_exit",
        "pthread_exit", "thrd_exit"})
    ForLinker.push_back(std::string("--wrap=") + Name);
  ForLinker.push_back(Directory + (Line.Checks ? "/libcobra_check_linked.a"
                                               : "/libcobra_guard.a"));
  if (Line.IsCXX) // a static C++ library comes later, and calls them too
    ForLinker.insert(ForLinker.begin(),
                     "--undefined=__wrap___cxa_guard_acquire");
  if (Line.Checks) // and a static unwinder calls this
    ForLinker.insert(ForLinker.begin(), "--undefined=__wrap_pthread_once");
  if (Line.linksStatically()) {
    ForLinker.insert(ForLinker.begin(), "--undefined=__wrap_siglongjmp");
    ForLinker.push_back(Directory + "/libcobra.a"); // which calls that
  } else {
    append_range(ForLinker, Words{"--push-state", "--as-needed", "-Bdynamic",
                                  Directory + "/libcobra.so", "--pop-state"});
    if (!StringRef(Directory).starts_with("/usr/lib"))
      append_range(ForLinker, Words{"-rpath", Directory});
  }
  return forLinker(ForLinker);
}

void markNested() { setenv(NestedVariable, "1", /*overwrite=*/1); }
bool isNested() { return getenv(NestedVariable) != nullptr; }

} // namespace cobra
