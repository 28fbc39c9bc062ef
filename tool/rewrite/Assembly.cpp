// Applies the edits to their files, and puts those together for the compiler.
#include "rewrite/DirectiveLines.h"
#include "rewrite/Lowering.h"

#include "clang/Lex/Preprocessor.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

#include <set>

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

using FileEdits = std::map<FileID, std::vector<ByteEdit>>;

constexpr StringRef ByteOrderMark = "\xEF\xBB\xBF";
/// Stands for an inclusion that is still to be filled in.
constexpr StringRef Placeholder = "cobra_inclusion";

std::string applyEdits(StringRef Original, std::vector<ByteEdit> Edits) {
  llvm::stable_sort(Edits, [](const ByteEdit &A, const ByteEdit &B) {
    return A.Begin < B.Begin;
  });
  std::string Text;
  unsigned Done =
      Original.starts_with(ByteOrderMark) ? ByteOrderMark.size() : 0;
  for (const ByteEdit &Each : Edits) {
    if (Each.Begin < Done)
      continue;
    Text += Original.slice(Done, Each.Begin);
    Text += Each.Text;
    Done = Each.End;
  }
  return Text + Original.substr(Done).str();
}

class Assembler {
public:
  Assembler(const Preprocessor &PP, const SourceRecord &Record, FileEdits Edits)
      : PP(PP), SM(PP.getSourceManager()), Record(Record),
        Edits(std::move(Edits)) {}

  /// A file that is included twice may need two texts, which it then chooses
  /// between by counting.
  std::vector<std::pair<std::string, std::string>>
  replacements(StringRef Trailer) {
    FileID Main = SM.getMainFileID();
    std::vector<std::pair<std::string, std::string>> Result = {
        {nameOf(Main).str(), textOf(Main) + Trailer.str()}};
    llvm::MapVector<const void *, SmallVector<FileID, 1>> Entries;
    for (const Inclusion &Each : Record.Inclusions)
      if (Each.Entered.isValid())
        Entries[Each.File].push_back(Each.Entered);
    for (const auto &[File, Times] : Entries) {
      if (llvm::none_of(Times,
                        [&](FileID Each) { return Edits.contains(Each); }))
        continue;
      std::string Text;
      for (auto [Index, Each] : llvm::enumerate(Times))
        Text +=
            formatv("#{0} !defined(_COBRA_SEEN_{1}_{2})\n#define "
                    "_COBRA_SEEN_{1}_{2}\n#line 1\n{3}\n\n",
                    Index ? "elif" : "if", Result.size(), Index, textOf(Each));
      Result.emplace_back(nameOf(Times.front()).str(),
                          Times.size() == 1 ? textOf(Times.front())
                                            : Text + "#endif\n");
    }
    return Result;
  }

  std::string whole() {
    markInlined();
    std::string Text = "#include <cobra/abi.h>\n";
    for (const Inclusion &Each : Record.Inclusions)
      if (isForced(Each) && Each.Entered.isValid())
        Text += Inlined.contains(Each.Entered)
                    ? inlined(Each.Entered)
                    : "#include \"" + Each.Resolved + "\"\n";
    return Text + inlined(SM.getMainFileID());
  }

private:
  StringRef nameOf(FileID File) const {
    return SM.getNonBuiltinFilenameForID(File).value_or(
        SM.getBufferName(SM.getLocForStartOfFile(File)));
  }

  std::string textOf(FileID File) const {
    auto Found = Edits.find(File);
    return applyEdits(SM.getBufferData(File), Found == Edits.end()
                                                  ? std::vector<ByteEdit>()
                                                  : Found->second);
  }

  /// By -include, and not by -imacros.
  bool isForced(const Inclusion &Each) const {
    return SM.getFileID(Each.Hash) == PP.getPredefinesFileID() &&
           StringRef(SM.getCharacterData(Each.Hash), 8) == "#include";
  }

  bool saysPragmaOnce(FileID File) const {
    return llvm::any_of(
        findDirectiveLines(SM.getBufferData(File), PP.getLangOpts()),
        [](const DirectiveLine &Line) {
          return Line.Name == "pragma" && Line.Argument == "once";
        });
  }

