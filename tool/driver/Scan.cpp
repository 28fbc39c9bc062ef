// Quick looks at files. They work on bytes: starting a preprocessor would cost
// more than the tenth of a compilation that Cobra may add.
#include "driver/Scan.h"

#include "driver/Process.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"

#include <cstring>
#include <set>

using namespace llvm;

namespace cobra {
namespace {

size_t findText(StringRef Text, StringRef Wanted, size_t From = 0) {
  const void *Found = memmem(Text.data() + From, Text.size() - From,
                             Wanted.data(), Wanted.size());
  return Found ? static_cast<size_t>(static_cast<const char *>(Found) -
                                     Text.data())
               : StringRef::npos;
}

/// Whether a word stands on its own, and not in a path or a name.
bool hasWord(StringRef Text, StringRef Word) {
  for (size_t At = findText(Text, Word); At != StringRef::npos;
       At = findText(Text, Word, At + 1)) {
    char Before = At ? Text[At - 1] : ' ';
    StringRef After = Text.substr(At + Word.size());
    bool Continues =
        !After.empty() &&
        (isAlnum(After[0]) || StringRef("_.:-").contains(After[0]) ||
         (After[0] == '/' && !After.starts_with("/*")));
    if (!isAlnum(Before) && Before != '_' && !Continues)
      return true;
  }
  return false;
}

bool namesPragma(StringRef Text) {
  constexpr StringRef Word = "cobra";
  for (size_t Split = 1; Split < Word.size(); ++Split) // by a line splice
    if (findText(Text, " " + Word.take_front(Split).str() + "\\") !=
        StringRef::npos)
      return true;
  // Of two tokens that are pasted to make the word, one is among the others.
  return any_of(std::array<StringRef, 5>{Word, "cob", "cobr", "bra", "obra"},
                [&](StringRef Each) { return hasWord(Text, Each); });
}

bool namesRuntime(StringRef Text) {
  return findText(Text, "cobra") != StringRef::npos;
}

using TextTest = bool (*)(StringRef);

std::unique_ptr<MemoryBuffer> readFile(const Twine &Path) {
  auto Content = MemoryBuffer::getFile(Path, /*IsText=*/false,
                                       /*RequiresNullTerminator=*/false);
  return Content ? std::move(*Content) : nullptr;
}

/// A wrapper like mpicc, or a compiler from elsewhere, has search paths that
/// only it knows.
bool hasUsualPaths(const CommandLine &Line) {
  if (Line.last(Role::Toolchain))
    return false;
  if (Line.Compiler.empty())
    return true;
  auto Program = sys::findProgramByName(Line.Compiler.front());
  SmallString<128> Real;
  if (Line.Compiler.size() > 1 || !Program ||
      sys::fs::real_path(*Program, Real))
    return false;
  StringRef Name = sys::path::filename(Real);
  return (Real.starts_with("/usr/bin/") ||
          Real.starts_with("/usr/lib/llvm-")) &&
         (Name.contains("gcc") || Name.contains("g++") ||
          Name.starts_with("clang"));
}

Words pathsIn(const char *Variable) {
  Words Paths;
  if (const char *Value = getenv(Variable))
    for (StringRef Each : split(Value, ':'))
      Paths.push_back(Each.empty() ? "." : Each.str());
  return Paths;
}

class HeaderScan {
public:
  HeaderScan(const CommandLine &Line, TextTest Wanted) : Wanted(Wanted) {
    for (const Argument &Each : Line.Arguments)
      if (Each.Is == Role::SearchPath)
        Directories.push_back(Each.Value);
    for (const char *Variable :
         {"CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"})
      append_range(Directories, pathsIn(Variable));
    // The compiler's own directories hold the language's headers, and no
    // others.
    append_range(Directories,
                 Words{"/usr/local/include", "/usr/include/" COBRA_MULTIARCH,
                       "/usr/include"});
  }

  bool findsInFile(StringRef Path) {
    return findsInFile(Path, sys::path::parent_path(Path));
  }

  bool findsInFile(StringRef Path, StringRef Directory) {
    sys::fs::file_status Status;
    if (sys::fs::status(Path, Status) || sys::fs::is_directory(Status))
      return false;
    if (!sys::fs::is_regular_file(Status))
      return Status.type() == sys::fs::file_type::fifo_file;
    std::unique_ptr<MemoryBuffer> Content =
        Seen.insert(Status.getUniqueID()).second ? readFile(Path) : nullptr;
    if (!Content)
      return false;
    StringRef Text = Content->getBuffer();
    if (Text.starts_with("\xFF\xFE") || Text.starts_with("\xFE\xFF") ||
        Text.take_front(4).contains('\0'))
      return true; // UTF-16, which deserves a message
    return Wanted(Text) || followIncludes(Text, Directory);
  }

