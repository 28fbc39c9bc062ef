// How the interpreter makes, copies and destroys objects.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Of a larger object, only the pointers are followed, and roughly.
constexpr size_t MostScalars = 24;

struct Leaf {
  int64_t Offset;
  QualType Type;
};

/// Lists the integers and pointers in an object. False if there are too many.
bool collectLeaves(const ASTContext &Context, QualType Type, int64_t Offset,
                   SmallVectorImpl<Leaf> &Leaves) {
  if (const ArrayType *Array = Context.getAsArrayType(Type)) {
    const auto *Fixed = dyn_cast<ConstantArrayType>(Array);
    QualType Element = Array->getElementType();
    if (!Fixed || !mayPointElsewhere(Element))
      return !mayPointElsewhere(Element);
    int64_t Size = Context.getTypeSizeInChars(Element).getQuantity();
    for (uint64_t Index = 0; Index < Fixed->getZExtSize();
         ++Index, Offset += Size)
      if (!collectLeaves(Context, Element, Offset, Leaves))
        return false;
    return true;
  }
  const RecordDecl *Record = Type->getAsRecordDecl();
  if (!Record) {
    if (Type->isIntegralOrEnumerationType() || mayPointElsewhere(Type))
      Leaves.push_back({Offset, Type});
    return Leaves.size() <= MostScalars;
  }
  if (Record->isUnion() || !Record->getDefinition())
    return !mayPointElsewhere(Type);
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (std::optional<int64_t> Start =
              offsetOfBase(*Class, *Base.getType()->getAsCXXRecordDecl());
          !Start ||
          !collectLeaves(Context, Base.getType(), Offset + *Start, Leaves))
        return false;
  return llvm::all_of(Record->fields(), [&](const FieldDecl *Field) {
    return Field->isBitField() ||
           collectLeaves(Context, Field->getType(), Offset + offsetOf(*Field),
                         Leaves);
  });
}

/// Whether it has integers that are not among its leaves.
bool hasHiddenNumbers(QualType Type) {
  const clang::Type *Element = Type->getBaseElementTypeUnsafe();
  const RecordDecl *Record = Element->getAsRecordDecl();
  if (!Record || Type->isArrayType())
    return Type->isArrayType() && !Element->isFloatingType();
  const auto *Class = dyn_cast<CXXRecordDecl>(Record);
  return Record->isUnion() ||
         llvm::any_of(Record->fields(),
                      [](const FieldDecl *Field) {
                        return hasHiddenNumbers(Field->getType());
                      }) ||
         (Class && Class->hasDefinition() &&
          llvm::any_of(Class->bases(), [](const CXXBaseSpecifier &Base) {
            return hasHiddenNumbers(Base.getType());
          }));
}

} // namespace

Poly Interpreter::placeOfBase(const CXXRecordDecl &Derived,
                              const CXXRecordDecl &Base) {
  std::optional<int64_t> Offset = offsetOfBase(Derived, Base);
  return Offset ? *Offset : World.fresh();
}

void Interpreter::noteClosures(const Value &Address, QualType Type) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition() || !Address.In ||
      !Address.Offset.isConstant() || kindOf(Class) != StandardKind::None)
    return;
  if (std::pair New(Address.Offset.constant(), Class);
      Class->isLambda() && !llvm::is_contained(Address.In->Closures, New))
    Address.In->Closures.push_back(New);
  for (const FieldDecl *Field : Class->fields())
    noteClosures(Address + offsetOf(*Field), Field->getType());
}

/// Fills an object with zeros, or with other numbers.
void Interpreter::overwrite(const Value &Address, QualType Type,
                            const Stmt *At) {
  write(Address, dataSizeOf(Type), /*Certain=*/true, At);
  // Of a new variable nothing is known yet.
  if (Address.In && (Now.Cells.contains(Address.In) ||
                     Address.In->Kind != Region::Local || Address.In->Escaped ||
                     !Context.hasSameUnqualifiedType(Address.In->Type, Type)))
    Now.storeUnknown(Address, dataSizeOf(Type));
}

void Interpreter::copyObject(const Value &To, const Value &From, QualType Type,
                             const Stmt *At) {
  Poly Size = dataSizeOf(Type);
  if (Size.is(0))
    return;
  if (Type.isVolatileQualified() && !(isOwn(To) && isOwn(From)))
    report(Hazard::VolatileCopy, At);
  read(From, Size, At, Reading::Number);
  write(To, Size, /*Certain=*/true, At);
  copyContents(To, From, Type);
}

