// Watches the preprocessor, and puts a marker for each directive into the
// parser's input. A marker is `if (0) { (void)(e1); (void)(e2); ... } else`,
// with the clauses' expressions. It has Clang check them in the right scope,
// and survives template instantiation.
//
//   - Where only one statement can stand, the task follows the `else`.
//   - In a block, `;` follows, so that a forked declaration keeps its scope.
//   - A loop's marker goes after the header, where the counter is visible.
#include "pragma/Recorder.h"

#include "pragma/DirectiveParser.h"
#include "support/Errors.h"

#include "clang/Lex/Pragma.h"
#include "clang/Lex/Preprocessor.h"

using namespace clang;

namespace cobra {
namespace {

class Recorder : public PPCallbacks {
public:
  Recorder(Preprocessor &PP, SourceRecord &Record)
      : PP(PP), SM(PP.getSourceManager()), Diags(PP.getDiagnostics()),
        Record(Record) {}

  void onToken(const Token &Tok) {
    if (Tok.isAnnotation())
      return;
    Previous = Tok.getKind();
    if (MarkerTokensLeft > 0) {
      --MarkerTokensLeft;
      return;
    }
    Record.Tokens.push_back(Tok);
    if (Tok.is(tok::l_brace))
      HoldsDeclarations.push_back(opensDeclarations());
    else if (Tok.is(tok::r_brace) && HoldsDeclarations.size() > 1)
      HoldsDeclarations.pop_back();
    if (Waiting)
      checkFollower(Tok);
    if (Loop)
      followHeader(Tok);
  }

  void onDirective(SourceLocation Introducer) {
    auto Index = static_cast<unsigned>(Record.Tokens.size() - 1);
    Record.Pragmas[Index].IsCobra = true;
    // If it were malformed, Clang would recover by reading past the line's end.
    if (StringRef(Record.Pragmas[Index].Text).contains("_Pragma")) {
      error(Diags, Introducer, "a directive cannot contain '_Pragma'");
      return;
    }
    std::optional<Directive> Parsed = parseDirective(PP, Introducer);
    if (!Parsed || !checkPlace(*Parsed))
      return;
    Directive &New = Record.Directives.emplace_back(std::move(*Parsed));
    New.TokenIndex = Index;
    Record.Pragmas[Index].Parsed = &New;
    if (New.Kind == DirectiveKind::Idempotent)
      return;
    Waiting = New.Kind == DirectiveKind::Join ? nullptr : &New;
    if (New.Kind != DirectiveKind::ForkFor)
      injectMarker(New, isInBlock());
  }

  void PragmaDirective(SourceLocation Loc, PragmaIntroducerKind Kind) override {
    auto *Current = static_cast<Lexer *>(PP.getCurrentLexer());
    if (Kind == PIK___pragma || !Current)
      return;
    const char *Begin = Current->getBufferLocation();
    StringRef Text(Begin, endOfLine(*Current) - Begin);
    Token Whole;
    Whole.startToken();
    Whole.setKind(tok::comment);
    if (Kind == PIK_HashPragma) {
      Whole.setLocation(Loc);
      Whole.setLength(
          static_cast<unsigned>(Text.end() - SM.getCharacterData(Loc)));
    } else {
      Whole.setLocation(Current->getSourceLocation());
    }
    Record.Pragmas[static_cast<unsigned>(Record.Tokens.size())].Text =
        Text.trim();
    Record.Tokens.push_back(Whole);
  }

  void MacroDefined(const Token &Name, const MacroDirective *) override {
    noteMacro(Name);
  }
  void MacroUndefined(const Token &Name, const MacroDefinition &,
                      const MacroDirective *) override {
    noteMacro(Name);
  }

  void MacroExpands(const Token &Name, const MacroDefinition &, SourceRange,
                    const MacroArgs *) override {
    if (Name.getIdentifierInfo()->isStr("__COUNTER__"))
      Record.CounterMacroUses.push_back(SM.getExpansionLoc(Name.getLocation()));
  }

  void SourceRangeSkipped(SourceRange Range, SourceLocation) override {
    Record.Skipped.push_back(Range);
  }

