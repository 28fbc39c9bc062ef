// C has no lambdas, so a task becomes a static function after the one that it
// was in. Its text must find the same variables and macros there.
#include "rewrite/DirectiveLines.h"
#include "rewrite/Lowering.h"

#include "clang/AST/Expr.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

constexpr std::array<StringRef, 4> NameWords = {
    "__func__", "__FUNCTION__", "__PRETTY_FUNCTION__", "__builtin_FUNCTION"};

/// A variable whose address a task needs cannot be `register`.
void dropRegister(Editor &Edit, const ValueDecl &Declared) {
  const auto *Variable = dyn_cast<VarDecl>(&Declared);
  if (!Variable || Variable->getStorageClass() != SC_Register)
    return;
  TokenRange Range =
      Edit.rangeOf({Variable->getBeginLoc(), Variable->getLocation()});
  for (unsigned Index = Range.First; Index <= Range.Last; ++Index)
    if (Edit.token(Index).is(tok::kw_register))
      Edit.rename(Edit.token(Index).getLocation(),
                  Index + 1 == Range.Last && !isa<ParmVarDecl>(Variable)
                      ? "auto"
                      : "/* register */");
}

/// An array that a task uses only as a pointer becomes one, of the same name.
/// Its text then needs no edit, and a debugger shows what the user expects.
void findDecayedArrays(Lowering &State, const ForkPlan &Fork,
                       const References &Found,
                       const llvm::DenseSet<const TaskShape *> &Parents) {
  for (const Capture &Each : Fork.first().Variables.Captures)
    if (Each.How == Sharing::Shared &&
        Each.Variable->getType()->isArrayType() &&
        !Parents.contains(&Fork.shape()) &&
        Each.Variable != Fork.shape().Declared &&
        llvm::all_of(Found.Names, [&](const DeclRefExpr *Name) {
          return Name->getDecl() != Each.Variable ||
                 Found.Decayed.contains(Name);
        }))
      State.Decayed.insert(&Each);
}

llvm::SetVector<const IdentifierInfo *> macrosChangedIn(const Lowering &State,
                                                        TokenRange Range) {
  llvm::SetVector<const IdentifierInfo *> Changed;
  for (const auto &[Index, Name] : State.Record.MacroChanges)
    if (Range.First < Index && Index <= Range.Last)
      Changed.insert(Name);
  return Changed;
}

/// Text that gives a macro the meaning that it had at a token.
std::string redefine(const Lowering &State, const IdentifierInfo *Name,
                     unsigned At) {
  const SourceManager &SM = State.Context.getSourceManager();
  std::string Text = formatv("\n#undef {0}\n", Name->getName());
  SourceLocation Loc = SM.getExpansionLoc(State.Edit.token(At).getLocation());
  if (const MacroInfo *Macro =
          State.PP.getMacroDefinitionAtLoc(Name, Loc).getMacroInfo())
    Text += formatv("#define {0}\n",
                    Lexer::getSourceText(CharSourceRange::getTokenRange(
                                             Macro->getDefinitionLoc(),
                                             Macro->getDefinitionEndLoc()),
                                         SM, State.Context.getLangOpts()));
  return Text;
}

/// Attributes in double brackets, and `__extension__`, are outside Clang's
/// range.
unsigned startOf(const FunctionDecl &Function, const Editor &Edit) {
  unsigned Start = Edit.indexOf(Function.getBeginLoc());
  while (Start > 0 && !Edit.token(Start - 1).isOneOf(tok::semi, tok::r_brace) &&
         (!Edit.pragmaAt(Start - 1) ||
          StringRef(Edit.pragmaAt(Start - 1)->Text).contains("declare simd")))
    --Start;
  return Start;
}

} // namespace

std::string withMacrosAt(const Lowering &State, const FunctionDecl &Function,
                         unsigned At, const std::string &Text) {
  std::string Before, After;
  for (const IdentifierInfo *Name :
       macrosChangedIn(State, State.Edit.rangeOf(Function.getSourceRange()))) {
    Before += formatv("\n#pragma push_macro(\"{0}\"){1}", Name->getName(),
                      redefine(State, Name, At));
    After += formatv("\n#pragma pop_macro(\"{0}\")\n", Name->getName());
  }
  return Before + Text + After;
}

std::string macrosFromIncludes(const Lowering &State, TokenRange Moved) {
  const SourceManager &SM = State.Context.getSourceManager();
  auto IsInside = [&](const Inclusion &Each) {
    return SM.isPointWithin(
        Each.Hash,
        SM.getExpansionLoc(State.Edit.token(Moved.First).getLocation()),
        SM.getExpansionLoc(State.Edit.token(Moved.Last).getLocation()));
  };
  std::string Text;
  if (auto Changed = macrosChangedIn(State, Moved);
      !Changed.empty() && llvm::any_of(State.Record.Inclusions, IsInside))
    for (const IdentifierInfo *Name : Changed)
      Text += redefine(State, Name, Moved.Last);
  return Text;
}

std::string defineFunctionNames(const std::string &Func,
                                const std::string &Function,
                                const std::string &Pretty) {
  std::string Text;
  for (auto [Word, Value] :
       llvm::zip(NameWords, std::array{" " + Func, " " + Function, " " + Pretty,
                                       "() (&" + Func + "[0])"}))
    Text +=
        formatv("\n#pragma push_macro(\"{0}\")\n#undef {0}\n#define {0}{1}\n",
                Word, Value);
  return Text;
}

