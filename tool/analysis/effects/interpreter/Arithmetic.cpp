// The interpreter's arithmetic. Integers of 32 bits and more are taken not to
// wrap around; narrower ones may.
#include "analysis/effects/interpreter/Interpreter.h"

using namespace clang;

namespace cobra::effects {
namespace {

constexpr int64_t LongestShift = Poly::Bits - 4; // leaves room for a stride

std::optional<int64_t> powerOfTwo(const Poly &Exponent) {
  if (!Exponent.isConstant() || Exponent.constant() < 0 ||
      Exponent.constant() > LongestShift)
    return {};
  return int64_t{1} << Exponent.constant();
}

std::optional<Poly> computeBitwise(Universe &World, BinaryOperatorKind Op,
                                   Poly Left, Poly Right) {
  if (Op == BO_Shl || Op == BO_Shr) {
    std::optional<int64_t> Factor = powerOfTwo(Right);
    Poly Scale = Factor ? Poly(*Factor)
                        : World.derive(SymbolInfo::Operation, {BO_Shl, Right});
    if (!Factor)
      World.addFact(Scale, Scale - 1);
    return Op == BO_Shl ? Left * Scale
                        : World.quotient(Left, Scale, /*RoundDown=*/true);
  }
  if (Left.isConstant())
    std::swap(Left, Right);
  if (!Right.isConstant())
    return {};
  int64_t Mask = Right.constant();
  if (Left.isConstant())
    return Op == BO_And  ? Left.constant() & Mask
           : Op == BO_Or ? Left.constant() | Mask
                         : Left.constant() ^ Mask;
  auto Low = [&](int64_t Modulus) {
    return Left - World.quotient(Left, Modulus, /*RoundDown=*/true) * Modulus;
  };
  if (Op == BO_And && Mask > 0 &&
      llvm::isPowerOf2_64(static_cast<uint64_t>(Mask) + 1))
    return Low(Mask + 1);
  if (Op == BO_And && Mask < 0 &&
      llvm::isPowerOf2_64(static_cast<uint64_t>(-Mask)))
    return Left - Low(-Mask);
  if (Op != BO_And && Mask == 1)
    return Left + 1 - Low(2) * (Op == BO_Xor ? 2 : 1);
  return {};
}

} // namespace

Value Interpreter::compute(BinaryOperatorKind Op, const Value &Left,
                           QualType LeftType, const Value &Right,
                           QualType RightType) {
  Scalar::Kinds LeftKind = scalarOf(LeftType).Kind,
                RightKind = scalarOf(RightType).Kind;
  if (LeftKind == Scalar::Other || RightKind == Scalar::Other)
    return {nullptr, World.fresh()};
  Poly One = World.numeric(Left), Other = World.numeric(Right);
  if (BinaryOperator::isComparisonOp(Op)) {
    Poly Test = World.compare(Op, One - Other);
    // `i - 1 < n` is false for i = 0 if it is unsigned.
    bool MayWrap =
        LeftKind == Scalar::Unsigned &&
        ((One.isConstant() && One.constant() < 0) ||
         (Other.isConstant() && Other.constant() < 0) ||
         (BinaryOperator::isRelationalOp(Op) &&
          (mayHaveWrapped(One, Other) || mayHaveWrapped(Other, One))));
    return {nullptr, MayWrap ? World.isNonNegative(World.fresh()) : Test};
  }

  if (LeftType->isPointerType() && RightType->isPointerType())
    return {nullptr,
            World.quotient(One - Other, sizeOf(LeftType->getPointeeType()),
                           /*RoundDown=*/true)};
  if (RightType->isPointerType())
    return World.dereference(Right) + One * sizeOf(RightType->getPointeeType());
  if (LeftType->isPointerType())
    return World.dereference(Left) +
           Other * sizeOf(LeftType->getPointeeType()) * (Op == BO_Sub ? -1 : 1);
  // An address that has been cast to an integer keeps its region.
  if (!Left.In != !Right.In) {
    const Value &Address = Left.In ? Left : Right;
    if (Op == BO_Add || (Op == BO_Sub && Left.In))
      return Address + (Left.In ? Other : One) * (Op == BO_Sub ? -1 : 1);
    if (Op == BO_And || Op == BO_Or || Op == BO_Xor)
      return World.somewhereIn(Address);
  }

  std::optional<Poly> Result;
  if (Op == BO_Add || Op == BO_Sub) {
    Result = One + Other * (Op == BO_Sub ? -1 : 1);
  } else if (Op == BO_Mul) {
    Result = One * Other;
  } else if ((Op == BO_Div || Op == BO_Rem) && !Other.is(0)) {
    bool RoundDown =
        LeftKind == Scalar::Unsigned ||
        (Now.prover().isNonNegative(One) && Now.prover().isNonNegative(Other));
    Poly Quotient = World.quotient(One, Other, RoundDown);
    Result = Op == BO_Div ? Quotient : One - Quotient * Other;
  } else if (BinaryOperator::isShiftOp(Op) || BinaryOperator::isBitwiseOp(Op)) {
    Result = computeBitwise(World, Op, One, Other);
  }
  if (Result && Result->isValid())
    return {nullptr, *Result};
  return {nullptr, World.derive(SymbolInfo::Operation, {Op, One, Other})};
}

/// Whether `Number < Bound` could only ever fail by wrapping, as it is meant to
/// in `for (size_t i = n - 1; i < n; i--)`.
bool Interpreter::mayHaveWrapped(const Poly &Number, const Poly &Bound) {
  Prover Path = Now.prover();
  return !Number.isConstant() && !Path.isNonNegative(Number) &&
         Path.isNonNegative(Bound - Number - 1);
}

Value Interpreter::convert(const Value &From, QualType FromType, QualType To) {
  Scalar Source = scalarOf(FromType), Target = scalarOf(To);
  if (Source.Kind == Scalar::Other || Target.Kind == Scalar::Other)
    return unknown(To);
  if (To->isBooleanType())
    return {nullptr, World.isTrue(From)};
  if (Target.Kind == Scalar::Pointer || Target.Size >= 4 ||
      (Target.Size >= Source.Size && Target.Kind == Source.Kind))
    return From;
  int64_t Range = int64_t{1} << 8 * Target.Size;
  int64_t Least = Target.Kind == Scalar::Signed ? -Range / 2 : 0;
  if (!From.In && Now.prover().isWithin(From.Offset, 1, Least, Range))
    return From;
  Poly Wrapped =
      World.derive(SymbolInfo::Operation,
                   {SymbolInfo::Narrowing, Least, Range, World.numeric(From)});
  World.addFact(Wrapped, Wrapped - Least);
  World.addFact(Wrapped, Least + Range - 1 - Wrapped);
  return {nullptr, Wrapped};
}

} // namespace cobra::effects