void Interpreter::copyContents(const Value &To, const Value &From,
                               QualType Type) {
  noteClosures(From, Type);
  Poly Size = dataSizeOf(Type);
  SmallVector<Leaf> Leaves;
  if (!collectLeaves(Context, Type, 0, Leaves))
    return Now.storeUnknown(To, Size,
                            mayPointElsewhere(Type) ? Now.pointersIn(From)
                                                    : SmallVector<Value>());
  SmallVector<Value> Contents;
  for (const Leaf &Each : Leaves)
    Contents.push_back(Now.load(From + Each.Offset, scalarOf(Each.Type)));
  // The leaves are not all of its bytes.
  if (hasHiddenNumbers(Type)) // which may be the bytes of a pointer
    Now.storeUnknown(To, Size, Now.pointersIn(From));
  else
    Now.store(To, {Scalar::Other, Size.constant()}, {});
  for (auto [Each, Content] : llvm::zip(Leaves, Contents))
    Now.store(To + Each.Offset, scalarOf(Each.Type), Content);
}

Value Interpreter::materialize(const Expr &E, bool Extended) {
  Value Address = newLocal(E.getType());
  initialize(Address, E.getType(), &E);
  if (E.getType().isDestructedType())
    (Extended ? frame().Cleanups : frame().Temporaries)
        .push_back(cleanupFor(Address, E.getType(), &E));
  return Address;
}

void Interpreter::initialize(const Value &Address, QualType Type,
                             const Expr *Init) {
  if (!tick())
    return;
  Init = Init->IgnoreParens();
  if (!isRecordOrArray(Type))
    return store(Address, Type.getUnqualifiedType(), evaluate(Init), Init);

  auto Descend = [&](const Expr *Inner) { initialize(Address, Type, Inner); };
  if (const auto *Full = dyn_cast<FullExpr>(Init))
    return Descend(Full->getSubExpr());
  if (const auto *Bound = dyn_cast<CXXBindTemporaryExpr>(Init))
    return Descend(Bound->getSubExpr());
  if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(Init))
    return Descend(Default->getExpr());
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(Init))
    return Descend(Default->getExpr());
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(Init))
    return Descend(Rewritten->getSemanticForm());
  if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(Init))
    return Descend(Literal->getInitializer());
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(Init))
    return construct(Address, *Construct);
  if (const auto *List = dyn_cast<InitListExpr>(Init))
    return List->isTransparent()
               ? Descend(List->getInit(0))
               : initializeList(Address, Type, List->inits(), *List);
  if (const auto *List = dyn_cast<CXXParenListInitExpr>(Init))
    return initializeList(Address, Type, List->getInitExprs(), *List);
  if (const auto *Lambda = dyn_cast<LambdaExpr>(Init))
    return initializeList(
        Address, Type,
        {Lambda->capture_init_begin(), Lambda->capture_init_end()}, *Lambda);
  if (const auto *Call = dyn_cast<CallExpr>(Init); Call && !Call->isGLValue()) {
    evaluateCall(*Call, Address);
    return;
  }
  if (const auto *Choice = dyn_cast<AbstractConditionalOperator>(Init)) {
    evaluateConditional(
        *Choice, [&](const Expr *Branch) { return Descend(Branch), Value{}; });
    return;
  }
  if (const auto *Cast = dyn_cast<CastExpr>(Init)) {
    const Expr *Operand = Cast->getSubExpr();
    if (Operand->isGLValue())
      return copyObject(Address, evaluate(Operand), Type, Init);
    return initialize(Address, Operand->getType(), Operand);
  }
  if (const auto *List = dyn_cast<CXXStdInitializerListExpr>(Init)) {
    // Both libraries keep a pointer and then a length.
    const auto *Array =
        Context.getAsConstantArrayType(List->getSubExpr()->getType());
    Now.store(Address, PointerCell, evaluate(List->getSubExpr()));
    return Now.store(Address + PointerSize, {Scalar::Unsigned, PointerSize},
                     {nullptr, static_cast<int64_t>(Array->getZExtSize())});
  }
  if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(Init)) {
    Invocation Call{Init, Inherited->getConstructor(), Address};
    for (const ParmVarDecl *Each : frame().Function->parameters()) {
      QualType Given = Each->getType();
      Value Stored = addressOf(*Each);
      Call.Arguments.push_back(
          Given->isScalarType() ? Now.load(Stored, scalarOf(Given)) : Stored);
      Call.Types.push_back(Given);
    }
    call(Call);
    return;
  }
  if (const auto *Copy = dyn_cast<ArrayInitLoopExpr>(Init)) {
    Value From = evaluate(Copy->getCommonExpr()->getSourceExpr());
    if (Type.isTriviallyCopyableType(Context))
      return copyObject(Address, From, Type, Init);
    frame().Evaluated[Copy->getCommonExpr()] = From;
    QualType Element = Copy->getSubExpr()->getType();
    return initializeEach(Address, Type, Element, *Copy->getSubExpr());
  }
  if (const auto *Binary = dyn_cast<BinaryOperator>(Init);
      Binary && Binary->isCommaOp()) {
    evaluate(Binary->getLHS());
    return Descend(Binary->getRHS());
  }
  if (Init->isGLValue() ||
      isa<MemberExpr, BinaryOperator, StmtExpr, OpaqueValueExpr>(Init)) {
    Value From = evaluate(Init);
    if (From.In)
      return copyObject(Address, From, Type, Init);
  }
  bool IsBlank = isa<ImplicitValueInitExpr, NoInitExpr, StringLiteral,
                     CXXScalarValueInitExpr>(Init);
  if (!IsBlank && !isa<BinaryOperator>(Init))
    evaluateOther(*Init);
  write(Address, dataSizeOf(Type), /*Certain=*/true, Init);
  Now.storeUnknown(Address, dataSizeOf(Type),
                   IsBlank || !mayPointElsewhere(Type)
                       ? Value{}
                       : unknown(Context.VoidPtrTy));
}