  /// A file goes inline if it is edited, includes one that is inline, or would
  /// include once more one that says `#pragma once`.
  void markInlined() {
    Inlined.insert(SM.getMainFileID());
    for (const auto &Entry : Edits)
      Inlined.insert(Entry.first);
    llvm::DenseSet<const Inclusion *> Done;
    for (bool Changed = true; std::exchange(Changed, false);)
      for (auto [Index, Each] : llvm::enumerate(Record.Inclusions)) {
        bool Enters = Inlined.contains(Each.Entered);
        if ((!Enters &&
             !(Each.Entered.isInvalid() && Once.contains(Each.File))) ||
            !Done.insert(&Each).second)
          continue;
        if (Enters && saysPragmaOnce(Each.Entered))
          Once.insert(Each.File);
        Changed = true;
        if (SM.getFileID(Each.Hash) != PP.getPredefinesFileID())
          replaceInclusion(
              Each,
              Enters ? formatv("#{0} {1}", Placeholder, Index).str() : "");
      }
    for (const Inclusion &Each : Record.Inclusions)
      if (Each.Name.getBegin().isMacroID() && !Each.Angled &&
          !Done.contains(&Each) && Inlined.contains(SM.getFileID(Each.Hash)))
        replaceInclusion(Each, "#include \"" + Each.Spelled + "\"");
  }

  void replaceInclusion(const Inclusion &Each, std::string Text) {
    auto [File, Offset] = SM.getDecomposedLoc(Each.Hash);
    StringRef Buffer = SM.getBufferData(File);
    DirectiveLine Line =
        findDirectiveLines(Buffer, PP.getLangOpts(), Offset, Offset + 2)
            .front();
    Text.append(Buffer.slice(Line.Begin, Line.End).count('\n'), '\n');
    Inlined.insert(File);
    Edits[File].push_back({Line.Begin, Line.End, std::move(Text)});
  }

  /// The text is read from the working directory, not from beside its file.
  std::string relocate(StringRef Spelled, FileID File) const {
    StringRef Name = nameOf(File);
    StringRef Directory =
        Name.drop_back(llvm::sys::path::filename(Name).size());
    if (Directory.empty() || llvm::sys::path::is_absolute(Spelled))
      return Spelled.str();
    if (std::string UntilJoin = (Directory + Spelled).str();
        llvm::sys::fs::is_regular_file(UntilJoin))
      return UntilJoin;
    if (llvm::sys::fs::exists(Spelled))
      for (const Inclusion &Each : Record.Inclusions)
        if (Each.Spelled == Spelled && SM.getFileID(Each.Hash) == File)
          return Each.Resolved;
    return Spelled.str();
  }

  std::string relocateAll(StringRef Line, FileID File) const {
    std::string Text;
    bool Quoted = false;
    for (StringRef Part : llvm::split(Line, '"'))
      Text += std::exchange(Quoted, !Quoted)
                  ? "\"" + relocate(Part, File) + "\""
                  : Part.str();
    return Text;
  }

  std::string marker(SourceLocation Loc, unsigned Skip) const {
    PresumedLoc Place = SM.getPresumedLoc(Loc);
    return formatv("#line {0} {1}\n", Place.getLine() + Skip,
                   quoteFileName(Place.getFilename()));
  }

  std::string adapt(const DirectiveLine &Line, StringRef Written, FileID File) {
    if (Line.Name == Placeholder) {
      const Inclusion &Each = Record.Inclusions[std::stoul(Line.Argument)];
      return "\n" + inlined(Each.Entered) + marker(Each.Hash, 0);
    }
    if (Line.Name == "pragma" && File != SM.getMainFileID() &&
        (Line.Argument == "once" || Written.ends_with("system_header")))
      return "";
    if (Line.Name == "include_next")
      for (const Inclusion &Each : Record.Inclusions)
        if (SM.getFileID(Each.Hash) == File && Written.contains(Each.Spelled))
          return "#include \"" + Each.Resolved + "\"";
    bool NamesFiles =
        Line.Name == "include" || Written.contains("__has_include");
    return NamesFiles && Written.count('"') % 2 == 0
               ? relocateAll(Written, File)
               : Written.str();
  }

  std::string inlined(FileID File) {
    std::string Text = textOf(File);
    std::vector<ByteEdit> Changes;
    for (const DirectiveLine &Line : findDirectiveLines(Text, PP.getLangOpts()))
      Changes.push_back(
          {Line.Begin, Line.End,
           adapt(Line, StringRef(Text).slice(Line.Begin, Line.End), File)});
    return "#line 1 " + quoteFileName(nameOf(File)) + "\n" +
           applyEdits(Text, std::move(Changes)) + "\n\n";
  }

  const Preprocessor &PP;
  const SourceManager &SM;
  const SourceRecord &Record;
  FileEdits Edits;
  std::set<FileID> Inlined;
  llvm::DenseSet<const void *> Once;
};

} // namespace

RewrittenFiles assemble(const Preprocessor &PP, const SourceRecord &Record,
                        FileEdits Edits, bool UsesExceptions) {
  std::string Trailer =
      UsesExceptions ? "\n\n#include <cobra/abi_exceptions.h>\n" : "";
  Assembler Files(PP, Record, std::move(Edits));
  RewrittenFiles Result{Files.replacements(Trailer), ""};
  Result.Whole = Files.whole() + Trailer;
  return Result;
}

} // namespace cobra
