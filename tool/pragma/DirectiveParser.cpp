// The grammar of `#pragma cobra`. Expressions are only delimited here: Clang
// parses them later, in the directive's marker.
#include "pragma/DirectiveParser.h"

#include "support/Errors.h"

#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace cobra {
namespace {

constexpr struct {
  StringRef Name;
  DirectiveKind Kind;
} AllDirectives[] = {{"fork", DirectiveKind::Fork},
                     {"join", DirectiveKind::Join},
                     {"idempotent", DirectiveKind::Idempotent}};
constexpr unsigned MostCollapsed = 16;

using Tokens = ArrayRef<Token>;

template <class Table> SmallVector<StringRef> namesIn(const Table &Rows) {
  return llvm::map_to_vector(Rows, [](const auto &Row) { return Row.Name; });
}

StringRef closestName(StringRef Typo, ArrayRef<StringRef> Names) {
  StringRef Best;
  auto BestDistance = static_cast<unsigned>(Typo.size() / 3 + 2);
  for (StringRef Name : Names)
    if (unsigned Distance = std::ranges::is_permutation(Typo, Name)
                                ? 1
                                : Typo.edit_distance_insensitive(Name);
        Distance < BestDistance && Distance < Name.size()) {
      Best = Name;
      BestDistance = Distance;
    }
  return Best;
}

tok::TokenKind closerOf(const Token &Tok) {
  switch (Tok.getKind()) {
  case tok::l_paren:
    return tok::r_paren;
  case tok::l_square:
    return tok::r_square;
  case tok::l_brace:
    return tok::r_brace;
  default:
    return tok::unknown;
  }
}

/// The index after the token, or the bracketed group, at `Index`.
size_t skipGroup(Tokens Balanced, size_t Index) {
  int Depth = 0;
  do {
    const Token &Tok = Balanced[Index++];
    Depth += closerOf(Tok) != tok::unknown;
    Depth -= Tok.isOneOf(tok::r_paren, tok::r_square, tok::r_brace);
  } while (Depth > 0);
  return Index;
}

/// The first `Kind` outside brackets and conditional operators, or the size.
size_t findSeparator(Tokens Balanced, tok::TokenKind Kind) {
  unsigned Conditionals = 0;
  size_t Index = 0;
  for (; Index < Balanced.size(); Index = skipGroup(Balanced, Index)) {
    if (Balanced[Index].is(Kind) && Conditionals == 0)
      break;
    if (Balanced[Index].is(tok::question))
      ++Conditionals;
    else if (Balanced[Index].is(tok::colon) && Conditionals > 0)
      --Conditionals;
  }
  return Index;
}

class Parser {
public:
  explicit Parser(Preprocessor &PP) : PP(PP), Diags(PP.getDiagnostics()) {}

  std::optional<Directive> parse(SourceLocation Introducer) {
    Token Name;
    PP.LexUnexpandedToken(Name);
    if (Name.is(tok::eod)) {
      error(Diags, Introducer, "expected 'fork', 'join' or 'idempotent'");
      return {};
    }
    Token Tok;
    for (PP.Lex(Tok); !Tok.isOneOf(tok::eod, tok::eof); PP.Lex(Tok))
      Line.push_back(Tok);
    End = Tok.getLocation();
    Rest = Line;

    Result.Loc = Name.getLocation();
    if (!parseName(Name) || !checkBrackets())
      return {};
    while (!Rest.empty())
      if (!parseClause())
        return {};
    if (Result.find(ClauseKind::Once) && Result.find(ClauseKind::Idempotent)) {
      error(Diags, Result.find(ClauseKind::Once)->Loc,
            "a task cannot be both 'once' and 'idempotent'");
      return {};
    }
    if (Result.Loc.isFileID()) {
      const Token &Last = Line.empty() ? Name : Line.back();
      const SourceManager &SM = PP.getSourceManager();
      Result.End = PP.getLocForEndOfToken(
          SM.getExpansionRange(Last.getLocation()).getEnd());
    }
    return std::move(Result);
  }

private:
  std::optional<unsigned> lookUp(const Token &Tok, ArrayRef<StringRef> Names,
                                 StringRef What) {
    std::string Word = PP.getSpelling(Tok);
    if (const auto *Found = llvm::find(Names, Word); Found != Names.end())
      return Found - Names.begin();
    StringRef Guess = Tok.getIdentifierInfo() ? closestName(Word, Names) : "";
    if (Word == "for" && Guess == "fork")
      Guess = "fork for";
    if (Word == "lastprivate")
      error(Diags, Tok.getLocation(),
            "there is no 'lastprivate'; a loop's counter ends with its serial "
            "value, and other results need a shared variable");
    else if (Guess.empty())
      error(Diags, Tok.getLocation(), "unknown %0 '%1'; expected one of: %2")
          << What << Word << llvm::join(Names, " ");
    else
      error(Diags, Tok.getLocation(), "unknown %0 '%1'; did you mean '%2'?")
          << What << Word << Guess
          << FixItHint::CreateReplacement(Tok.getLocation(), Guess);
    return {};
  }

