// The interpreter's expressions.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/AST/ExprConcepts.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Expressions that do nothing but evaluate their parts.
bool isInert(const Expr &E) {
  return isa<FloatingLiteral, FixedPointLiteral, ImaginaryLiteral, InitListExpr,
             NoInitExpr, OffsetOfExpr, ShuffleVectorExpr, ConvertVectorExpr,
             AsTypeExpr, CXXPseudoDestructorExpr, ArrayInitIndexExpr,
             ArrayTypeTraitExpr, ExpressionTraitExpr, CXXUuidofExpr, EmbedExpr>(
      E);
}

} // namespace

Poly Interpreter::sizeOf(QualType Type) {
  if (Type->isVoidType() || Type->isFunctionType())
    return 1;
  if (Type->isIncompleteType() || Type->isSizelessType())
    return World.freshNonNegative();
  if (Type->isConstantSizeType())
    return Context.getTypeSizeInChars(Type).getQuantity();
  const VariableArrayType *Array = Context.getAsVariableArrayType(Type);
  if (!Array || !Array->getSizeExpr())
    return World.freshNonNegative();
  auto [Length, IsNew] = frame().Evaluated.try_emplace(Array->getSizeExpr());
  if (IsNew)
    Length->second.Offset = World.freshNonNegative();
  Poly Count = Length->second.Offset;
  return Count * sizeOf(Array->getElementType());
}

Poly Interpreter::dataSizeOf(QualType Type) {
  if (!Type->isRecordType() || !Type->isConstantSizeType())
    return sizeOf(Type);
  if (const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
      Class && Class->isEmpty())
    return 0;
  return Context.getTypeInfoDataSizeInChars(Type).Width.getQuantity();
}

void Interpreter::endFullExpression(size_t Temporaries) {
  while (frame().Temporaries.size() > Temporaries) {
    Cleanup Last = frame().Temporaries.back();
    frame().Temporaries.pop_back();
    unwind(Last);
    // One that was made under a condition is destroyed under it. In a handler
    // there is no telling.
    if (Last.Reach < Now.Reach || Now.Reach == 0)
      maybe([&] { runCleanup(Last); });
    else
      runCleanup(Last);
  }
}

Value Interpreter::evaluateFull(const Expr *E) {
  size_t Temporaries = frame().Temporaries.size();
  Value Result = evaluate(E);
  endFullExpression(Temporaries);
  return Result;
}

Poly Interpreter::test(const Expr *E) { return World.isTrue(evaluateFull(E)); }

Value Interpreter::evaluateCast(const CastExpr &Cast) {
  const Expr &Operand = *Cast.getSubExpr();
  Value From = evaluate(&Operand);
  if (isa<ExplicitCastExpr>(Cast))
    bindArraySizes(Cast.getType());
  switch (Cast.getCastKind()) {
  case CK_LValueToRValue:
    return loadFrom(Operand, From);
  case CK_LValueToRValueBitCast:
    return load(From, Cast.getType(), &Cast);
  case CK_DerivedToBase:
  case CK_UncheckedDerivedToBase:
  case CK_BaseToDerived: {
    bool Up = Cast.getCastKind() != CK_BaseToDerived;
    QualType Derived = Up ? Operand.getType() : Cast.getType();
    const CXXRecordDecl *Class = Derived->isPointerType()
                                     ? Derived->getPointeeCXXRecordDecl()
                                     : Derived->getAsCXXRecordDecl();
    for (const CXXBaseSpecifier *Step : Cast.path()) {
      const CXXRecordDecl *Base = Step->getType()->getAsCXXRecordDecl();
      Poly Offset = placeOfBase(*Class, *Base) * (Up ? 1 : -1);
      if (From.In && !Offset.is(0)) // a null pointer stays null
        From =
            Cast.getCastKind() == CK_UncheckedDerivedToBase || Cast.isGLValue()
                ? From + Offset
                : World.doubted(From + Offset);
      Class = Base;
    }
    return From;
  }
  case CK_Dynamic:
    if (Cast.isGLValue())
      mayThrow();
    return World.doubted(World.somewhereIn(From));
  case CK_PointerToIntegral:
    Now.escape(From);
    [[fallthrough]];
  case CK_IntegralCast:
    return convert(From, Operand.getType(), Cast.getType());
  case CK_IntegralToBoolean:
  case CK_PointerToBoolean:
    return {nullptr, World.isTrue(From)};
  case CK_NullToPointer:
    return {};
  case CK_IntegralToPointer:
    return From.In || From.Offset.is(0) ? From
                                        : Value{World.Anywhere, From.Offset};
  default:
    bool Keeps = Cast.isGLValue() || Operand.isGLValue() ||
                 Operand.getType()->isFunctionType() ||
                 isRecordOrArray(Operand.getType()) ||
                 Cast.getCastKind() == CK_BuiltinFnToFnPtr ||
                 (scalarOf(Cast.getType()).Kind != Scalar::Other &&
                  scalarOf(Operand.getType()).Kind != Scalar::Other);
    return Keeps ? From : unknown(Cast.getType());
  }
}

