// Questions about Clang's syntax tree that know nothing of Cobra.
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;

namespace cobra {
namespace {

void addLengths(QualType Type, SmallVectorImpl<const Stmt *> &Parts) {
  while (!Type.isNull() && Type->isVariablyModifiedType() &&
         !Type->getAs<TypedefType>() && !Type->getAs<TypeOfExprType>() &&
         !Type->getContainedAutoType()) {
    const ArrayType *Array = Type->getAsArrayTypeUnsafe();
    if (const auto *Variable = dyn_cast_or_null<VariableArrayType>(Array);
        Variable && Variable->getSizeExpr() &&
        !llvm::is_contained(Parts, Variable->getSizeExpr()))
      Parts.push_back(Variable->getSizeExpr());
    Type = Array ? Array->getElementType() : Type->getPointeeType();
  }
}

} // namespace

SmallVector<const Stmt *> partsOf(const Stmt &S) {
  SmallVector<const Stmt *> Parts(S.children());
  if (const auto *Cast = dyn_cast<ExplicitCastExpr>(&S))
    addLengths(Cast->getTypeAsWritten(), Parts);
  else if (isa<CompoundLiteralExpr, VAArgExpr>(S))
    addLengths(cast<Expr>(S).getType(), Parts);
  else if (const auto *Declaration = dyn_cast<DeclStmt>(&S))
    for (const Decl *Each : Declaration->decls()) {
      if (const auto *Variable = dyn_cast<VarDecl>(Each))
        addLengths(Variable->getType(), Parts);
      else if (const auto *Alias = dyn_cast<TypedefNameDecl>(Each))
        addLengths(Alias->getUnderlyingType(), Parts);
    }
  return Parts;
}

void forEachExpression(const Stmt *S,
                       llvm::function_ref<bool(const Expr &)> Visit) {
  if (!S || (isa<Expr>(S) && !Visit(*cast<Expr>(S))))
    return;
  for (const Stmt *Part : partsOf(*S))
    forEachExpression(Part, Visit);
}

bool containsExpression(const Stmt *S,
                        llvm::function_ref<bool(const Expr &)> Test) {
  bool Found = false;
  forEachExpression(S, [&](const Expr &E) {
    Found = Found || Test(E);
    return !Found;
  });
  return Found;
}

bool mentionsThis(const Stmt *S) {
  return containsExpression(S,
                            [](const Expr &E) { return isa<CXXThisExpr>(E); });
}

const Stmt *withoutLabels(const Stmt *S) {
  return S->stripLabelLikeStatements();
}

const Stmt *loopBody(const Stmt *S) {
  if (const auto *For = dyn_cast<ForStmt>(S))
    return For->getBody();
  if (const auto *Range = dyn_cast<CXXForRangeStmt>(S))
    return Range->getBody();
  if (const auto *While = dyn_cast<WhileStmt>(S))
    return While->getBody();
  if (const auto *Do = dyn_cast<DoStmt>(S))
    return Do->getBody();
  return nullptr;
}

const Expr *assignedBy(const Stmt &Update) {
  if (const auto *Assign = dyn_cast<BinaryOperator>(&Update);
      Assign && Assign->isAssignmentOp())
    return Assign->getLHS()->IgnoreParens();
  if (const auto *Unary = dyn_cast<UnaryOperator>(&Update);
      Unary && Unary->isIncrementDecrementOp())
    return Unary->getSubExpr()->IgnoreParens();
  if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(&Update);
      Call && Call->isAssignmentOp())
    return Call->getArg(0)->IgnoreParens();
  return nullptr;
}

std::string sourceText(const Stmt &S, const ASTContext &Context) {
  StringRef Written =
      Lexer::getSourceText(CharSourceRange::getTokenRange(S.getSourceRange()),
                           Context.getSourceManager(), Context.getLangOpts());
  if (!Written.empty() && Written.find_first_of("\r\n") == StringRef::npos)
    return Written.str();
  std::string Printed;
  llvm::raw_string_ostream Out(Printed);
  PrintingPolicy Policy = Context.getPrintingPolicy();
  Policy.SuppressImplicitBase = true;
  S.printPretty(Out, nullptr, Policy, 0, " ");
  return Printed;
}

const ValueDecl *namedVariable(const Expr *E) {
  E = E->IgnoreParenImpCasts();
  const ValueDecl *Named = nullptr;
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    Named = Name->getDecl();
  else if (const auto *Member = dyn_cast<MemberExpr>(E);
           Member && isa<CXXThisExpr>(Member->getBase()->IgnoreParenImpCasts()))
    Named = Member->getMemberDecl();
  if (const auto *Variable = dyn_cast_or_null<VarDecl>(Named))
    return Variable->isLocalVarDeclOrParm() ? Variable
                                            : Variable->getCanonicalDecl();
  return isa_and_nonnull<BindingDecl, FieldDecl>(Named) ? Named : nullptr;
}

