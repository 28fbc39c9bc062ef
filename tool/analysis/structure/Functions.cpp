// Finds the functions that have directives.
#include "analysis/structure/Structure.h"
#include "support/Errors.h"

#include "clang/AST/RecursiveASTVisitor.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace cobra {
namespace {

class FunctionFinder : public RecursiveASTVisitor<FunctionFinder> {
public:
  FunctionFinder(const SourceManager &SM, const DirectiveIndex &Directives)
      : SM(SM), Directives(Directives) {
    for (const Directive &Each : Directives.record().Directives)
      for (SourceLocation Loc = SM.getExpansionLoc(Each.Loc); Loc.isValid();
           Loc = SM.getExpansionLoc(SM.getIncludeLoc(SM.getFileID(Loc))))
        FilesWithDirectives.insert(SM.getFileID(Loc));
  }

  bool shouldVisitTemplateInstantiations() const { return true; }

  /// Skips the system's headers, unless they have directives or may hold a
  /// template that the user has specialized.
  bool TraverseDecl(Decl *D) {
    if (D && !isa<TranslationUnitDecl, LinkageSpecDecl>(D)) {
      SourceLocation Loc = SM.getExpansionLoc(D->getLocation());
      if (Loc.isValid() && SM.isInSystemHeader(Loc) &&
          !FilesWithDirectives.contains(SM.getFileID(Loc)) &&
          (D->isInStdNamespace() || !isa<NamespaceDecl, ClassTemplateDecl>(D)))
        return true;
    }
    return RecursiveASTVisitor::TraverseDecl(D);
  }

  bool VisitFunctionDecl(FunctionDecl *Function) {
    if (Directives.isInVouchedDeclarator(Function->getLocation()))
      VouchedNames.insert(Function->getLocation());
    if (!Function->doesThisDeclarationHaveABody())
      return true;
    if (Directives.isVouched(*Function) && !Function->isTemplated())
      Found.Vouched.insert(Function);
    if (hasMarker(Function->getBody()))
      Found.Forking.insert(Function);
    return true;
  }

  bool VisitLambdaExpr(LambdaExpr *Lambda) {
    VisitFunctionDecl(Lambda->getCallOperator());
    if (const FunctionTemplateDecl *Generic =
            Lambda->getDependentCallOperator())
      for (FunctionDecl *Instance : Generic->specializations())
        if (Instantiated.insert(Instance).second) {
          VisitFunctionDecl(Instance);
          TraverseStmt(Instance->getBody());
        }
    return true;
  }

  AnnotatedFunctions Found;
  llvm::DenseSet<SourceLocation> VouchedNames;
  llvm::DenseSet<const Directive *> Attached;

private:
  bool hasMarker(const Stmt *S) {
    if (!S || isa<LambdaExpr>(S))
      return false;
    const Directive *Marked = Directives.markerOf(S);
    if (Marked)
      Attached.insert(Marked);
    bool Any = Marked != nullptr;
    for (const Stmt *Child : S->children())
      Any |= hasMarker(Child);
    return Any;
  }

  const SourceManager &SM;
  const DirectiveIndex &Directives;
  llvm::DenseSet<FileID> FilesWithDirectives;
  llvm::DenseSet<const FunctionDecl *> Instantiated;
};

} // namespace

AnnotatedFunctions findAnnotatedFunctions(ASTContext &Context,
                                          const DirectiveIndex &Directives) {
  FunctionFinder Finder(Context.getSourceManager(), Directives);
  Finder.TraverseAST(Context);
  auto NamesFunction = [&](const Token &Tok) {
    return Finder.VouchedNames.contains(Tok.getLocation());
  };
  for (const Directive &Each : Directives.record().Directives) {
    if (Each.Kind != DirectiveKind::Idempotent) {
      if (!Finder.Attached.contains(&Each))
        error(Context.getDiagnostics(), Each.Loc,
              "this directive must be inside a function");
    } else if (llvm::none_of(Directives.declaratorAfter(Each), NamesFunction)) {
      error(Context.getDiagnostics(), Each.Loc,
            "'idempotent' must be followed by a function declaration");
    }
  }
  return std::move(Finder.Found);
}

} // namespace cobra