/// If one element's constructor throws, those before it are destroyed.
void Interpreter::initializeEach(const Value &Array, QualType Type,
                                 QualType Element, const Expr &Init) {
  Cleanup Finished = cleanupFor(Array, Type, &Init);
  repeat(&Init, [&] {
    initialize(World.somewhereIn(Array, sizeOf(Element)), Element, &Init);
  });
  unwind(Finished);
}

void Interpreter::initializeList(const Value &Address, QualType Type,
                                 ArrayRef<const Expr *> Parts,
                                 const Expr &Whole) {
  const auto *List = dyn_cast<InitListExpr>(&Whole);
  if (!isOwn(Address) || Now.Cells.contains(Address.In))
    Now.storeUnknown(Address, dataSizeOf(Type)); // what it leaves out is zero
  SmallVector<Cleanup> Finished; // destroyed if a later one throws
  auto Initialize = [&](const Value &Part, QualType PartType,
                        const Expr *Init) {
    initialize(Part, PartType, Init);
    if (PartType.isDestructedType())
      Finished.push_back(cleanupFor(Part, PartType, &Whole));
  };
  auto Finish = llvm::make_scope_exit([&] {
    for (const Cleanup &Each : llvm::reverse(Finished))
      unwind(Each);
  });
  if (const ArrayType *Array = Context.getAsArrayType(Type)) {
    QualType Element = Array->getElementType();
    Poly Size = sizeOf(Element);
    for (auto [Index, Part] : llvm::enumerate(Parts))
      Initialize(Address + Size * static_cast<int64_t>(Index), Element, Part);
    const Expr *Filler =
        List ? List->getArrayFiller()
             : cast<CXXParenListInitExpr>(Whole).getArrayFiller();
    if (Filler && !isa<ImplicitValueInitExpr>(Filler))
      initializeEach(Address, Type, Element, *Filler);
    return write(Address, sizeOf(Type), /*Certain=*/true, &Whole);
  }

  const RecordDecl &Record = *Type->getAsRecordDecl();
  if (const auto *Class = dyn_cast<CXXRecordDecl>(&Record))
    for (const CXXBaseSpecifier &Base : Class->bases()) {
      if (Parts.empty())
        return;
      Initialize(Address +
                     placeOfBase(*Class, *Base.getType()->getAsCXXRecordDecl()),
                 Base.getType(), Parts.front());
      Parts = Parts.drop_front();
    }
  for (const FieldDecl *Field : Record.fields()) {
    if (Parts.empty() || Field->isUnnamedBitField() ||
        (Record.isUnion() && List &&
         Field != List->getInitializedFieldInUnion()))
      continue;
    llvm::SaveAndRestore Object(
        frame().Aggregate, isa_and_nonnull<CXXDefaultInitExpr>(Parts.front())
                               ? Address
                               : frame().Aggregate);
    if (Parts.front() && Field->isBitField()) {
      evaluate(Parts.front());
      Now.storeUnknown(Address + offsetOf(*Field), bytesOf(*Field));
    } else if (Parts.front()) {
      Initialize(Address + offsetOf(*Field), Field->getType(), Parts.front());
    }
    Parts = Parts.drop_front();
  }
  if (!isOwn(Address))
    write(Address, dataSizeOf(Type), /*Certain=*/true, &Whole);
}