  /// Every file of that name on the path counts, for the sake of #include_next.
  bool findsInHeader(StringRef Name, std::optional<StringRef> UntilJoin) {
    if (sys::path::is_absolute(Name))
      return findsInFile(Name);
    if (UntilJoin &&
        findsInFile(UntilJoin->empty() ? Name.str()
                                       : (*UntilJoin + "/" + Name).str()))
      return true;
    return Searched.insert(Name).second &&
           any_of(Directories, [&](const std::string &Directory) {
             return findsInFile(Directory + "/" + Name.str());
           });
  }

private:
  bool followIncludes(StringRef Text, StringRef Directory) {
    for (StringRef Keyword : {"include", "import"})
      for (size_t At = findText(Text, Keyword); At != StringRef::npos;
           At = findText(Text, Keyword, At + 1)) {
        StringRef Before = Text.take_front(At).rtrim(" \t");
        StringRef After = Text.drop_front(At + Keyword.size());
        // A comment or a line splice may stand between the two.
        if (!Before.consume_back("#") && !Before.consume_back("%:") &&
            !Before.ends_with("*/") && !Before.rtrim("\r\n").ends_with("\\"))
          continue;
        After.consume_front("_next");
        After = After.ltrim(" \t");
        bool Quoted = After.consume_front("\"");
        if (Quoted || After.consume_front("<")) {
          StringRef Name = After.take_until([&](char Byte) {
            return Byte == (Quoted ? '"' : '>') || Byte == '\n';
          });
          if (findsInHeader(Name,
                            Quoted ? std::optional(Directory) : std::nullopt))
            return true;
        } else if (Before = Before.rtrim(" \t");
                   Before.empty() || Before.ends_with("*/") ||
                   StringRef("\n\r\xBF").contains(Before.back())) {
          return true; // a macro names the file
        }
      }
    return false;
  }

  TextTest Wanted;
  Words Directories;
  StringSet<> Searched;
  std::set<sys::fs::UniqueID> Seen;
};

bool sourceMayHave(const CommandLine &Line, const Argument &Input,
                   TextTest Wanted) {
  std::string Path = makeRereadable(Input.Value);
  HeaderScan Scan(Line, Wanted);
  for (const Argument &Each : Line.Arguments) {
    if (Each.Is == Role::Definition && Wanted(Each.Spelling.back()))
      return true;
    if ((Each.Is == Role::ForcedInclude || Each.Is == Role::MacroInclude) &&
        Scan.findsInHeader(Each.Value, ""))
      return true;
  }
  return Scan.findsInFile(Path, sys::path::parent_path(Input.Value));
}

bool refersToRuntime(const Twine &Path) {
  std::unique_ptr<MemoryBuffer> Content = readFile(Path);
  if (!Content)
    return false;
  StringRef Bytes = Content->getBuffer();
  // A thin archive or a linker script names other files.
  return findText(Bytes, "cobra_") != StringRef::npos ||
         Bytes.starts_with("!<thin>") ||
         (!Bytes.take_front(4096).contains('\0') &&
          (Bytes.contains("INPUT") || Bytes.contains("GROUP")));
}

bool libraryRefersToRuntime(StringRef Name, ArrayRef<std::string> Directories,
                            bool Static) {
  bool Exact = Name.consume_front(":");
  for (const std::string &Directory : Directories) {
    std::string Stem = Directory + (Exact ? "/" : "/lib") + Name.str();
    // A shared library of the system's brings the runtime along by itself.
    if (!Static && StringRef(Directory).starts_with("/usr/lib") &&
        sys::fs::exists(Stem + ".so"))
      return false;
    for (StringRef Extension : {"", ".so", ".a"})
      if (Exact == Extension.empty() && refersToRuntime(Stem + Extension))
        return true;
  }
  return false;
}

} // namespace

bool mayHaveDirectives(const CommandLine &Line, const Argument &Input) {
  return sourceMayHave(Line, Input, namesPragma) || !hasUsualPaths(Line) ||
         (Line.last(Role::Precompiled) && !Line.last(Role::ForcedInclude));
}

bool mayNeedRuntime(const CommandLine &Line) {
  Words Libraries, Directories;
  for (const Argument &Each : Line.Arguments) {
    if (Each.Is == Role::Input && !Each.Language.empty()) {
      if (sourceMayHave(Line, Each, namesRuntime))
        return true;
    } else if (Each.Is == Role::Input && refersToRuntime(Each.Value)) {
      return true;
    } else if (Each.Is == Role::Library || Each.Is == Role::LibraryPath) {
      (Each.Is == Role::Library ? Libraries : Directories)
          .push_back(Each.Value);
    } else if (Each.Is == Role::Linker) {
      for (StringRef Word : split(Each.Spelling.back(), ','))
        if (Word.consume_front("-l"))
          Libraries.push_back(Word.str());
        else if (Word.consume_front("-L"))
          Directories.push_back(Word.str());
        else if (Word.starts_with("@") || refersToRuntime(Word))
          return true;
    }
  }
  append_range(Directories, pathsIn("LIBRARY_PATH"));
  append_range(Directories, Words{"/usr/lib/" COBRA_MULTIARCH, "/usr/lib",
                                  "/usr/local/lib"});
  return any_of(Libraries, [&](const std::string &Name) {
    return libraryRefersToRuntime(Name, Directories, Line.has("-static"));
  });
}

} // namespace cobra