  bool parseName(const Token &Name) {

    std::optional<unsigned> Index =
        lookUp(Name, namesIn(AllDirectives), "Cobra directive");
    if (!Index)
      return false;
    Result.Kind = AllDirectives[*Index].Kind;
    if (Rest.empty())
      return true;
    if (Result.Kind != DirectiveKind::Fork) {
      error(Diags, Rest.front().getLocation(), "'%0' takes no clauses")
          << AllDirectives[*Index].Name;
      return false;
    }
    if (Rest.front().is(tok::kw_for)) {
      Result.Kind = DirectiveKind::ForkFor;
      Rest = Rest.drop_front();
    }
    return true;
  }

  /// Also keeps out whatever could end the marker early.
  bool checkBrackets() {
    SmallVector<tok::TokenKind> Open;
    for (const Token &Tok : Rest) {
      bool Closes = Tok.isOneOf(tok::r_paren, tok::r_square, tok::r_brace);
      if (tok::TokenKind Closer = closerOf(Tok); Closer != tok::unknown) {
        Open.push_back(Closer);
      } else if (Closes && !Open.empty() && Tok.is(Open.back())) {
        Open.pop_back();
      } else if (Closes || Tok.isOneOf(tok::semi, tok::unknown) ||
                 Tok.isAnnotation()) {
        error(Diags, Tok.getLocation(), "unexpected '%0' in a Cobra directive")
            << (Tok.isAnnotation() ? "_Pragma" : PP.getSpelling(Tok));
        return false;
      }
    }
    if (!Open.empty())
      error(Diags, End, "expected '%0'")
          << tok::getPunctuatorSpelling(Open.back());
    return Open.empty();
  }

  bool parseClause() {
    const Token &Name = Rest.front();
    Rest = Rest.drop_front();
    if (Name.is(tok::comma) && !Result.Clauses.empty() && !Rest.empty())
      return true;
    SmallVector<StringRef> Names = namesIn(AllClauses);
    // Only as a guess at a misspelt word: parseName has taken a real `for`.
    if (Result.Kind == DirectiveKind::Fork && Result.Clauses.empty() &&
        Name.isNot(tok::kw_for))
      Names.push_back("for");
    std::optional<unsigned> Index = lookUp(Name, Names, "clause");
    if (!Index)
      return false;
    assert(*Index < std::size(AllClauses) && "`for` is not a clause");
    Clause Parsed{AllClauses[*Index].Kind, Name.getLocation()};
    if (!checkPlace(Parsed))
      return false;

    bool HasArguments = !Rest.empty() && Rest.front().is(tok::l_paren);
    bool TakesArguments =
        infoOf(Parsed.Kind).Arguments != ClauseArguments::None;
    if (HasArguments != TakesArguments) {
      error(Diags, Rest.empty() ? End : Rest.front().getLocation(),
            "%select{'%1' takes no arguments|expected '(' after '%1'}0")
          << TakesArguments << spelling(Parsed.Kind);
      return false;
    }
    if (HasArguments) {
      size_t Length = skipGroup(Rest, 0);
      if (!parseArguments(Parsed, Rest.slice(1, Length - 2)))
        return false;
      Rest = Rest.drop_front(Length);
    }
    Result.Clauses.push_back(std::move(Parsed));
    return true;
  }

  bool checkPlace(const Clause &New) {
    if (infoOf(New.Kind).Place == ClausePlace::LoopOnly &&
        Result.Kind != DirectiveKind::ForkFor) {
      error(Diags, New.Loc, "'%0' is allowed only on 'fork for'")
          << spelling(New.Kind);
      return false;
    }
    if (!infoOf(New.Kind).Repeats && Result.find(New.Kind)) {
      error(Diags, New.Loc, "more than one '%0' clause") << spelling(New.Kind);
      return false;
    }
    return true;
  }

  // In what follows, every range of tokens lies inside brackets in `Line`. So
  // even an empty one begins at a token, which an error can point to.