Value Interpreter::evaluateUnary(const UnaryOperator &Unary) {
  const Expr &Operand = *Unary.getSubExpr();
  Value From = evaluate(&Operand);
  QualType Type = Operand.getType();
  if (Unary.isIncrementDecrementOp()) {
    Value Old = loadFrom(Operand, From);
    Value New = compute(Unary.isIncrementOp() ? BO_Add : BO_Sub, Old, Type,
                        {nullptr, 1}, Context.IntTy);
    if (Operand.refersToBitField())
      New = unknown(Type);
    else if (scalarOf(Type).Size < scalarOf(Context.IntTy).Size)
      New = convert(New, Context.IntTy, Type);
    storeTo(Operand, From, New, &Unary);
    return Unary.isGLValue() ? From : Unary.isPrefix() ? New : Old;
  }
  bool IsInteger = scalarOf(Type).isInteger();
  switch (Unary.getOpcode()) {
  case UO_Deref:
    return World.dereference(From);
  case UO_LNot:
    return {nullptr, World.isZero(World.numeric(From))};
  case UO_Minus:
    return IsInteger ? compute(BO_Sub, {}, Type, From, Type) : unknown(Type);
  case UO_Not:
    return IsInteger ? compute(BO_Sub, {nullptr, -1}, Type, From, Type)
                     : unknown(Type);
  case UO_Imag:
    return Unary.isGLValue() ? From + sizeOf(Unary.getType())
                             : unknown(Unary.getType());
  default:
    return From;
  }
}

Value Interpreter::evaluateAssignment(const BinaryOperator &Assign) {
  const Expr &Target = *Assign.getLHS();
  QualType Type = Target.getType();
  auto [New, Address] = evaluateInAnyOrder(Assign.getRHS(), &Target);
  if (Type->isRecordType()) {
    copyObject(Address, New, Type, &Assign);
    return Address;
  }
  if (const auto *Compound = dyn_cast<CompoundAssignOperator>(&Assign)) {
    QualType Common = Compound->getComputationLHSType();
    Value Old = convert(loadFrom(Target, Address), Type, Common);
    New = convert(
        compute(BinaryOperator::getOpForCompoundAssignment(Assign.getOpcode()),
                Old, Common, New, Assign.getRHS()->getType()),
        Compound->getComputationResultType(), Type);
  }
  storeTo(Target, Address, New, &Assign);
  return Assign.isGLValue()          ? Address
         : Target.refersToBitField() ? unknown(Type)
                                     : New;
}

Value Interpreter::evaluateBinary(const BinaryOperator &Binary) {
  if (Binary.isAssignmentOp())
    return evaluateAssignment(Binary);
  if (Binary.isLogicalOp()) {
    bool IsOr = Binary.getOpcode() == BO_LOr;
    auto Decides = [&](const Expr *E) {
      Poly False = World.isZero(World.numeric(evaluate(E)));
      return IsOr ? False : 1 - False;
    };
    Poly GoesOn = Decides(Binary.getLHS());
    State Stopped = Now;
    Stopped.assume(1 - GoesOn);
    Now.assume(GoesOn);
    Poly Both = World.both(GoesOn, Decides(Binary.getRHS()));
    Now.join(Stopped, GoesOn);
    return {nullptr, IsOr ? 1 - Both : Both};
  }
  if (Binary.isCommaOp())
    return evaluate(Binary.getLHS()), evaluate(Binary.getRHS());
  auto [Left, Right] = evaluateInAnyOrder(Binary.getLHS(), Binary.getRHS());
  if (Binary.isPtrMemOp())
    return World.somewhereIn(World.dereference(Left));
  return compute(Binary.getOpcode(), Left, Binary.getLHS()->getType(), Right,
                 Binary.getRHS()->getType());
}

