// What a callee may do with the address of a variable, by its declaration.
#include "analysis/Callees.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace cobra {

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

bool mayHoldPointer(QualType Type) {
  Type = Type.getAtomicUnqualifiedType();
  if (const RecordDecl *Record = Type->getAsRecordDecl()) {
    const auto *Class = dyn_cast<CXXRecordDecl>(Record);
    if (Record->isInStdNamespace() && Record->getName() == "basic_string")
      return false;
    return (Class && Class->hasDefinition() &&
            llvm::any_of(Class->bases(),
                         [](const CXXBaseSpecifier &Base) {
                           return mayHoldPointer(Base.getType());
                         })) ||
           llvm::any_of(Record->fields(), [](const FieldDecl *Field) {
             return mayHoldPointer(Field->getType());
           });
  }
  if (const ArrayType *Array = Type->getAsArrayTypeUnsafe())
    return mayHoldPointer(Array->getElementType());
  return Type->isPointerType() || Type->isReferenceType();
}

bool isInLibrary(const FunctionDecl &Function) {
  return Function.getBuiltinID() ||
         Function.getASTContext().getSourceManager().isInSystemHeader(
             Function.getLocation());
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

bool hasRoomForPointer(const Expr &E) {
  const auto *Call = dyn_cast<CallExpr>(&E);
  if (!Call)
    return false;
  const FunctionDecl *Callee = Call->getDirectCallee();
  bool IsLibrary = Callee && isInLibrary(*Callee);
  SmallVector<const Expr *> Operands(Call->arguments());
  if (const auto *Member = dyn_cast<CXXMemberCallExpr>(Call))
    Operands.push_back(Member->getImplicitObjectArgument());
  return llvm::any_of(Operands, [&](const Expr *Each) {
    QualType Target =
        Each->isGLValue() ? Each->getType() : Each->getType()->getPointeeType();
    return !Target.isNull() && !Target.isConstQualified() &&
           !(Callee &&
             Each->IgnoreParenCasts()->isNullPointerConstant(
                 Callee->getASTContext(), Expr::NPC_NeverValueDependent)) &&
           (IsLibrary ? Target.getAtomicUnqualifiedType()->isPointerType()
                      : Target->isIncompleteType() || mayHoldPointer(Target));
  });
}

namespace {

bool keepsArguments(QualType Type, unsigned Depth);

bool anyKeepsArguments(ArrayRef<TemplateArgument> Arguments, unsigned Depth) {
  return llvm::any_of(Arguments, [&](const TemplateArgument &Each) {
    return Each.getKind() == TemplateArgument::Pack
               ? anyKeepsArguments(Each.pack_elements(), Depth)
               : Each.getKind() == TemplateArgument::Type &&
                     keepsArguments(Each.getAsType(), Depth);
  });
}

/// Whether an object of a type may keep a reference to what it is made from,
/// copies aside.
bool keepsArguments(QualType Type, unsigned Depth) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition())
    return Type->isReferenceType();
  if (Depth > DeepestCallee ||
      isStandard(Type, {"reference_wrapper", "span", "basic_string_view"}))
    return true;
  if (Class->isInStdNamespace()) {
    const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(Class);
    return Instance && !isStandard(Type, {"allocator", "basic_string"}) &&
           anyKeepsArguments(Instance->getTemplateArgs().asArray(), Depth + 1);
  }
  auto Keeps = [&](const CXXConstructorDecl *Constructor) {
    const FunctionDecl *Definition = definitionOf(Constructor);
    return !Constructor->isCopyOrMoveConstructor() &&
           llvm::any_of(
               Constructor->parameters(), [&](const ParmVarDecl *Each) {
                 return Each->getType()->isReferenceType() &&
                        (Definition
                             ? strongestUse(*Definition->getParamDecl(
                                                Each->getFunctionScopeIndex()),
                                            *Definition,
                                            Depth + 1) > UseKind::Borrow
                             : mayHoldPointer(Type) ||
                                   !Each->getType()
                                        ->getPointeeType()
                                        .isConstQualified());
               });
  };
  auto IsTemplate = [](const Decl *Each) {
    return isa<FunctionTemplateDecl>(Each) &&
           isa<CXXConstructorDecl>(Each->getAsFunction());
  };
  return llvm::any_of(Class->ctors(), Keeps) ||
         llvm::any_of(Class->decls(), IsTemplate) ||
         (Class->isAggregate() &&
          llvm::any_of(Class->fields(), [&](const FieldDecl *Field) {
            return keepsArguments(Field->getType(), Depth + 1);
          }));
}

} // namespace

bool mayMakeKeeper(const FunctionDecl &Callee, StringRef Name, unsigned Depth) {
  const TemplateArgumentList *Own = Callee.getTemplateSpecializationArgs();
  if (!Own) // it takes an element, which it copies
    return false;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Callee))
    return keepsArguments(Method->getFunctionObjectParameterType(), Depth) ||
           (isStandard(Method->getFunctionObjectParameterType(), {"any"}) &&
            anyKeepsArguments(Own->asArray().take_front(), Depth));
  return (Name == "make_unique" || Name == "make_shared") &&
         anyKeepsArguments(Own->asArray().take_front(), Depth);
}

} // namespace cobra
