// Finds the directive that belongs to a statement or a function.
#include "pragma/DirectiveIndex.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;

namespace cobra {

DirectiveIndex::DirectiveIndex(ASTContext &Context, const SourceRecord &Record)
    : Record(Record) {
  for (const Directive &Each : Record.Directives) {
    Directives[Each.Loc] = &Each;
    if (Each.ForLoc.isValid())
      Directives[Each.ForLoc] = &Each;
    if (Each.Kind == DirectiveKind::Idempotent)
      for (const Token &Tok : declaratorAfter(Each))
        VouchedTokens.insert(Tok.getLocation());
  }
  if (!Context.Idents.get("_OPENMP").hadMacroDefinition())
    return;
  for (const auto &[Index, Each] : Record.Pragmas) {
    ArrayRef<Token> Rest =
        ArrayRef(Record.Tokens)
            .drop_front(Index)
            .drop_while([](const Token &Tok) { return Tok.is(tok::comment); });
    if (Each.isOpenMP() && !Rest.empty())
      OpenMP[Rest.front().getLocation()] = Each.Text;
  }
}

const Directive *DirectiveIndex::markerOf(const Stmt *S) const {
  const auto *If = dyn_cast_or_null<IfStmt>(S);
  return If ? directiveAt(If->getIfLoc()) : nullptr;
}

const Directive *DirectiveIndex::loopDirectiveOf(const Stmt *S) const {
  return isa<ForStmt, CXXForRangeStmt>(S) ? directiveAt(S->getBeginLoc())
                                          : nullptr;
}

bool DirectiveIndex::isVouched(const FunctionDecl &Function) const {
  if (VouchedTokens.empty())
    return false;
  auto IsNamed = [&](const FunctionDecl *Declared) {
    return Declared &&
           llvm::any_of(Declared->redecls(), [&](const FunctionDecl *Each) {
             return isInVouchedDeclarator(Each->getLocation());
           });
  };
  return IsNamed(&Function) || IsNamed(Function.getTemplateInstantiationPattern(
                                   /*ForDefinition=*/false));
}

ArrayRef<Token> DirectiveIndex::declaratorAfter(const Directive &Vouch) const {
  assert(Vouch.Kind == DirectiveKind::Idempotent && "it vouches for nothing");
  return ArrayRef(Record.Tokens)
      .drop_front(Vouch.TokenIndex + 1)
      .take_until([](const Token &Tok) {
        return Tok.isOneOf(tok::semi, tok::l_brace, tok::r_brace);
      });
}

} // namespace cobra
