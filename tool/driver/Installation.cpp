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

Words runtimeFlags(const CommandLine &Line) {
  std::string Directory = underPrefix(COBRA_LIBDIR);
  Words ForLinker;
  for (const char *Name :
       {"__cxa_guard_acquire", "__cxa_guard_release", "__cxa_guard_abort",
        "longjmp", "_longjmp", "siglongjmp", "__longjmp_chk", "quick_exit",
        "pthread_exit", "thrd_exit"})
    ForLinker.push_back(std::string("--wrap=") + Name);
  ForLinker.push_back(Directory + "/libcobra_guard.a");
  if (Line.IsCXX) // a static C++ library comes later, and calls them too
    ForLinker.insert(ForLinker.begin(),
                     "--undefined=__wrap___cxa_guard_acquire");
  if (Line.has("-static") || Line.has("--static") || Line.has("-static-pie")) {
    ForLinker.insert(ForLinker.begin(), "--undefined=__wrap_siglongjmp");
    ForLinker.push_back(Directory + "/libcobra.a"); // which calls that
  } else {
    append_range(ForLinker, Words{"--push-state", "--as-needed", "-Bdynamic",
                                  Directory + "/libcobra.so", "--pop-state"});
    if (!StringRef(Directory).starts_with("/usr/lib"))
      append_range(ForLinker, Words{"-rpath", Directory});
  }
  Words Flags;
  for (const std::string &Each : ForLinker)
    append_range(Flags, Words{"-Xlinker", Each});
  return Flags;
}

void markNested() { setenv(NestedVariable, "1", /*overwrite=*/1); }
bool isNested() { return getenv(NestedVariable) != nullptr; }

} // namespace cobra
