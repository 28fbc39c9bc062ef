// What a callee may do with the address of a variable.
#include "analysis/sharing/Callees.h"

#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/ScopeExit.h"

using namespace clang;

namespace cobra {

Recipient recipientOf(const FunctionDecl *Callee, unsigned Index,
                      const AddressSearch &In) {
  const FunctionDecl *Definition = definitionOf(Callee);
  if (!Definition || Index >= Definition->getNumParams())
    return {Recipient::Unknown, Definition};
  const ParmVarDecl *Parameter = Definition->getParamDecl(Index);
  return {Parameter == In.Given       ? Recipient::Same
          : In.Depth >= DeepestCallee ? Recipient::TooDeep
                                      : Recipient::Visible,
          Definition, Parameter};
}

bool mayStore(const FunctionDecl &Definition, size_t Index, unsigned Depth) {
  if (Index >= Definition.getNumParams() || Depth >= DeepestCallee ||
      isLibraryFunction(Definition))
    return false;
  const ParmVarDecl *Given =
      Definition.getParamDecl(static_cast<unsigned>(Index));
  auto IsGiven = [&](const Expr *Argument) {
    return Argument->getType()->isRecordType() &&
           mentionsVariable(
               Argument,
               [&](const ValueDecl *Each) { return Each == Given; }) &&
           (isStandard(Argument->getType(), {"function"}) ||
            Argument->getType()->getAsRecordDecl() ==
                Given->getType().getNonReferenceType()->getAsRecordDecl());
  };
  return containsExpression(Definition.getBody(), [&](const Expr &E) {
    const auto *Call = dyn_cast<CallExpr>(&E);
    const FunctionDecl *Next = Call ? Call->getDirectCallee() : nullptr;
    if (!Next || Next == &Definition ||
        Next->getOverloadedOperator() == OO_Call)
      return false;
    ArrayRef<const Expr *> Arguments = argumentsOf(*Call, Next);
    const auto *Passed = llvm::find_if(Arguments, IsGiven);
    return Passed != Arguments.end() &&
           ((isa<CXXMethodDecl>(Next) && isLibraryFunction(*Next)) ||
            (definitionOf(Next) &&
             mayStore(*definitionOf(Next), Passed - Arguments.begin(),
                      Depth + 1)));
  });
}

bool hasRoomForPointer(const Expr &E) {
  const auto *Call = dyn_cast<CallExpr>(&E);
  if (!Call)
    return false;
  const FunctionDecl *Callee = Call->getDirectCallee();
  if (Callee && isa_and_nonnull<CoroutineBodyStmt>(Callee->getBody()))
    return true; // its frame outlives the call
  bool IsLibrary = Callee && isLibraryFunction(*Callee);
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
                      : Target->isIncompleteType() || mayHoldAddress(Target));
  });
}

CalleeUse CalleeUses::useIn(const FunctionDecl &Definition,
                            const ValueDecl *Given, unsigned Depth,
                            bool MayBeCopied) {
  auto Key = std::tuple(Given, &Definition, Depth, MayBeCopied);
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
  // `Given` may also be a local reference of the forking function. A pointer
  // there may be used by a task at any time, so a copy into one counts as kept.
  bool IsParameter = !Given || (isa<ParmVarDecl>(Given) &&
                                Given->getDeclContext() == &Definition);
  AddressSearch In{*this,
                   Parents,
                   MayBeCopied,
                   Depth,
                   Given,
                   &Result.Returned,
                   IsParameter ? &Definition : nullptr,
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
          return true;
        Result.Kind = std::max(Result.Kind, Next == 0 && IsReference
                                                ? useOfObject(E, In).Kind
                                                : useOfPointer(E, In));
        return true;
      });
  if (Result.Kind == UseKind::Write) // perhaps not on every path
    Result.Kind = UseKind::Modify;
  return Known[Key] = Result;
}

CalleeUse CalleeUses::useOfOwnObject(const CXXMethodDecl &Definition,
                                     unsigned Depth) {
  if (!Definition.getParent()->isLambda())
    return useIn(Definition, nullptr, Depth);
  // A closure is the copies that it has captured, which go by their old names.
  CalleeUse All;
  for (const LambdaCapture &Each : Definition.getParent()->captures()) {
    if (Each.getCaptureKind() != LCK_ByCopy &&
        Each.getCaptureKind() != LCK_StarThis)
      continue;
    CalleeUse One =
        useIn(Definition, Each.capturesThis() ? nullptr : Each.getCapturedVar(),
              Depth);
    All = {std::max(All.Kind, One.Kind), All.Returned || One.Returned};
  }
  return All;
}

UseKind CalleeUses::strongestUse(const ValueDecl &Reference,
                                 const FunctionDecl &In, unsigned Depth) {
  bool IsConst = Reference.getType().getNonReferenceType().isConstQualified();
  if (In.isTemplated() || !In.getBody())
    return IsConst ? UseKind::Borrow : UseKind::Escape;
  CalleeUse Use = useIn(In, &Reference, Depth);
  return !Use.Returned
             ? Use.Kind
             : std::max(Use.Kind, IsConst ? UseKind::Keep : UseKind::Escape);
}