  bool parseArguments(Clause &Parsed, Tokens Arguments) {
    ClauseArguments Form = infoOf(Parsed.Kind).Arguments;
    if (Form == ClauseArguments::LoopCount)
      return parseCollapse(Arguments);
    if (Form == ClauseArguments::Expression) {
      std::optional<ExpressionIndex> Value = addExpression(Arguments);
      if (Value)
        Parsed.Items.push_back({*Value, {}});
      return Value.has_value();
    }
    if (Form == ClauseArguments::OperatorAndSections) {
      if (Arguments.size() < 2 || Arguments[1].isNot(tok::colon)) {
        error(Diags, Arguments.begin()->getLocation(),
              "expected an operator and ':', as in 'reduction(+ : sum)'");
        return false;
      }
      std::optional<unsigned> Op =
          lookUp(Arguments[0], namesIn(AllReductions), "reduction operator");
      if (!Op)
        return false;
      Parsed.Op = AllReductions[*Op].Op;
      Arguments = Arguments.drop_front(2);
    }
    for (;;) {
      size_t Comma = findSeparator(Arguments, tok::comma);
      if (!parseItem(Parsed, Arguments.take_front(Comma)))
        return false;
      if (Comma == Arguments.size())
        return true;
      Arguments = Arguments.drop_front(Comma + 1);
    }
  }

  /// The marker goes after the last collapsed header, so their number must be
  /// known before Clang has evaluated anything.
  bool parseCollapse(Tokens Argument) {
    while (!Argument.empty() && Argument.front().is(tok::l_paren) &&
           skipGroup(Argument, 0) == Argument.size())
      Argument = Argument.drop_front().drop_back();
    if (Argument.size() == 1 &&
        !StringRef(PP.getSpelling(Argument[0]))
             .rtrim("uUlL")
             .getAsInteger(0, Result.Collapse) &&
        Result.Collapse >= 1 && Result.Collapse <= MostCollapsed)
      return true;
    error(Diags, Argument.begin()->getLocation(),
          "'collapse' needs a number from 1 to %0, or a macro for one")
        << MostCollapsed;
    return false;
  }

  bool parseItem(Clause &Parsed, Tokens Item) {
    auto Inside = [&](size_t Open) {
      return Item.slice(Open + 1, skipGroup(Item, Open) - Open - 2);
    };
    size_t Index = 0;
    while (Index < Item.size() &&
           (Item[Index].isNot(tok::l_square) ||
            findSeparator(Inside(Index), tok::colon) == Inside(Index).size()))
      Index = skipGroup(Item, Index);
    std::optional<ExpressionIndex> Base = addExpression(Item.take_front(Index));
    if (!Base)
      return false;

    ClauseItem Parts{*Base, {}};
    for (; Index < Item.size(); Index = skipGroup(Item, Index)) {
      if (Item[Index].isNot(tok::l_square)) {
        error(Diags, Item[Index].getLocation(),
              "only subscripts and sections can follow a section");
        return false;
      }
      if (!parseSection(Parts.Sections.emplace_back(), Inside(Index)))
        return false;
    }
    Parsed.Items.push_back(std::move(Parts));
    return true;
  }

  bool parseSection(Section &Parsed, Tokens Inside) {
    size_t Colon = findSeparator(Inside, tok::colon);
    if (Colon > 0 || Inside.empty()) {
      Parsed.Start = addExpression(Inside.take_front(Colon));
      if (!Parsed.Start)
        return false;
    }
    if (Colon == Inside.size())
      return true;
    Parsed.Length = addExpression(Inside.drop_front(Colon + 1));
    return Parsed.Length.has_value();
  }

  std::optional<ExpressionIndex> addExpression(Tokens Expression) {
    if (Expression.empty()) {
      error(Diags, Expression.begin()->getLocation(), "expected expression");
      return {};
    }
    Result.Expressions.push_back(Expression.vec());
    return Result.Expressions.size() - 1;
  }

  Preprocessor &PP;
  DiagnosticsEngine &Diags;
  std::vector<Token> Line;
  Tokens Rest;
  SourceLocation End;
  Directive Result;
};

} // namespace

SmallVector<ExpressionIndex> ClauseItem::expressions() const {
  SmallVector<ExpressionIndex> All = {Base};
  for (const Section &Part : Sections)
    for (std::optional<ExpressionIndex> Bound : {Part.Start, Part.Length})
      if (Bound)
        All.push_back(*Bound);
  return All;
}

const Clause *Directive::find(ClauseKind Wanted) const {
  for (const Clause &Each : Clauses)
    if (Each.Kind == Wanted)
      return &Each;
  return nullptr;
}

std::optional<Directive> parseDirective(Preprocessor &PP,
                                        SourceLocation Introducer) {
  return Parser(PP).parse(Introducer);
}

} // namespace cobra