  bool FileNotFound(StringRef) override {
    Record.MissedHeader = true;
    return false; // Clang still reports it
  }

  void InclusionDirective(SourceLocation Hash, const Token &, StringRef Spelled,
                          bool Angled, CharSourceRange Name,
                          OptionalFileEntryRef File, StringRef, StringRef,
                          const Module *, bool,
                          SrcMgr::CharacteristicKind) override {
    if (File)
      Record.Inclusions.push_back({Hash, Name, Spelled.str(),
                                   File->getNameAsRequested().str(), Angled,
                                   FileID(), &File->getFileEntry()});
  }

  void LexedFileChanged(FileID File, LexedFileChangeReason Reason,
                        SrcMgr::CharacteristicKind, FileID,
                        SourceLocation) override {
    if (Reason == LexedFileChangeReason::EnterFile &&
        !Record.Inclusions.empty() &&
        Record.Inclusions.back().File == SM.getFileEntryForID(File))
      Record.Inclusions.back().Entered = File;
  }

private:
  void noteMacro(const Token &Name) {
    if (!HoldsDeclarations.back())
      Record.MacroChanges.emplace_back(Record.Tokens.size(),
                                       Name.getIdentifierInfo());
  }

  const char *endOfLine(const Lexer &Current) const {
    StringRef Buffer = Current.getBuffer();
    Lexer Raw(SourceLocation(), PP.getLangOpts(), Buffer.begin(),
              Current.getBufferLocation(), Buffer.end());
    Raw.setParsingPreprocessorDirective(true);
    const char *End = Current.getBufferLocation();
    for (Token Tok; Raw.LexFromRawLexer(Tok), !Tok.isOneOf(tok::eod, tok::eof);)
      End = Raw.getBufferLocation();
    return End;
  }

  /// Whether the last token plainly opens a namespace or a class.
  bool opensDeclarations() const {
    for (const Token &Tok :
         llvm::reverse(ArrayRef(Record.Tokens).drop_back())) {
      if (Tok.isOneOf(tok::kw_namespace, tok::kw_struct, tok::kw_class,
                      tok::kw_union, tok::kw_enum, tok::kw_extern))
        return true;
      if (!Tok.isOneOf(tok::identifier, tok::coloncolon, tok::colon,
                       tok::kw_public, tok::string_literal))
        break;
    }
    return false;
  }

  bool isInBlock() const {
    return Previous == tok::semi || Previous == tok::l_brace ||
           Previous == tok::r_brace || Previous == tok::colon;
  }

  bool checkPlace(const Directive &New) {
    bool ForksLoop = Waiting && Waiting->Kind == DirectiveKind::Fork &&
                     New.Kind == DirectiveKind::ForkFor;
    if (Waiting && !ForksLoop) {
      reportNothingFollows();
      return false;
    }
    if (Loop) {
      error(Diags, New.Loc,
            "a directive cannot stand among the headers of a forked loop");
      return false;
    }
    if (New.Kind != DirectiveKind::Idempotent && HoldsDeclarations.back()) {
      error(Diags, New.Loc, "this directive must be inside a function");
      return false;
    }
    if (New.Kind != DirectiveKind::Idempotent && !isInBlock() &&
        !llvm::is_contained(
            {tok::r_paren, tok::r_square, tok::kw_else, tok::kw_do},
            Previous)) {
      error(Diags, New.Loc,
            "a directive cannot stand inside an expression or a declaration");
      return false;
    }
    if (New.Kind == DirectiveKind::Join && !isInBlock()) {
      error(Diags, New.Loc,
            "'join' is not a statement and must stand directly in a block; add "
            "braces");
      return false;
    }
    return true;
  }

  void reportNothingFollows() {
    error(Diags, Waiting->Loc,
          "%select{'fork' must be followed by a statement|'fork for' must be "
          "followed by a loop}0")
        << (Waiting->Kind == DirectiveKind::ForkFor);
    Waiting = nullptr;
  }

