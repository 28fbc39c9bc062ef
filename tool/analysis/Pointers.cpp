// Follows the address of a variable through pointers and into callees, to learn
// whether it outlasts the expression that takes it.
#include "analysis/Callees.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

#include <map>

using namespace clang;

namespace cobra {
namespace {

/// Without it, the walks would multiply at each level of calls. Each of the
/// lint's threads has a translation unit of its own.
thread_local std::map<
    std::tuple<const ValueDecl *, const FunctionDecl *, unsigned, bool>,
    CalleeUse>
    Known;

void forEachExpression(const Stmt *S,
                       llvm::function_ref<void(const Expr &)> Visit) {
  if (!S)
    return;
  if (const auto *E = dyn_cast<Expr>(S))
    Visit(*E);
  for (const Stmt *Child : partsOf(*S))
    forEachExpression(Child, Visit);
}

bool pointsToConst(const Expr &Pointer) {
  QualType Target = Pointer.getType()->getPointeeType();
  return !Target.isNull() && Target.isConstQualified();
}

UseKind kept(const Expr &Pointer) {
  return pointsToConst(Pointer) ? UseKind::Keep : UseKind::Escape;
}

StringRef libraryName(const FunctionDecl &Callee) {
  StringRef Name =
      Callee.getIdentifier() && isInLibrary(Callee) ? Callee.getName() : "";
  Name.consume_front("__builtin_");
  if (Name.ends_with("_chk") && Name.consume_front("__"))
    Name = Name.drop_back(4);
  return Name;
}

/// Of the C library's functions, those that keep no pointer but in their
/// result.
bool keepsNothing(const FunctionDecl &Callee) {
  StringRef Name = libraryName(Callee);
  return (Name.ends_with("printf") && !Name.contains("asprintf")) ||
         Name.ends_with("scanf") ||
         llvm::is_contained(
             llvm::split(
                 "memcpy memmove memset memchr bzero strcpy strncpy strcat "
                 "strncat strchr strrchr strstr "
                 "fread fgets read frexp modf sincos rand_r time clock_gettime",
                 ' '),
             Name);
}

/// Whether a format may have `%n`.
bool mayStoreCount(const Expr &Format) {
  const auto *Text = dyn_cast<StringLiteral>(Format.IgnoreParenImpCasts());
  return !Text || llvm::Regex("%[0-9$hljzt]*n").match(Text->getBytes());
}

class Follower {
public:
  explicit Follower(const Trail &In) : In(In) {}

  UseKind follow(const Expr &Pointer) {
    const Stmt *User = In.Parents.getParent(&Pointer);
    if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(User)) {
      auto Decls = Declaration->decls();
      const auto *Copy = llvm::find_if(Decls, [&](const Decl *Each) {
        return isa<VarDecl>(Each) && cast<VarDecl>(Each)->getInit() == &Pointer;
      });
      return Copy == Decls.end() ? kept(Pointer)
                                 : copyTo(cast<VarDecl>(*Copy), Pointer);
    }
    if (isa_and_nonnull<ReturnStmt>(User) && In.Returned && Pointer.isPRValue())
      return *In.Returned = true, UseKind::None;
    if (!User || isa<ReturnStmt, AsmStmt, LabelStmt, AttributedStmt>(User) ||
        endsStatementExpression(*User, Pointer))
      return kept(Pointer);
    return isa<Expr>(User) ? followInto(*cast<Expr>(User), Pointer)
                           : UseKind::None;
  }

private:
  bool endsStatementExpression(const Stmt &User, const Expr &Pointer) const {
    return isa_and_nonnull<StmtExpr>(In.Parents.getParent(&User)) &&
           cast<CompoundStmt>(User).body_back() == &Pointer;
  }

  /// The forker's own pointers may be used at any time, also by a task.
  UseKind copyTo(const ValueDecl *Copy, const Expr &Pointer) {
    const auto *Local = dyn_cast_or_null<VarDecl>(Copy);
    if (!Local || !Local->hasLocalStorage() || Local->hasAttr<CleanupAttr>() ||
        !Local->getType()->isPointerType() ||
        Local->getDeclContext() != In.Callee)
      return kept(Pointer);
    In.Holders->insert(Local);
    return UseKind::None;
  }