void Interpreter::construct(const Value &Address,
                            const CXXConstructExpr &Construct) {
  const CXXConstructorDecl &Constructor = *Construct.getConstructor();
  QualType Type = Construct.getType();
  if (Construct.isElidable())
    if (const auto *Temporary =
            dyn_cast<MaterializeTemporaryExpr>(Construct.getArg(0)))
      return initialize(Address, Type, Temporary->getSubExpr());
  if (Construct.requiresZeroInitialization())
    overwrite(Address, Type, &Construct);
  if (Constructor.isTrivial() && Construct.getNumArgs() == 0)
    return;
  Invocation Call{&Construct, &Constructor, Address};
  addArguments(Call, {Construct.getArgs(), Construct.getNumArgs()});
  Cleanup Finished =
      Type->isArrayType() ? cleanupFor(Address, Type, &Construct) : Cleanup();
  callOnEachElement(Call, Type, &Construct);
  unwind(Finished);
}

/// `Call` is for an object of that type, which may be an array.
void Interpreter::callOnEachElement(Invocation &Call, QualType Type,
                                    const void *LoopKey) {
  if (!Type->isArrayType()) {
    call(Call);
    return;
  }
  repeat(LoopKey, [&, Address = *Call.This] {
    Call.This =
        World.somewhereIn(Address, sizeOf(Context.getBaseElementType(Type)));
    call(Call);
  });
}

/// Returns the parts that are destroyed if the constructor throws.
SmallVector<Interpreter::Cleanup>
Interpreter::runInitializers(const CXXConstructorDecl &Constructor) {
  SmallVector<Cleanup> Finished;
  const CXXRecordDecl &Class = *Constructor.getParent();
  for (const CXXCtorInitializer *Each : Constructor.inits()) {
    Value Address = frame().This;
    QualType Type = Each->getInit()->getType();
    if (Each->isBaseInitializer())
      Address = Address + placeOfBase(Class, *Type->getAsCXXRecordDecl());
    const FieldDecl *Field = Each->getAnyMember();
    if (Field) {
      const ValueDecl *Named =
          Each->isIndirectMemberInitializer()
              ? static_cast<const ValueDecl *>(Each->getIndirectMember())
              : Field;
      Address =
          Address + static_cast<int64_t>(Context.getFieldOffset(Named) / 8);
      Type = Field->getType();
    }
    size_t Temporaries = frame().Temporaries.size();
    if (Field && Field->isBitField()) {
      evaluate(Each->getInit());
      write(Address, bytesOf(*Field), /*Certain=*/false, Each->getInit());
      Now.storeUnknown(Address, bytesOf(*Field));
    } else if (Each->isBaseInitializer() && Each->isBaseVirtual()) {
      // Only the most derived class does that.
      maybe([&] { initialize(Address, Type, Each->getInit()); });
    } else {
      initialize(Address, Type, Each->getInit());
    }
    endFullExpression(Temporaries);
    if (Type.isDestructedType())
      Finished.push_back(cleanupFor(Address, Type, Each->getInit()));
  }
  return Finished;
}

void Interpreter::destroy(const Value &Address, QualType Type, const Stmt *At) {
  const CXXRecordDecl *Class =
      Context.getBaseElementType(Type)->getAsCXXRecordDecl();
  if (Now.Dead || !Class || !Class->hasDefinition() ||
      Class->hasTrivialDestructor() || !Class->getDestructor())
    return;
  Invocation Call{At, Class->getDestructor(), Address};
  callOnEachElement(Call, Type, Class);
}

void Interpreter::destroyMembers(const CXXDestructorDecl &Destructor) {
  const CXXRecordDecl &Class = *Destructor.getParent();
  const Stmt *At = Destructor.getBody();
  if (Class.isUnion())
    return;
  SmallVector<const FieldDecl *> Fields(Class.fields());
  for (const FieldDecl *Field : llvm::reverse(Fields))
    if (!Field->isAnonymousStructOrUnion())
      destroy(frame().This + offsetOf(*Field), Field->getType(), At);
  for (const CXXBaseSpecifier &Base : llvm::reverse(Class.bases())) {
    auto Destroy = [&] {
      destroy(frame().This +
                  placeOfBase(Class, *Base.getType()->getAsCXXRecordDecl()),
              Base.getType(), At);
    };
    Base.isVirtual() ? maybe(Destroy) : Destroy();
  }
}

