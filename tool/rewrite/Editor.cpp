// The one gate for edits.
#include "rewrite/Editor.h"

#include "rewrite/DirectiveLines.h"
#include "support/Errors.h"

#include "clang/AST/StmtCXX.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace clang;

namespace cobra {
namespace {

/// The statement that ends where this one does.
const Stmt *lastPart(const Stmt &S) {
  if (const auto *If = dyn_cast<IfStmt>(&S))
    return If->getElse() ? If->getElse() : If->getThen();
  if (isa<ForStmt, WhileStmt, CXXForRangeStmt, SwitchStmt, SwitchCase,
          LabelStmt, AttributedStmt>(S))
    return llvm::to_vector(S.children()).back();
  return nullptr;
}

const Stmt &lastInnermost(const Stmt &S) {
  const Stmt *Last = lastPart(S);
  return Last ? lastInnermost(*Last) : S;
}

} // namespace

/// Writes out one range of tokens.
class Renderer {
public:
  Renderer(const Editor &Source, TokenRange Range, bool InPlace)
      : Source(Source), SM(Source.SM), Range(Range),
        File(Source.groupOf(Range.First).File), Buffer(SM.getBufferData(File)),
        InStep(InPlace) {}

  std::string run() {
    if (Source.groupOf(Range.Last).File != File)
      rejectOtherFile(Range.Last);
    for (unsigned Index = Range.First; Index <= Range.Last;)
      Index = emit(Index) + 1;
    return std::move(Out);
  }

  /// Makes what follows in the file come out at its own line and column.
  std::string resume(unsigned Offset) {
    Out.clear();
    if (!InStep && Offset < Buffer.size())
      moveTo(Offset);
    return std::move(Out);
  }

private:
  const Editor::Edit *editAt(unsigned Index) const {
    auto Found = Source.Edits.find(Index);
    return Found == Source.Edits.end() ? nullptr : &Found->second;
  }

  void rejectOtherFile(unsigned Index) const {
    error(Source.PP.getDiagnostics(), Source.token(Index).getLocation(),
          "this code must be rewritten for a task, but is in another file than "
          "the code around it; move it out of the included file");
  }

  void moveTo(unsigned Offset) {
    SourceLocation Loc = SM.getComposedLoc(File, Offset);
    Out += Source.lineOf(Loc);
    if (Offset < Buffer.size() && Buffer[Offset] != '\n' &&
        Buffer[Offset] != '\r')
      Out.append(SM.getSpellingColumnNumber(Loc) - 1, ' ');
    InStep = true;
  }

  void copy(unsigned Begin, unsigned End) {
    if (!InStep)
      moveTo(Begin);
    Out += Buffer.slice(Begin, End);
  }

  void generate(StringRef Text) {
    if (Text.empty())
      return;
    Out += Text;
    Out += ' ';
    InStep = false;
  }

  /// By a directive in a gap, or in the files that it includes.
  bool isTestedAsMacro(StringRef Name, unsigned Begin, unsigned End) const {
    SmallVector<StringRef> Texts = {Buffer.slice(Begin, End)};
    for (const Inclusion &Each : Source.Record.Inclusions)
      if (Each.Entered.isValid() &&
          SM.isPointWithin(Each.Hash, SM.getComposedLoc(File, Begin),
                           SM.getComposedLoc(File, End)))
        Texts.push_back(SM.getBufferData(Each.Entered));
    llvm::Regex Word("[^_[:alnum:]]" + llvm::Regex::escape(Name) +
                     "([^_[:alnum:]]|$)");
    for (const std::string &Text :
         llvm::map_range(Texts, std::mem_fn(&StringRef::str)))
      for (const DirectiveLine &Line :
           findDirectiveLines(Text, Source.PP.getLangOpts()))
        if (Line.Argument == Name ||
            ((Line.opens() || Line.continues()) &&
             Word.match(StringRef(Text).slice(Line.Begin, Line.End))))
          return true;
    return false;
  }