bool mentionsVariable(const Stmt *S,
                      llvm::function_ref<bool(const ValueDecl *)> Test) {
  return containsExpression(S, [&](const Expr &E) {
    const ValueDecl *Variable =
        isa<DeclRefExpr, MemberExpr>(E) ? namedVariable(&E) : nullptr;
    return Variable && Test(Variable);
  });
}

const ValueDecl *rootVariable(const Expr &E) {
  if (const ValueDecl *Named = namedVariable(&E))
    return Named;
  const Expr *Bare = E.IgnoreParenImpCasts(), *Base = nullptr;
  if (const auto *Member = dyn_cast<MemberExpr>(Bare))
    Base = Member->getBase();
  else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(Bare))
    Base = Element->getBase();
  else if (const auto *Unary = dyn_cast<UnaryOperator>(Bare))
    Base = Unary->getSubExpr();
  else if (const auto *Method = dyn_cast<CXXMemberCallExpr>(Bare))
    Base = Method->getImplicitObjectArgument();
  else if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(Bare))
    Base = Operator->getArg(0);
  return Base ? rootVariable(*Base) : nullptr;
}

bool isSameExpression(const Expr &One, const Expr &Other,
                      const ASTContext &Context) {
  llvm::FoldingSetNodeID First, Second;
  One.IgnoreParenImpCasts()->Profile(First, Context, /*Canonical=*/true);
  Other.IgnoreParenImpCasts()->Profile(Second, Context, /*Canonical=*/true);
  return First == Second;
}

bool isAlloca(const Expr &E) {
  const auto *Call = dyn_cast<CallExpr>(E.IgnoreParenCasts());
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  return Callee && Callee->getBuiltinID() &&
         plainName(*Callee).contains("alloca");
}

const ValueDecl *storageOf(const ValueDecl *Variable) {
  if (const auto *Binding = dyn_cast<BindingDecl>(Variable))
    return Binding->getDecomposedDecl();
  return Variable;
}

bool isFromPack(const ValueDecl &Variable, const FunctionDecl &Function) {
  const FunctionDecl *Pattern = Function.getTemplateInstantiationPattern();
  return isa<ParmVarDecl>(Variable) && Pattern &&
         llvm::any_of(Pattern->parameters(), [&](const ParmVarDecl *Each) {
           return Each->isParameterPack() &&
                  Each->getDeclName() == Variable.getDeclName();
         });
}

bool isNumericConstant(const VarDecl &Variable) {
  QualType Type = Variable.getType();
  return Type.isConstQualified() && !Type.isVolatileQualified() &&
         Type->isArithmeticType() && !isa<ParmVarDecl>(Variable) &&
         Variable.hasInit() &&
         Variable.getInit()->isEvaluatable(Variable.getASTContext());
}

ArrayRef<const Expr *> argumentsOf(const Expr &Call,
                                   const FunctionDecl *Callee) {
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(&Call))
    return {Construct->getArgs(), Construct->getNumArgs()};
  const auto &Plain = cast<CallExpr>(Call);
  ArrayRef<const Expr *> All(Plain.getArgs(), Plain.getNumArgs());
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  return All.drop_front(isa<CXXOperatorCallExpr>(Plain) && Method &&
                        !Method->isExplicitObjectMemberFunction());
}

const FunctionDecl *definitionOf(const FunctionDecl *Callee) {
  if (const auto *Constructor = dyn_cast_or_null<CXXConstructorDecl>(Callee);
      Constructor && Constructor->isInheritingConstructor())
    Callee = Constructor->getInheritedConstructor().getConstructor();
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  const FunctionDecl *Definition = nullptr;
  if (!Callee || Callee->isWeak() || !Callee->hasBody(Definition) ||
      Definition->isTemplated() || !Definition->getBody() ||
      isa<CoroutineBodyStmt>(Definition->getBody()) ||
      (Method && Method->isVirtual() && !Method->hasAttr<FinalAttr>() &&
       !Method->getParent()->isEffectivelyFinal()))
    return nullptr;
  return Definition;
}

bool isInSystemHeader(SourceLocation Loc, const SourceManager &SM) {
  return Loc.isInvalid() || SM.isInSystemHeader(SM.getExpansionLoc(Loc));
}

bool isInSystemHeader(const Decl &Declared) {
  return isInSystemHeader(Declared.getLocation(),
                          Declared.getASTContext().getSourceManager());
}

} // namespace cobra