std::string restoreFunctionNames() {
  std::string Text;
  for (StringRef Word : NameWords)
    Text += formatv("\n#pragma pop_macro(\"{0}\")\n", Word);
  return Text;
}

std::pair<std::string, std::string>
pragmasInForce(const Editor &Edit, const FunctionDecl &Function, unsigned At) {
  unsigned Start = Edit.indexOf(Function.getBody()->getBeginLoc());
  std::string Arithmetic, Warnings;
  std::string Packing;
  int Pushes = 0, Packs = 0;
  for (unsigned Index : Edit.otherPragmasIn({Start, At - 1})) {
    StringRef Text = Edit.pragmaAt(Index)->Text;
    if (Text.contains("diagnostic") && (Pushes > 0 || !Text.ends_with("pop"))) {
      Pushes += Text.ends_with("push") - Text.ends_with("pop");
      Warnings += "\n#pragma " + Text.str();
    } else if (Text.starts_with("pack") &&
               (Packs > 0 || !Text.contains("pop"))) {
      Packs += Text.contains("push") - Text.contains("pop");
      Packing += "\n#pragma " + Text.str();
    } else if (Text.starts_with("STDC") || Text.starts_with("clang fp") ||
               Text.starts_with("float_control")) {
      unsigned Block =
          Index; // these last to the end of the block that they begin
      while (Edit.pragmaAt(Block))
        --Block;
      if (Edit.closerOf(Block) > At)
        Arithmetic += "\n#pragma " + Text.str();
    }
  }
  std::string Before = Arithmetic, After;
  if (!Warnings.empty())
    Before += "\n#pragma GCC diagnostic push" + Warnings;
  for (; !Warnings.empty() && Pushes >= 0; --Pushes)
    After += "\n#pragma GCC diagnostic pop";
  if (!Packing.empty())
    Before += "\n#pragma pack(push)" + Packing;
  for (; !Packing.empty() && Packs >= 0; --Packs)
    After += "\n#pragma pack(pop)";
  return {Before, After};
}

std::string optimizationOf(const Editor &Edit, const FunctionDecl &Function) {
  std::string Text;
  unsigned End = Edit.indexOf(Function.getBody()->getBeginLoc());
  for (unsigned Index = Edit.indexOf(Function.getBeginLoc()) + 1; Index < End;
       ++Index)
    if (const Token &Tok = Edit.token(Index);
        Tok.is(tok::identifier) &&
        Tok.getIdentifierInfo()->getName().trim('_') == "optimize" &&
        Edit.token(Index + 1).is(tok::l_paren) &&
        Edit.token(Index + 2).is(tok::string_literal))
      Text += "COBRA_OPTIMIZE" +
              Edit.spell(TokenRange{Index + 1, Edit.closerOf(Index + 1)}) + " ";
  return Text;
}

void renameSharedVariables(Lowering &State) {
  llvm::DenseSet<const TaskShape *> Parents;
  for (const ForkPlan &Fork : State.Planned.Forks)
    Parents.insert(Fork.shape().Parent);
  // An inner task comes later, and overrides its parent.
  for (const ForkPlan &Fork : State.Planned.Forks) {
    const TaskShape &First = Fork.shape();
    References Found = Fork.InBody;
    for (const ClauseItem &Item : First.Preserved)
      for (ExpressionIndex Part : Item.expressions())
        Found.add(First.expression(Part));
    References WithTypes = Found; // the task may have to define them again
    for (const Decl *Each : First.Function->decls())
      if (isa<TagDecl>(Each))
        WithTypes.add(Each);
    findDecayedArrays(State, Fork, WithTypes, Parents);
    for (const DeclRefExpr *Each : Found.Names) {
      std::string Name = State.nameOf(*Each->getDecl(), &First);
      State.Edit.rename(Each->getLocation(),
                        Name == Each->getDecl()->getName() ? "" : Name);
    }
    for (const Capture &Each : Fork.Captures)
      if (Each.How != Sharing::Copied && Each.How != Sharing::Private)
        dropRegister(State.Edit, *Each.Variable);
    for (const ValueDecl *Each : Fork.first().Overlap.Variables)
      if (Each && !Each->getType()->isScalarType())
        dropRegister(State.Edit, *Each);
  }
  for (const ForkPlan &Fork : State.Planned.Forks)
    standInForOpenMP(State, Fork);
}

void placeOutlinedTasks(Lowering &State, const FunctionDecl &Function) {
  const OutlinedTasks &Tasks = State.Outlined.at(&Function);
  Editor &Edit = State.Edit;
  TokenRange Range{startOf(Function, Edit), Edit.indexOf(Function.getEndLoc())};

  std::string Before, After;
  if (Tasks.UsesFunctionName) {
    std::string Name = quoteFileName(Function.getName());
    After = "\n#ifdef __clang__" +
            defineFunctionNames(
                Name, Name,
                quoteFileName(PredefinedExpr::ComputeName(
                    PredefinedIdentKind::PrettyFunction, &Function))) +
            "#else" + defineFunctionNames(Name, Name, Name) + "#endif\n";
  }
  for (const OutlinedTasks::Definition &Each : Tasks.Definitions) {
    Before += Each.Signature + "; ";
    After += withMacrosAt(State, Function, Each.Start, Each.Text);
  }
  if (Tasks.UsesFunctionName)
    After += restoreFunctionNames();
  Edit.wrap(Range, Before, After);
}

} // namespace cobra