bool CalleeUses::keepsOwnAddress(QualType Type) {
  const CXXRecordDecl *Class =
      Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Class || Class->isInStdNamespace() || !Class->hasDefinition())
    return false;
  auto Keeps = [&](const FunctionDecl *Constructor) {
    if (Constructor->isTrivial())
      return false;
    const FunctionDecl *Definition = definitionOf(Constructor);
    return Definition ? useIn(*Definition, nullptr, 1).Kind >= UseKind::Keep
                      : Constructor->isUserProvided() &&
                            Constructor->isUsed() && mayHoldAddress(Type);
  };
  auto ByConstructor = [&](const Decl *Member) {
    if (!isa_and_nonnull<CXXConstructorDecl>(Member->getAsFunction()))
      return false;
    const auto *Template = dyn_cast<FunctionTemplateDecl>(Member);
    return Template ? llvm::any_of(Template->specializations(), Keeps)
                    : Keeps(Member->getAsFunction());
  };
  auto ByField = [&](const FieldDecl *Field) {
    // An aggregate has no constructor, but its initializers may use `this`.
    return (mentionsThis(Field->getInClassInitializer()) &&
            mayHoldAddress(Type)) ||
           keepsOwnAddress(Field->getType());
  };
  return llvm::any_of(Class->decls(), ByConstructor) ||
         llvm::any_of(Class->fields(), ByField) ||
         llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
           return keepsOwnAddress(Base.getType());
         });
}

bool CalleeUses::anyKeepsArguments(ArrayRef<TemplateArgument> Arguments,
                                   unsigned Depth) {
  return llvm::any_of(Arguments, [&](const TemplateArgument &Each) {
    return Each.getKind() == TemplateArgument::Pack
               ? anyKeepsArguments(Each.pack_elements(), Depth)
               : Each.getKind() == TemplateArgument::Type &&
                     keepsArguments(Each.getAsType(), Depth);
  });
}

/// Whether an object of a type may keep a reference to what it is made from,
/// copies aside.
bool CalleeUses::keepsArguments(QualType Type, unsigned Depth) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition())
    return Type->isReferenceType();
  if (Depth > DeepestCallee || isView(Type))
    return true;
  if (Class->isInStdNamespace()) {
    const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(Class);
    if (!Instance || isStandard(Type, {"allocator", "basic_string"}))
      return false;
    bool Owns =
        isContainer(kindOf(Type)) || isHolder(Type) ||
        isStandard(Type, {"unique_ptr", "shared_ptr", "stack", "queue",
                          "priority_queue", "valarray", "function", "atomic"});
    return Owns ? anyKeepsArguments(Instance->getTemplateArgs().asArray(),
                                    Depth + 1)
                : mayHoldAddress(Type);
  }
  if (!Asked.insert(Class).second)
    return false;
  auto Done = llvm::make_scope_exit([&] { Asked.erase(Class); });
  auto Keeps = [&](const CXXConstructorDecl *Constructor) {
    const FunctionDecl *Definition = definitionOf(Constructor);
    return !Constructor->isCopyOrMoveConstructor() &&
           llvm::any_of(
               Constructor->parameters(), [&](const ParmVarDecl *Each) {
                 // The argument may be converted to a keeper first.
                 QualType Given = Each->getType().getNonReferenceType();
                 if (Given->isRecordType() &&
                     keepsArguments(Given, Depth + 1) &&
                     (mayHoldAddress(Type) ||
                      !isStandard(Given, {"basic_string_view"})))
                   return true;
                 return Each->getType()->isReferenceType() &&
                        (Definition
                             ? strongestUse(*Definition->getParamDecl(
                                                Each->getFunctionScopeIndex()),
                                            *Definition,
                                            Depth + 1) > UseKind::Borrow
                             : mayHoldAddress(Type) ||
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
         ((Class->isAggregate() || Class->hasInheritedConstructor()) &&
          llvm::any_of(Class->bases(),
                       [&](const CXXBaseSpecifier &Base) {
                         return keepsArguments(Base.getType(), Depth + 1);
                       })) ||
         (Class->isAggregate() &&
          llvm::any_of(Class->fields(), [&](const FieldDecl *Field) {
            return keepsArguments(Field->getType(), Depth + 1);
          }));
}

bool CalleeUses::mayConstructKeeper(const FunctionDecl &Callee,
                                    unsigned Depth) {
  const TemplateArgumentList *Own = Callee.getTemplateSpecializationArgs();
  if (!Own) // it takes an element, which it copies
    return false;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Callee))
    return keepsArguments(Method->getFunctionObjectParameterType(), Depth) ||
           (isStandard(Method->getFunctionObjectParameterType(), {"any"}) &&
            anyKeepsArguments(Own->asArray().take_front(), Depth));
  return lookUpByName(Callee).Keeps == Retention::Constructs &&
         anyKeepsArguments(Own->asArray().take_front(), Depth);
}

} // namespace cobra