/// A program's own `operator new` and `operator delete` may do more than
/// allocate.
void Interpreter::runReplacedAllocator(const Stmt *At) {
  if (!Context.getLangOpts().CPlusPlus ||
      llvm::any_of(Frames, [](const Frame &Each) {
        return Each.Function->isReplaceableGlobalAllocationFunction();
      }))
    return;
  for (OverloadedOperatorKind Kind :
       {OO_New, OO_Array_New, OO_Delete, OO_Array_Delete})
    for (const NamedDecl *Found : Context.getTranslationUnitDecl()->lookup(
             Context.DeclarationNames.getCXXOperatorName(Kind))) {
      const auto *Operator = dyn_cast<FunctionDecl>(Found);
      if (!Operator || !Operator->isReplaceableGlobalAllocationFunction() ||
          !Operator->hasBody(Operator))
        continue;
      Invocation Call{At, Operator};
      for (const ParmVarDecl *Each : Operator->parameters()) {
        Call.Arguments.push_back(Each->getType()->isIntegralOrEnumerationType()
                                     ? unknown(Each->getType())
                                     : allocate(At));
        Call.Types.push_back(Each->getType());
      }
      repeat(Operator, [&] { callBody(Call, *Operator); });
    }
}

Value Interpreter::evaluateNew(const CXXNewExpr &New) {
  QualType Type = New.getAllocatedType();
  if (std::optional<const Expr *> Length = New.getArraySize();
      Length && *Length)
    evaluate(*Length);
  Invocation Allocate{&New,
                      New.getOperatorNew(),
                      {},
                      {unknown(Context.getSizeType())},
                      {Context.getSizeType()}};
  for (const Expr *Placement : New.placement_arguments())
    addArguments(Allocate, Placement);
  mayThrow();
  if (Allocate.Callee->isReplaceableGlobalAllocationFunction())
    runReplacedAllocator(&New);
  Value Address = Allocate.Callee->isReplaceableGlobalAllocationFunction()
                      ? allocate(&New, New.isArray() ? QualType() : Type)
                      : World.dereference(call(Allocate));
  // What was there is gone, and with it what its class told.
  if (New.getNumPlacementArgs() && Address.In && Type->isRecordType() &&
      !Address.In->Type.isNull() && Address.In->Type->isRecordType() &&
      !hasSubobject(Address.In->Type, Type) && Address.Offset.is(0))
    Address.In->Type = {};
  // If the constructor throws, the matching operator takes the memory back.
  const FunctionDecl *Undo = New.getOperatorDelete();
  bool Undoes = Undo && !isInSystemHeader(*Undo) && !Undo->isImplicit() &&
                Context.getLangOpts().CXXExceptions;
  if (Undoes)
    Landings.push_back({++LastLanding, Now});
  if (const Expr *Init = New.getInitializer())
    initialize(Address, New.isArray() ? Init->getType() : Type, Init);
  if (Undoes) {
    State Normal = std::exchange(Now, std::move(Landings.back().Thrown));
    Landings.pop_back();
    Now.Reach = 0;
    Invocation Free = Allocate;
    Free.Callee = Undo;
    Free.Arguments.front() = Address;
    Free.Types.front() = Context.VoidPtrTy;
    call(Free);
    mayThrow();
    Now = std::move(Normal);
  }
  return Address;
}

void Interpreter::evaluateDelete(const CXXDeleteExpr &Delete) {
  Value Pointer = evaluate(Delete.getArgument());
  if (!Pointer.In)
    return;
  QualType Type = Delete.getDestroyedType();
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  const CXXDestructorDecl *Destructor =
      Class && Class->hasDefinition() ? Class->getDestructor() : nullptr;
  const FunctionDecl *Operator = Delete.getOperatorDelete();
  if (Destructor && Destructor->isVirtual()) {
    Invocation Call{&Delete, Destructor, Pointer};
    callVirtual(Call, nullptr);
    if (const FunctionDecl *Own =
            cast<CXXDestructorDecl>(Call.Callee)->getOperatorDelete())
      Operator = Own;
  } else {
    destroy(Delete.isArrayForm() ? World.somewhereIn(Pointer, sizeOf(Type))
                                 : Pointer,
            Type, &Delete);
  }
  Invocation Free{&Delete, Operator, {}, {Pointer}, {Context.VoidPtrTy}};
  call(Free);
}

} // namespace cobra::effects
