// Where a name or a member lies, and loads and stores through an lvalue.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/AST/ASTLambda.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// The member of a lambda's closure for a variable, or for `this` if that is
/// null.
const FieldDecl *captureField(const FunctionDecl *Function,
                              const ValueDecl *Variable) {
  if (!isLambdaCallOperator(Function))
    return nullptr;
  llvm::DenseMap<const ValueDecl *, FieldDecl *> Fields;
  FieldDecl *This = nullptr;
  cast<CXXMethodDecl>(Function)->getParent()->getCaptureFields(Fields, This);
  return Variable ? Fields.lookup(Variable) : This;
}

bool isInUnion(const Expr &LValue) {
  const auto *Member = dyn_cast<MemberExpr>(LValue.IgnoreParens());
  const auto *Field =
      Member ? dyn_cast<FieldDecl>(Member->getMemberDecl()) : nullptr;
  return Field && Field->getParent()->isUnion();
}

/// Whether an lvalue is bytes at some pointer, which may be those of any type.
bool isRawByte(const Expr &LValue) {
  if (!LValue.getType()->isCharType() && !LValue.getType()->isStdByteType())
    return false;
  const auto *Element = dyn_cast<ArraySubscriptExpr>(LValue.IgnoreParens());
  if (!Element)
    return isa<UnaryOperator>(LValue.IgnoreParens());
  const Expr &Base = *Element->getBase()->IgnoreParenImpCasts();
  return !Base.getType()->isArrayType() || isInUnion(Base);
}

/// Whether an lvalue may be bytes that were stored as another type.
bool mayBePunned(const Expr &LValue) {
  return LValue.getType()->isCharType() || LValue.getType()->isStdByteType() ||
         containsExpression(&LValue, [](const Expr &Part) {
           const auto *Cast = dyn_cast<ExplicitCastExpr>(&Part);
           return isInUnion(Part) ||
                  (Cast &&
                   (Cast->getType()->isPointerType() || Cast->isGLValue()));
         });
}

QualType vectorOf(const ExtVectorElementExpr &Lanes) {
  if (const auto *Inner =
          dyn_cast<ExtVectorElementExpr>(Lanes.getBase()->IgnoreParens()))
    return vectorOf(*Inner);
  QualType Base = Lanes.getBase()->getType();
  return Lanes.isArrow() ? Base->getPointeeType() : Base;
}

/// Whether a variable may be another one under a second name.
bool isRenamed(const VarDecl &Variable) {
  const VarDecl &Last = *Variable.getMostRecentDecl();
  return Last.hasGlobalStorage() &&
         (Last.hasAttr<AliasAttr>() || Last.hasAttr<AsmLabelAttr>() ||
          plainName(Last).starts_with("__start_") ||
          plainName(Last).starts_with("__stop_"));
}

bool isReadOnly(const ValueDecl &Variable) {
  QualType Type =
      Variable.getASTContext().getBaseElementType(Variable.getType());
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Type.isConstQualified() && !Type.isVolatileQualified() &&
         !mayPointElsewhere(Type) &&
         (!Class || (Class->hasDefinition() && Class->isTriviallyCopyable() &&
                     !Class->hasMutableFields()));
}

} // namespace

Value Interpreter::thisPointer() {
  if (frame().Aggregate.In)
    return frame().Aggregate;
  const FieldDecl *Captured = captureField(frame().Function, nullptr);
  if (!Captured)
    return frame().This;

  Value Field = frame().This + offsetOf(*Captured);
  return Captured->getType()->isPointerType() ? Now.load(Field, PointerCell)
                                              : Field;
}

Value Interpreter::addressOf(const ValueDecl &Declared) {
  const auto &Variable = *cast<ValueDecl>(Declared.getCanonicalDecl());
  if (auto Found = frame().Variables.find(&Variable);
      Found != frame().Variables.end())
    return Found->second;
  if (const FieldDecl *Field = captureField(frame().Function, &Variable))
    return fieldOf(frame().This, *Field);
  if (const auto *Binding = dyn_cast<BindingDecl>(&Variable);
      Binding && Binding->getBinding())
    return evaluate(Binding->getBinding());
  if (const auto *Field = dyn_cast<FieldDecl>(&Variable))
    return fieldOf(thisPointer(), *Field);

  const auto *Plain = dyn_cast<VarDecl>(&Variable);
  const Expr *Init = Plain ? Plain->getAnyInitializer() : nullptr;
  if (Init && Plain->getType()->isReferenceType() &&
      Init->isEvaluatable(Context))
    return evaluate(Init);
  if (Plain && isRenamed(*Plain))
    return {World.Anywhere, World.fresh()};
  const Region *&Known = Shared.Globals[&Variable];
  if (!Known) {
    Region &New =
        World.newRoot(isa<FunctionDecl>(Variable)         ? Region::Function
                      : Plain && Plain->hasLocalStorage() ? Region::Foreign
                                                          : Region::Global,
                      0);
    New.Decl = &Variable;
    New.Type = Variable.getType();
    Known = &New;
  }
  if (Variable.getType()->isReferenceType())
    return {World.pointee(Known, 0), 0};
  return {Known->Kind == Region::Global && isReadOnly(Variable) ? World.Ignored
                                                                : Known,
          0};
}

Value Interpreter::evaluateName(const DeclRefExpr &Name) {
  if (const auto *Constant = dyn_cast<EnumConstantDecl>(Name.getDecl()))
    if (std::optional<int64_t> Number = Constant->getInitVal().tryExtValue())
      return {nullptr, World.orFresh(Poly(0) + *Number)};
  if (const auto *Variable = dyn_cast<VarDecl>(Name.getDecl());
      Variable && Variable->getTLSKind() && !Variable->isStaticLocal())
    initializeStatic(*Variable); // this may be its thread's first use of it
  // The model of lgamma leaves out that it sets this.
  if (const auto *Variable = dyn_cast<VarDecl>(Name.getDecl());
      Variable && Variable->isExternC() && plainName(*Variable) == "signgam")
    report(Hazard::HiddenState, &Name);
  return Name.isGLValue() || isa<FunctionDecl>(Name.getDecl())
             ? addressOf(*Name.getDecl())
             : unknown(Name.getType());
}