  UseKind followInto(const Expr &User, const Expr &Pointer) {
    const auto *Unary = dyn_cast<UnaryOperator>(&User);
    const auto *Binary = dyn_cast<BinaryOperator>(&User);
    if (const auto *Call = dyn_cast<CallExpr>(&User))
      return Pointer.isPRValue() ? lend(*Call, Pointer) : kept(Pointer);
    if (isa<MemberExpr>(User))
      return useOfObject(Pointer, In);
    if (isa<ArraySubscriptExpr>(User) ||
        (Unary && Unary->getOpcode() == UO_Deref))
      return useOfObject(User, In);
    if (Binary && Binary->getOpcode() == BO_Assign &&
        Binary->getRHS() == &Pointer)
      return std::max(copyTo(namedVariable(Binary->getLHS()), Pointer),
                      follow(User));
    if (isa<UnaryExprOrTypeTraitExpr>(User))
      return UseKind::None;
    if (!isa<ParenExpr, FullExpr, CastExpr, UnaryOperator, BinaryOperator,
             ConditionalOperator>(User) ||
        (Unary && Unary->getOpcode() == UO_AddrOf) ||
        (Binary && Binary->isPtrMemOp()) ||
        (Binary && !In.Callee && comparesAddresses(*Binary)))
      return kept(Pointer);
    if (User.getType()->isPointerType())
      return follow(User);
    return !isa<CastExpr>(User) || User.getType()->isBooleanType() ||
                   User.getType()->isVoidType()
               ? UseKind::None
               : kept(Pointer);
  }

  /// A copy would be told from the original.
  static bool comparesAddresses(const BinaryOperator &Binary) {
    auto IsAddress = [](const Expr *Side) {
      return Side->getType()->isPointerType() &&
             !isa<IntegerLiteral, GNUNullExpr, CXXNullPtrLiteralExpr>(
                 Side->IgnoreParenCasts());
    };
    return (Binary.isComparisonOp() || Binary.getOpcode() == BO_Sub) &&
           IsAddress(Binary.getLHS()) && IsAddress(Binary.getRHS());
  }

  UseKind lend(const CallExpr &Call, const Expr &Pointer) {
    const FunctionDecl *Callee = Call.getDirectCallee(),
                       *Definition = definitionOf(Callee);
    ArrayRef<const Expr *> Arguments = argumentsOf(Call, Callee);
    auto Index = static_cast<unsigned>(llvm::find(Arguments, &Pointer) -
                                       Arguments.begin());
    CalleeUse Use{pointsToConst(Pointer) ? UseKind::Read : UseKind::Modify,
                  Call.getType()->isPointerType()};
    if (In.IsClose && Callee && keepsNothing(*Callee)) {
      if (Callee->getNumParams() > 0 && Index >= Callee->getNumParams() &&
          libraryName(*Callee).ends_with("printf") &&
          !mayStoreCount(*Call.getArg(Callee->getNumParams() - 1)))
        Use.Kind = UseKind::Read;
    } else if (In.IsClose && Definition && Index < Definition->getNumParams() &&
               In.Depth < DeepestCallee) {
      if (const ParmVarDecl *Parameter = Definition->getParamDecl(Index);
          Parameter != In.Given)
        Use = useInCallee(Parameter, *Definition, In.Depth + 1);
      else // the rest of the function tells
        Use = {UseKind::None,
               mayHoldPointer(Call.getType()) || Call.isGLValue()};
    } else if (!pointsToConst(Pointer) || mayHoldPointer(Call.getType()) ||
               Call.isGLValue() || hasRoomForPointer(Call)) {
      return kept(Pointer);
    } else if (In.IsClose && Definition) { // too deep to look into
      Use.Kind = UseKind::Borrow;
    }
    return std::max(Use.Kind, !Use.Returned      ? UseKind::None
                              : Call.isGLValue() ? useOfObject(Call, In)
                              : Call.getType()->isPointerType()
                                  ? follow(Call)
                                  : kept(Pointer));
  }

  const Trail &In;
};

} // namespace

UseKind useOfPointer(const Expr &Pointer, const Trail &In) {
  return Follower(In).follow(Pointer);
}

void forgetCallees() { Known.clear(); }