  /// The variables in a file that the gap includes are renamed by macros, which
  /// is right if their names mean nothing else there.
  void copyGap(unsigned Begin, unsigned End) {
    std::map<std::string, std::string> Macros;
    for (unsigned Index : Included)
      if (std::string Name = Source.renamed(Source.token(Index).getLocation());
          !Name.empty())
        Macros[Source.PP.getSpelling(Source.token(Index))] = Name;
    for (const auto &[Old, New] : Macros) {
      if (isTestedAsMacro(Old, Begin, End))
        rejectOtherFile(Included.front());
      for (unsigned Index : Included) {
        const Token &Tok = Source.token(Index);
        std::string Text = Source.spell(Tok);
        bool IsQuoted =
            tok::isStringLiteral(Tok.getKind()) &&
            SM.isWrittenInScratchSpace(SM.getSpellingLoc(Tok.getLocation()));
        if (IsQuoted ? StringRef(Text).contains(Old) : Text == Old)
          rejectOtherFile(Index);
      }
      generate(
          llvm::formatv(
              "\n#pragma push_macro(\"{0}\")\n#undef {0}\n#define {0} {1}\n",
              Old, New)
              .str());
    }
    copy(Begin, End);
    for (const auto &Each : Macros)
      generate("\n#pragma pop_macro(\"" + Each.first + "\")\n");
    Included.clear();
  }

  /// Returns the last token that it has dealt with.
  unsigned emit(unsigned Index) {
    Editor::Group Group = Source.groupOf(Index);
    const Editor::Edit *Own = editAt(Index);
    if (Group.File != File) { // its #include is in a gap
      if (Own)
        rejectOtherFile(Index);
      Included.push_back(Index);
      return Index;
    }
    if (Index == Group.Tokens.First && GapBegin &&
        (InStep || Own || !Buffer.slice(*GapBegin, Group.Begin).trim().empty()))
      copyGap(*GapBegin, Group.Begin);

    unsigned Last = Index;
    if (Own)
      generate(Own->Before);
    if (Own && Own->ReplacedTo) {
      Last = *Own->ReplacedTo;
      generate(Own->Replacement);
      InStep = false;
    } else if (Index == Group.Tokens.First && Group.Tokens.Last <= Range.Last &&
               copyGroup(Group)) {
      Last = Group.Tokens.Last;
    } else {
      expand(Index);
    }
    if (const Editor::Edit *AtEnd = editAt(Last))
      generate(AtEnd->After);
    GapBegin = Source.groupOf(Last).End;
    return Last;
  }

  bool hasEditsInside(TokenRange Tokens) const {
    for (auto Each = Source.Edits.lower_bound(Tokens.First);
         Each != Source.Edits.end() && Each->first <= Tokens.Last; ++Each)
      if (Each->second.ReplacedTo ||
          (!Each->second.Before.empty() && Each->first != Tokens.First) ||
          (!Each->second.After.empty() && Each->first != Tokens.Last))
        return true;
    return false;
  }

  /// Renames a macro's arguments where they are written, if that changes
  /// nothing else: each is used in one sense only, and none is quoted or
  /// pasted.
  bool copyGroup(const Editor::Group &Group) {
    if (hasEditsInside(Group.Tokens) ||
        Source.Expanded.contains(Group.Tokens.First))
      return false;
    std::map<unsigned, std::pair<unsigned, std::string>> Arguments;
    bool Renames = false, Quotes = false, Ambiguous = false;
    for (const Token &Tok :
         ArrayRef(Source.Record.Tokens)
             .slice(Group.Tokens.First, Group.Tokens.size())) {
      std::string Name = Source.renamed(Tok.getLocation());
      SourceLocation Spelled = SM.getSpellingLoc(Tok.getLocation());
      auto [In, Offset] = SM.getDecomposedLoc(Spelled);
      Renames |= !Name.empty();
      if (In == File && Offset >= Group.Begin && Offset < Group.End)
        Ambiguous |= Arguments.try_emplace(Offset, Tok.getLength(), Name)
                         .first->second.second != Name;
      else
        Ambiguous |= !Name.empty();
      Quotes |= Tok.isNot(tok::numeric_constant) &&
                SM.isWrittenInScratchSpace(Spelled);
    }
    if (Renames && (Quotes || Ambiguous))
      return false;
    unsigned Done = Group.Begin;
    for (const auto &[Offset, Change] : Arguments) {
      if (Change.second.empty())
        continue;
      copy(Done, Offset);
      Out += Change.second;
      Done = Offset + Change.first;
    }
    copy(Done, Group.End);
    return true;
  }