Value Interpreter::fieldOf(const Value &Object, const FieldDecl &Field) {
  Value Address = Object + offsetOf(Field);
  return Field.getType()->isReferenceType()
             ? World.dereference(Now.load(Address, PointerCell))
             : Address;
}

Value Interpreter::evaluateMember(const MemberExpr &Member) {
  const ValueDecl &Named = *Member.getMemberDecl();
  // A clause may have given the task its own.
  if (isa<CXXThisExpr>(Member.getBase()->IgnoreParenImpCasts()))
    if (auto Found = frame().Variables.find(&Named);
        Found != frame().Variables.end())
      return Found->second;
  Value Object = evaluate(Member.getBase());
  const auto *Field = dyn_cast<FieldDecl>(&Named);
  if (!Field)
    return isa<EnumConstantDecl>(Named) ? unknown(Member.getType())
                                        : addressOf(Named);
  // The model has a pointer where the library has these members.
  if (QualType Class = Context.getRecordType(Field->getParent());
      kindOf(Class) == StandardKind::Iterator && !isWrappedPointer(Class) &&
      !isOwn(Now.load(Object, PointerCell)))
    report(Hazard::LibraryInternals, &Member);
  Object = World.dereference(Object);
  // Like a container's header, a reference changes only with a new object.
  if (Field->getType()->isReferenceType())
    read(Object + offsetOf(*Field), PointerSize, &Member, Reading::Header);
  Value Address = fieldOf(Object, *Field);
  // In C, a member of a function's result is no lvalue.
  return Member.isGLValue() || isRecordOrArray(Member.getType())
             ? Address
             : loadFrom(Member, Address);
}

Value Interpreter::loadFrom(const Expr &LValue, const Value &Address) {
  if (const FieldDecl *Bits = LValue.getSourceBitField()) {
    read(Address, bytesOf(*Bits), &LValue);
    return unknown(LValue.getType());
  }
  if (const auto *Lanes =
          dyn_cast<ExtVectorElementExpr>(LValue.IgnoreParens())) {
    read(Address, sizeOf(vectorOf(*Lanes)), &LValue);
    return unknown(LValue.getType());
  }
  // A constant is known wherever it is named from.
  if (const auto *Name = dyn_cast<DeclRefExpr>(LValue.IgnoreParens()))
    if (const auto *Variable = dyn_cast<VarDecl>(Name->getDecl());
        Variable && Variable->getType().isConstQualified() &&
        !Variable->getType().isVolatileQualified() &&
        !isa<ParmVarDecl>(Variable) && !frame().Variables.contains(Variable))
      if (const Expr *Init = Variable->getAnyInitializer();
          Init && !Init->isValueDependent() && Init->isEvaluatable(Context)) {
        Expr::EvalResult Number;
        // SIZE_MAX is taken for -1, with a doubt.
        if (Init->EvaluateAsInt(Number, Context, Expr::SE_NoSideEffects,
                                /*InConstantContext=*/true) &&
            Number.Val.getInt().getSignificantBits() < Poly::Bits &&
            scalarOf(Variable->getType()).isInteger())
          return {nullptr,
                  wrap(Number.Val.getInt().extOrTrunc(64).getSExtValue(),
                       scalarOf(Variable->getType()))};
        if (Variable->getType()->isPointerType() &&
            !containsExpression(Init, [](const Expr &Part) {
              return isa<CompoundLiteralExpr>(Part);
            }))
          return evaluate(Init);
      }
  Value Content = load(Address, LValue.getType(), &LValue);
  // A pointer that nothing is known of cannot make a branch seem dead.
  if (!isPlainVariable(LValue) && !(Content.In && Content.In->Parent))
    Content = distrust(Content);
  auto HasOtherBytes = [&](const Alternative &Each) {
    const Region &In = *Each.Target.In;
    return In.HoldsUntracked &&
           (mayBePunned(LValue) ||
            (!In.Type.isNull() &&
             !Context.getBaseElementType(In.Type)->isStructureOrClassType()));
  };

  return (scalarOf(LValue.getType()).isInteger() ||
          (isInUnion(LValue) && isOwn(Address) && Content.In &&
           Content.In->Parent)) &&
                 llvm::any_of(World.expand(Address), HasOtherBytes)
             ? unknown(LValue.getType())
             : Content;
}

void Interpreter::storeTo(const Expr &LValue, const Value &Address,
                          const Value &Content, const Stmt *At) {
  const auto *Lanes = dyn_cast<ExtVectorElementExpr>(LValue.IgnoreParens());
  const FieldDecl *Bits = LValue.getSourceBitField();
  // It may be part of a pointer that is being copied byte by byte.
  if (isRawByte(LValue) && !Content.Offset.isConstant() &&
      (isOwn(Address) || Shared.SummariesUnderWay)) {
    store(Address, LValue.getType(), Content, At);
    return Now.storeUnknown(Address, 1, unknown(Context.VoidPtrTy));
  }
  if (!Bits && !Lanes)
    return store(Address, LValue.getType(), Content, At);
  Poly Size = Bits ? Poly(bytesOf(*Bits)) : sizeOf(vectorOf(*Lanes));
  write(Address, Size, /*Certain=*/false, At);
  Now.storeUnknown(Address, Size);
}

} // namespace cobra::effects