Value Interpreter::evaluateConditional(
    const AbstractConditionalOperator &Choice,
    llvm::function_ref<Value(const Expr *)> Branch) {
  if (const auto *Short = dyn_cast<BinaryConditionalOperator>(&Choice)) {
    Value Common = evaluate(Short->getCommon());
    frame().Evaluated[Short->getOpaqueValue()] = Common;
  }
  Poly Test = World.isTrue(evaluate(Choice.getCond()));
  State Other = Now;
  Now.assume(Test);
  Other.assume(1 - Test);
  Value IfTrue = Branch(Choice.getTrueExpr());
  std::swap(Now, Other);
  Value IfFalse = Branch(Choice.getFalseExpr());
  Value Result = Now.merge(IfFalse, Other, IfTrue, 1 - Test);
  Now.join(Other, 1 - Test);
  return Result;
}

Value Interpreter::evaluate(const Expr *E) {
  if (!tick())
    return {};
  E = E->IgnoreParens();
  if (const auto *Opaque = dyn_cast<OpaqueValueExpr>(E)) {
    auto Found = frame().Evaluated.find(E);
    return Found != frame().Evaluated.end() ? Found->second
           : Opaque->getSourceExpr()        ? evaluate(Opaque->getSourceExpr())
                                            : unknown(E->getType());
  }
  if (!E->isGLValue() && isRecordOrArray(E->getType()) &&
      !isa<MemberExpr, BinaryOperator, StmtExpr>(E))
    return materialize(*E, /*Extended=*/false);
  if (const auto *Cast = dyn_cast<CastExpr>(E))
    return evaluateCast(*Cast);
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    return evaluateName(*Name);
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return evaluateBinary(*Binary);
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return evaluateUnary(*Unary);
  if (const auto *Member = dyn_cast<MemberExpr>(E))
    return evaluateMember(*Member);
  if (const auto *Call = dyn_cast<CallExpr>(E)) {
    Value Result = evaluateCall(*Call, {});
    const FunctionDecl *Callee = Call->getDirectCallee();
    return Callee && isInSystemHeader(*Callee) && !Callee->getBuiltinID() &&
                   !Call->isGLValue()
               ? distrust(Result)
               : Result;
  }
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E)) {
    auto [Base, Index] =
        evaluateInAnyOrder(Element->getBase(), Element->getIdx());
    if (Element->getBase()->getType()->isVectorType() &&
        !Element->getBase()->isGLValue())
      return {World.Ignored, 0};
    return World.dereference(Base) +
           World.numeric(Index) * sizeOf(E->getType());
  }
  if (const auto *Choice = dyn_cast<AbstractConditionalOperator>(E))
    return evaluateConditional(
        *Choice, [&](const Expr *Branch) { return evaluate(Branch); });
  return evaluateOther(*E);
}