  void expand(unsigned Index) {
    const Token &Tok = Source.token(Index);
    SourceLocation Written = SM.getFileLoc(Tok.getLocation());
    unsigned Line = SM.getPresumedLineNumber(Written);
    if (const Pragma *Other = Source.pragmaAt(Index)) {
      generate("\n#pragma " + Other->Text + Source.lineOf(Written));
    } else {
      if (std::exchange(ExpandedLine, Line) != Line)
        Out += Source.lineOf(Written);
      generate(Source.spell(Tok));
    }
  }

  const Editor &Source;
  const SourceManager &SM;
  TokenRange Range;
  FileID File;
  StringRef Buffer;
  std::string Out;
  bool InStep; ///< the output is at the line and column of the next byte
  std::optional<unsigned> GapBegin;
  std::vector<unsigned> Included; ///< the tokens since then, of other files
  unsigned ExpandedLine = 0;
};

Editor::Editor(Preprocessor &PP, const SourceRecord &Record)
    : PP(PP), SM(PP.getSourceManager()), Record(Record) {
  // Nothing in a system header is edited, unless it has directives.
  llvm::DenseSet<FileID> Files;
  for (const Directive &Each : Record.Directives) {
    Indices[Each.Loc] = Each.TokenIndex;
    Files.insert(SM.getFileID(SM.getExpansionLoc(Each.Loc)));
  }
  SpansFiles = Files.size() > 1 || !Files.contains(SM.getMainFileID());
  FileID Last;
  bool Wanted = false;
  for (auto [Index, Tok] : llvm::enumerate(Record.Tokens)) {
    SourceLocation Loc = Tok.getLocation();
    if (Tok.is(tok::comment) && !pragmaAt(Index)->IsCobra)
      OtherPragmas.push_back(static_cast<unsigned>(Index));
    if (Loc.isFileID())
      if (FileID File = SM.getFileID(Loc); std::exchange(Last, File) != File)
        Wanted = Files.contains(File) || !SM.isInSystemHeader(Loc);
    if (Wanted || Loc.isMacroID())
      Indices[Loc] = static_cast<unsigned>(Index);
  }
}

const Pragma *Editor::pragmaAt(unsigned Index) const {
  auto Found = Record.Pragmas.find(Index);
  return Found == Record.Pragmas.end() ? nullptr : &Found->second;
}

ArrayRef<unsigned> Editor::otherPragmasIn(TokenRange Range) const {
  return {std::to_address(llvm::lower_bound(OtherPragmas, Range.First)),
          std::to_address(llvm::upper_bound(OtherPragmas, Range.Last))};
}

unsigned Editor::indexOf(SourceLocation Loc) const {
  // The parser makes two tokens of `>>`, and gives them locations of their own.
  for (SourceLocation Near :
       {Loc, SM.getSpellingLoc(Loc), Loc.getLocWithOffset(-1),
        SM.getExpansionLoc(Loc)})
    if (Loc.isValid() && hasIndex(Near))
      return Indices.lookup(Near);
  error(PP.getDiagnostics(), Loc,
        "cannot rewrite this code: its tokens were not found");
  return Record.Directives.front().TokenIndex;
}

TokenRange Editor::rangeOf(SourceRange Code) const {
  unsigned First = indexOf(Code.getBegin());
  return {First, std::max(First, indexOf(Code.getEnd()))};
}

TokenRange Editor::rangeOfStatement(const Stmt &Statement) const {
  TokenRange Range = rangeOf(Statement.getSourceRange());
  const Stmt &Last = lastInnermost(Statement);
  if (!isa<CompoundStmt, CXXTryStmt>(Last))
    while (!token(Range.Last).isOneOf(tok::semi, tok::eof))
      Range.Last = closerOf(Range.Last + 1);
  // An empty block stands for what `if constexpr` has discarded.
  else if (isa<CompoundStmt>(Last) && token(Range.Last).isNot(tok::semi) &&
           token(Range.Last + 1).is(tok::semi) &&
           token(indexOf(Last.getBeginLoc())).isNot(tok::l_brace))
    ++Range.Last;
  return Range;
}

unsigned Editor::closerOf(unsigned Open) const {
  for (int Depth = 0;; ++Open) {
    Depth += token(Open).isOneOf(tok::l_paren, tok::l_square, tok::l_brace);
    Depth -= token(Open).isOneOf(tok::r_paren, tok::r_square, tok::r_brace);
    if (Depth <= 0 || token(Open).is(tok::eof))
      return Open;
  }
}

Editor::Group Editor::groupOf(unsigned Index) const {
  if (LastGroup && LastGroup->Tokens.First <= Index &&
      Index <= LastGroup->Tokens.Last)
    return *LastGroup;
  const Token &Tok = token(Index);
  SourceLocation Start = SM.getExpansionLoc(Tok.getLocation());
  auto [File, Begin] = SM.getDecomposedLoc(Start);
  Group Found{{Index, Index}, File, Begin, Begin + Tok.getLength()};
  if (Tok.getLocation().isFileID())
    return Found;
  auto Belongs = [&](unsigned Other) {
    return SM.getExpansionLoc(token(Other).getLocation()) == Start;
  };
  while (Found.Tokens.First > 0 && Belongs(Found.Tokens.First - 1))
    --Found.Tokens.First;
  while (Found.Tokens.Last + 1 < Record.Tokens.size() &&
         Belongs(Found.Tokens.Last + 1))
    ++Found.Tokens.Last;
  SourceLocation End =
      SM.getExpansionRange(token(Found.Tokens.Last).getLocation()).getEnd();
  Found.End = SM.getFileOffset(End) +
              Lexer::MeasureTokenLength(End, SM, PP.getLangOpts());
  return *(LastGroup = Found);
}

void Editor::rename(SourceLocation Name, std::string Text) {
  if (Text.empty())
    Renamed.erase(Name);
  else
    Renamed[Name] = std::move(Text);
}

void Editor::wrap(TokenRange Range, const std::string &Before,
                  const std::string &After) {
  if (!Before.empty())
    Edits[Range.First].Before.insert(0, Before + " ");
  if (!After.empty())
    Edits[Range.Last].After += " " + After;
}

void Editor::replace(TokenRange Range, std::string Text) {
  if (groupOf(Range.First).File != groupOf(Range.Last).File)
    error(PP.getDiagnostics(), token(Range.First).getLocation(),
          "a task must end in the file in which it begins");
  Edits.erase(Edits.lower_bound(Range.First), Edits.upper_bound(Range.Last));
  Edits[Range.First] = {"", "", Range.Last, std::move(Text)};
}

void Editor::fixCounters(TokenRange Range) {
  Group First = groupOf(Range.First), Last = groupOf(Range.Last);
  std::string Skips; // for the uses that the compiler no longer sees
  for (SourceLocation Use : Record.CounterMacroUses) {
    if (!SM.isPointWithin(Use, SM.getComposedLoc(First.File, First.Begin),
                          SM.getComposedLoc(Last.File, Last.End)))
      continue;
    auto Holds = [&](unsigned Index) {
      Group Each = groupOf(Index);
      auto [File, Offset] = SM.getDecomposedLoc(Use);
      return File == First.File && File == Each.File && Each.Begin <= Offset &&
             Offset < Each.End;
    };
    auto Indices = llvm::seq_inclusive(Range.First, Range.Last);
    if (auto Found = llvm::find_if(Indices, Holds); Found == Indices.end())
      error(PP.getDiagnostics(), Use,
            "in a function that forks, '__COUNTER__' cannot be used in '#if' "
            "or in an included file");
    else if (Expanded.try_emplace(groupOf(*Found).Tokens.First, Range.First)
                 .first->second == Range.First)
      Skips += "\n#if __COUNTER__\n#endif\n";
  }
  wrap(Range, "", Skips);
}

std::string Editor::render(TokenRange Range) const {
  return Renderer(*this, Range, /*InPlace=*/false).run();
}

std::string Editor::spell(ArrayRef<Token> Tokens) const {
  std::string Text;
  for (const Token &Tok : Tokens) {
    if (Tok.is(tok::comment))
      continue;
    if (!Text.empty())
      Text += ' ';
    std::string Name = renamed(Tok.getLocation());
    Name = Name.empty() ? PP.getSpelling(Tok) : Name;
    // A macro that names itself was expanded once, and must not be again.
    const IdentifierInfo *Identifier =
        Tok.isExpandDisabled() ? Tok.getIdentifierInfo() : nullptr;
    const MacroInfo *Macro = Identifier ? PP.getMacroInfo(Identifier) : nullptr;
    if (Identifier &&
        !(Macro && Macro->getNumTokens() == 1 &&
          Macro->getReplacementToken(0).getIdentifierInfo() == Identifier)) {
      std::string Quoted = "(\"" + Identifier->getName().str() + "\")";
      std::string Line = lineOf(Tok.getLocation());
      Name = "\n#pragma push_macro" + Quoted + "\n#undef " +
             Identifier->getName().str() + Line + Name + "\n#pragma pop_macro" +
             Quoted + Line;
    }
    Text += Name;
  }
  return Text;
}

std::string Editor::spell(TokenRange Range) const {
  return spell(ArrayRef(Record.Tokens).slice(Range.First, Range.size()));
}

std::string Editor::lineOf(SourceLocation Loc) const {
  Loc = SM.getExpansionLoc(Loc);
  PresumedLoc Place = SM.getPresumedLoc(Loc);
  std::string Line = "\n#line " + std::to_string(Place.getLine());
  if (SpansFiles ||
      SM.getSLocEntry(SM.getFileID(Loc)).getFile().hasLineDirectives())
    Line += " " + quoteFileName(Place.getFilename());
  return Line + "\n";
}

std::string Editor::skeletonOf(TokenRange Range) const {
  Group First = groupOf(Range.First), Last = groupOf(Range.Last);
  StringRef Buffer = SM.getBufferData(First.File);
  std::string Text;
  for (const DirectiveLine &Line :
       findDirectiveLines(Buffer, PP.getLangOpts(), First.Begin, Last.Begin))
    if (Line.opens() || Line.continues() || Line.closes() ||
        Line.Name == "define" || Line.Name == "undef" ||
        Line.Argument == "push_macro" || Line.Argument == "pop_macro")
      Text += "\n" + Buffer.slice(Line.Begin, Line.End).str() + "\n";
  return Text;
}

std::map<FileID, std::vector<ByteEdit>> Editor::finish() const {
  std::vector<TokenRange> Spans;
  for (const auto &[Index, Each] : Edits)
    Spans.push_back({groupOf(Index).Tokens.First,
                     groupOf(Each.ReplacedTo.value_or(Index)).Tokens.Last});
  for (const auto &Entry : Renamed)
    if (auto Found = Indices.find(Entry.first); Found != Indices.end())
      Spans.push_back(groupOf(Found->second).Tokens);
  for (unsigned Index : llvm::make_first_range(Expanded))
    Spans.push_back(groupOf(Index).Tokens);
  llvm::sort(Spans);

  std::map<FileID, std::vector<ByteEdit>> Result;
  for (size_t Next = 0; Next < Spans.size();) {
    TokenRange Span = Spans[Next];
    for (; Next < Spans.size() && Spans[Next].First <= Span.Last; ++Next)
      Span.Last = std::max(Span.Last, Spans[Next].Last);
    Group First = groupOf(Span.First);
    unsigned End = groupOf(Span.Last).End;
    Renderer Writer(*this, Span, /*InPlace=*/true);
    std::string Text = Writer.run();
    Result[First.File].push_back({First.Begin, End, Text + Writer.resume(End)});
  }
  return Result;
}

} // namespace cobra