  void checkFollower(const Token &Tok) {
    if (Tok.isOneOf(tok::r_brace, tok::kw_else, tok::eof))
      return reportNothingFollows();
    Directive &Last = *std::exchange(Waiting, nullptr);
    if (Last.Kind != DirectiveKind::ForkFor)
      return;
    if (Tok.isOneOf(tok::kw_while, tok::kw_do)) {
      error(Diags, Tok.getLocation(),
            "this loop cannot be counted: 'fork for' needs a 'for' loop");
      note(Diags, Last.Loc, "forked here");
    } else if (Tok.isNot(tok::kw_for)) {
      Waiting = &Last;
      reportNothingFollows();
    } else {
      Last.ForLoc = Tok.getLocation();
      Loop = &Last;
      HeadersLeft = Last.Collapse;
      ParenDepth = 0;
    }
  }

  void followHeader(const Token &Tok) {
    if (ParenDepth == 0 &&
        !Tok.isOneOf(tok::kw_for, tok::l_brace, tok::l_paren)) {
      error(Diags, Tok.getLocation(),
            "expected a 'for' loop: 'collapse(%0)' needs %0 loops with nothing "
            "between them")
          << Loop->Collapse;
      Loop = nullptr;
      return;
    }
    ParenDepth += Tok.is(tok::l_paren) - Tok.is(tok::r_paren);
    if (Tok.is(tok::r_paren) && ParenDepth == 0 && --HeadersLeft == 0)
      injectMarker(*std::exchange(Loop, nullptr), /*StandsAlone=*/false);
  }

  void injectMarker(const Directive &For, bool StandsAlone) {
    std::vector<Token> Marker;
    auto Add = [&](std::initializer_list<tok::TokenKind> Kinds) {
      for (tok::TokenKind Kind : Kinds) {
        Token &Tok = Marker.emplace_back();
        Tok.startToken();
        Tok.setKind(Kind);
        Tok.setLocation(For.Loc);
        if (const char *Keyword = tok::getKeywordSpelling(Kind))
          Tok.setIdentifierInfo(PP.getIdentifierInfo(Keyword));
      }
    };
    Add({tok::kw_if, tok::l_paren, tok::numeric_constant});
    PP.CreateString("0", Marker.back(), For.Loc, For.Loc);
    Add({tok::r_paren, tok::l_brace});
    for (const std::vector<Token> &Expression : For.Expressions) {
      Add({tok::l_paren, tok::kw_void, tok::r_paren, tok::l_paren});
      llvm::append_range(Marker, Expression);
      Add({tok::r_paren, tok::semi});
    }
    Add({tok::r_brace, tok::kw_else});
    if (StandsAlone)
      Add({tok::semi});

    auto Size = static_cast<unsigned>(Marker.size());
    auto Owned = std::make_unique<Token[]>(Size);
    llvm::copy(Marker, Owned.get());
    MarkerTokensLeft += Size;
    PP.EnterTokenStream(std::move(Owned), Size, /*DisableMacroExpansion=*/true,
                        /*IsReinject=*/false);
  }

  Preprocessor &PP;
  const SourceManager &SM;
  DiagnosticsEngine &Diags;
  SourceRecord &Record;

  tok::TokenKind Previous = tok::semi;
  unsigned MarkerTokensLeft = 0;
  SmallVector<bool> HoldsDeclarations = {true}; ///< for each open brace
  Directive *Waiting = nullptr; ///< a fork that has not seen its next token
  Directive *Loop = nullptr;    ///< one whose headers are going by
  unsigned HeadersLeft = 0;
  int ParenDepth = 0;
};

class CobraPragmaHandler : public PragmaHandler {
public:
  explicit CobraPragmaHandler(Recorder &Target)
      : PragmaHandler("cobra"), Target(Target) {}

  void HandlePragma(Preprocessor &, PragmaIntroducer, Token &First) override {
    Target.onDirective(First.getLocation());
  }

private:
  Recorder &Target;
};

} // namespace

void recordSource(Preprocessor &PP, SourceRecord &Record) {
  auto Callbacks = std::make_unique<Recorder>(PP, Record);
  Recorder &Target = *Callbacks;
  PP.addPPCallbacks(std::move(Callbacks));
  PP.AddPragmaHandler(new CobraPragmaHandler(Target));
  PP.setTokenWatcher([&Target](const Token &Tok) { Target.onToken(Tok); });
}

} // namespace cobra