Value Interpreter::evaluateOther(const Expr &E) {
  QualType Type = E.getType();
  if (const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(&E);
      Size && Size->getKind() == UETT_SizeOf) {
    if (Size->isArgumentType())
      bindArraySizes(Size->getArgumentType());
    else if (Size->getTypeOfArgument()->isVariableArrayType())
      evaluate(Size->getArgumentExpr());
    return {nullptr, sizeOf(Size->getTypeOfArgument().getNonReferenceType())};
  }
  if (isa<IntegerLiteral, CharacterLiteral, CXXBoolLiteralExpr,
          UnaryExprOrTypeTraitExpr, ConstantExpr, TypeTraitExpr, SizeOfPackExpr,
          OffsetOfExpr, CXXNoexceptExpr, ConceptSpecializationExpr,
          RequiresExpr>(E)) {
    Expr::EvalResult Number;
    if (!E.isGLValue() && E.EvaluateAsInt(Number, Context))
      return Number.Val.getInt().getSignificantBits() < Poly::Bits &&
                     (Number.Val.getInt().isSigned() ||
                      !Number.Val.getInt().isSignBitSet())
                 ? Value{nullptr, Number.Val.getInt().getExtValue()}
                 : unknown(Type);
    if (!isa<ConstantExpr, OffsetOfExpr>(E))
      return unknown(Type);
  }
  if (const auto *Full = dyn_cast<FullExpr>(&E))
    return evaluate(Full->getSubExpr());
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(&E))
    return evaluate(Default->getExpr());
  if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(&E))
    return evaluate(Default->getExpr());
  if (const auto *Argument = dyn_cast<SubstNonTypeTemplateParmExpr>(&E))
    return evaluate(Argument->getReplacement());
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(&E))
    return evaluate(Rewritten->getSemanticForm());
  if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(&E))
    return materialize(*Temporary->getSubExpr(),
                       Temporary->getStorageDuration() != SD_FullExpression);
  if (const auto *Literal = dyn_cast<CompoundLiteralExpr>(&E)) {
    if (!E.isGLValue())
      return evaluate(Literal->getInitializer());
    Value Address = materialize(*Literal->getInitializer(), /*Extended=*/true);
    Address.In->IsLiteral = true;
    return Address;
  }
  if (isa<CXXThisExpr>(E))
    return thisPointer();
  if (const auto *Query = dyn_cast<CXXTypeidExpr>(&E);
      Query && Query->isPotentiallyEvaluated()) {
    evaluate(Query->getExprOperand());
    mayThrow();
  }
  if (isa<StringLiteral, PredefinedExpr, SourceLocExpr, CXXTypeidExpr,
          AddrLabelExpr>(E))
    return Type->isIntegerType() ? unknown(Type) : Value{World.Ignored, 0};
  if (isa<CXXNullPtrLiteralExpr, GNUNullExpr, ImplicitValueInitExpr,
          CXXScalarValueInitExpr>(E))
    return scalarOf(Type).Kind == Scalar::Other ? unknown(Type) : Value{};
  if (const auto *List = dyn_cast<InitListExpr>(&E);
      List && List->getNumInits() <= 1 && !Type->isVectorType())
    return List->getNumInits() ? evaluate(List->getInit(0)) : Value{};
  if (const auto *Lanes = dyn_cast<ExtVectorElementExpr>(&E))
    return evaluate(Lanes->getBase());
  if (const auto *New = dyn_cast<CXXNewExpr>(&E))
    return evaluateNew(*New);
  if (const auto *Delete = dyn_cast<CXXDeleteExpr>(&E))
    return evaluateDelete(*Delete), Value{};
  if (const auto *Block = dyn_cast<StmtExpr>(&E))
    return evaluateBlock(*Block);
  if (const auto *Throw = dyn_cast<CXXThrowExpr>(&E))
    return evaluateThrow(*Throw), Value{};
  if (const auto *Atomic = dyn_cast<AtomicExpr>(&E))
    return evaluateAtomic(*Atomic);
  if (const auto *Next = dyn_cast<VAArgExpr>(&E))
    return evaluateVariadic(*Next);

  if (!isInert(E))
    missJump(Hazard::UnknownExpression, &E);
  else
    for (const Stmt *Child : E.children())
      if (const auto *Operand = dyn_cast_or_null<Expr>(Child))
        evaluate(Operand);
  return E.isGLValue() ? Value{World.Anywhere, World.fresh()} : unknown(Type);
}

Value Interpreter::evaluateBlock(const StmtExpr &Whole) {
  const CompoundStmt &Block = *Whole.getSubStmt();
  const Stmt *Outer = Statement;
  const auto *Last =
      Block.body_empty() ? nullptr : dyn_cast<Expr>(Block.body_back());
  bool IsObject = isRecordOrArray(Whole.getType());
  Value Result =
      IsObject ? newLocal(Whole.getType()) : unknown(Whole.getType());
  if (IsObject && !Last) // its value has a label, or a semicolon too many
    missJump(Hazard::UnknownExpression, &Whole);
  runScoped([&] {
    runSequence(ArrayRef<const Stmt *>(Block.body_begin(), Block.body_end())
                    .drop_back(Last != nullptr));
    if (IsObject && Last)
      initialize(Result, Last->getType(), Last);
    else if (Last)
      Result = evaluateFull(Last);
  });
  Statement = Outer;
  return Result;
}

} // namespace cobra::effects