CalleeUse useInCallee(const ValueDecl *Given, const FunctionDecl &Definition,
                      unsigned Depth, bool IsClose) {
  auto Key = std::tuple(Given, &Definition, Depth, IsClose);
  if (auto Found = Known.find(Key); Found != Known.end())
    return Found->second;
  SmallVector<Stmt *> Roots = {Definition.getBody()};
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Definition))
    for (const CXXCtorInitializer *Each : Constructor->inits()) {
      auto *Default = dyn_cast<CXXDefaultInitExpr>(Each->getInit());
      Roots.push_back(Default ? Default->getExpr() : Each->getInit());
    }
  ParentMap Parents(Roots.front());
  for (Stmt *Root : llvm::drop_begin(Roots))
    Parents.addStmt(Root);

  CalleeUse Result;
  llvm::SmallSetVector<const ValueDecl *, 4> Holders;
  Holders.insert(Given);
  // A local reference may be the forker's, whose pointers outlive its tasks.
  bool IsParameter = !Given || (isa<ParmVarDecl>(Given) &&
                                Given->getDeclContext() == &Definition);
  Trail In{Parents, IsClose,          Depth,
           Given,   &Result.Returned, IsParameter ? &Definition : nullptr,
           &Holders};
  bool IsReference =
      !IsParameter || (Given && Given->getType()->isReferenceType());
  for (size_t Next = 0; Next < Holders.size(); ++Next)
    for (const Stmt *Root : Roots)
      forEachExpression(Root, [&](const Expr &E) {
        const auto *Name = dyn_cast<DeclRefExpr>(&E);
        if (Result.Kind == UseKind::Escape ||
            (Holders[Next] ? !Name || Name->getDecl() != Holders[Next]
                           : !isa<CXXThisExpr>(E)))
          return;
        Result.Kind = std::max(Result.Kind, Next == 0 && IsReference
                                                ? useOfObject(E, In)
                                                : useOfPointer(E, In));
      });
  if (Result.Kind == UseKind::Write) // perhaps not on every path
    Result.Kind = UseKind::Modify;
  return Known[Key] = Result;
}

UseKind strongestUse(const ValueDecl &Reference, const FunctionDecl &In,
                     unsigned Depth) {
  bool IsConst = Reference.getType().getNonReferenceType().isConstQualified();
  if (In.isTemplated() || !In.getBody())
    return IsConst ? UseKind::Borrow : UseKind::Escape;
  CalleeUse Use = useInCallee(&Reference, In, Depth);
  return !Use.Returned
             ? Use.Kind
             : std::max(Use.Kind, IsConst ? UseKind::Keep : UseKind::Escape);
}

bool keepsOwnAddress(QualType Type) {
  const CXXRecordDecl *Class =
      Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Class || Class->isInStdNamespace() || !Class->hasDefinition())
    return false;
  auto Keeps = [&](const FunctionDecl *Constructor) {
    if (Constructor->isTrivial())
      return false;
    const FunctionDecl *Definition = definitionOf(Constructor);
    return Definition
               ? useInCallee(nullptr, *Definition, 1).Kind >= UseKind::Keep
               : Constructor->isUserProvided() && Constructor->isUsed() &&
                     mayHoldPointer(Type);
  };
  auto ByConstructor = [&](const Decl *Member) {
    if (!isa_and_nonnull<CXXConstructorDecl>(Member->getAsFunction()))
      return false;
    const auto *Template = dyn_cast<FunctionTemplateDecl>(Member);
    return Template ? llvm::any_of(Template->specializations(), Keeps)
                    : Keeps(Member->getAsFunction());
  };
  auto ByField = [&](const FieldDecl *Field) {
    bool UsesThis = false; // as an aggregate's initializer may
    forEachExpression(Field->getInClassInitializer(),
                      [&](const Expr &E) { UsesThis |= isa<CXXThisExpr>(E); });
    return (UsesThis && mayHoldPointer(Type)) ||
           keepsOwnAddress(Field->getType());
  };
  return llvm::any_of(Class->decls(), ByConstructor) ||
         llvm::any_of(Class->fields(), ByField) ||
         llvm::any_of(Class->bases(), [](const CXXBaseSpecifier &Base) {
           return keepsOwnAddress(Base.getType());
         });
}

} // namespace cobra
