// The interpreter's arithmetic. A result of 32 bits or more that may have
// wrapped around keeps its polynomial, with a doubt: that serves as a
// subscript, but decides no branch. A narrower one becomes a new symbol.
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
                                   Poly Left, Poly Right, bool MayBeHuge) {
  if (Op == BO_Shl || Op == BO_Shr) {
    std::optional<int64_t> Factor = powerOfTwo(Right);
    Poly Scale = Factor ? Poly(*Factor)
                        : World.derive(SymbolInfo::Operation, {BO_Shl, Right});
    if (!Factor)
      World.addFact(Scale, Scale - 1);
    return Op == BO_Shl
               ? Left * Scale
               : World.quotient(Left, Scale, /*RoundDown=*/true, MayBeHuge);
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

/// With such numbers in it, a sum is meant to wrap, as in a hash function.
bool isHuge(const Poly &Number, Scalar Type) {
  int64_t Limit = int64_t{1} << (Type.Size <= 4 ? 24 : 40);
  return std::abs(Number.constant()) >= Limit * 64 ||
         llvm::any_of(Number.terms(), [&](const Term &Each) {
           return std::abs(Each.Coefficient) >= Limit;
         });
}

/// In an unsigned type, it stands for a number that no polynomial can hold.
bool isNegativeConstant(const Poly &Number) {
  return Number.isConstant() && Number.constant() < 0;
}

} // namespace

Poly Interpreter::wrap(const Poly &Number, Scalar Type) {
  bool IsSigned = Type.Kind == Scalar::Signed;
  if (Number.isConstant() && !Number.doubt() && Type.Size < 8)
    return IsSigned ? llvm::SignExtend64(Number.constant(), 8 * Type.Size)
                    : Number.constant() & ((int64_t{1} << 8 * Type.Size) - 1);
  if (Number.isConstant() && (IsSigned || Number.constant() >= 0))
    return Number;
  Poly Code = SymbolInfo::encode(Type);
  if (Type.Size >= 4 && (Number.isConstant() || !isHuge(Number, Type))) {
    // Two numbers that have wrapped in the same ways share their doubt.
    Poly Before = Number.doubt() ? Poly::of(Number.doubt()) : Poly(0);
    bool Again =
        Number.doubt() &&
        llvm::ArrayRef(World.info(Number.doubt()).Operands).take_front(2) ==
            llvm::ArrayRef<Poly>{SymbolInfo::Wrapping, Code};
    return Again ? Number
                 : Number.withDoubt(
                       *World
                            .derive(SymbolInfo::Operation,
                                    {SymbolInfo::Wrapping, Code, Before})
                            .asSymbol());
  }
  int64_t Range = int64_t{1} << 8 * std::min<int64_t>(Type.Size, 4);
  int64_t Least = IsSigned ? -Range / 2 : 0;
  if (Type.Size < 4 && Now.prover().isWithin(Number, 1, Least, Range))
    return Number;
  Poly Wrapped = World.derive(SymbolInfo::Operation,
                              {SymbolInfo::Narrowing, Code, Number});
  if (Type.Size <= 4 || !IsSigned)
    World.addFact(Wrapped, Wrapped.withDoubt(0) - Least);
  if (Type.Size < 4)
    World.addFact(Wrapped, Least + Range - 1 - Wrapped.withDoubt(0));
  return Wrapped;
}

Poly Interpreter::compare(BinaryOperatorKind Op, Poly Left, Poly Right,
                          bool IsUnsigned) {
  Symbol Doubt = std::max(Left.doubt(), Right.doubt());
  if (!IsUnsigned || !Doubt)
    return World.compare(Op, Left - Right);
  if (isNegativeConstant(Left) || isNegativeConstant(Right))
    return World.presume(World.compare(Op, (Left - Right).withDoubt(0)), Doubt,
                         Nothing);
  if (BinaryOperator::isEqualityOp(Op))
    return World.compare(Op, Left - Right);
  if (Op == BO_GT || Op == BO_LE)
    std::swap(Left, Right);
  // What has wrapped below zero is large, so `i - 1 >= n` may hold for any n.
  Prover Path = Now.prover();
  bool LeftHolds = !Left.doubt() || Path.isNonNegative(Left);
  bool RightHolds = !Right.doubt() || Path.isNonNegative(Right);
  // `for (size_t i = n - 1; i < n; i--)` ends only by wrapping.
  bool CountsOnIt = !LeftHolds && Path.isNonNegative(Right - Left - 1);
  auto When = static_cast<Presumption>(
      CountsOnIt ? Nothing
                 : (RightHolds ? IfTrue : Nothing) |
                       (LeftHolds ? IfFalse : Nothing) | InLoopTest);
  Poly Less = World.presume(
      World.isNonNegative((Right - Left - 1).withDoubt(0)), Doubt, When);
  return Op == BO_LT || Op == BO_GT ? Less : 1 - Less;
}

Poly Interpreter::computeNumber(BinaryOperatorKind Op, const Poly &Left,
                                const Poly &Right, Scalar Type) {
  bool IsUnsigned = Type.Kind == Scalar::Unsigned;
  bool MayWrap =
      Type.Size >= 4 &&
      (IsUnsigned || Context.getLangOpts().isSignedOverflowDefined());
  bool IsExact =
      !IsUnsigned || (!isNegativeConstant(Left) && !isNegativeConstant(Right));
  bool IsWord = IsUnsigned && Type.Size == PointerSize;
  auto Wrapped = [&] {
    return World.derive(
        SymbolInfo::Operation,
        {SymbolInfo::Narrowing, SymbolInfo::encode(Type), Left});
  };
  std::optional<Poly> Result;
  if (Op == BO_Add || Op == BO_Sub || Op == BO_Mul) {
    Result =
        Op == BO_Mul ? Left * Right : Left + Right * (Op == BO_Sub ? -1 : 1);
  } else if ((Op == BO_Div || Op == BO_Rem) && !Right.is(0) && IsExact) {
    bool IsNatural = Now.prover().isNonNegative(Left);
    Poly Dividend = Left;
    if (IsUnsigned && Op == BO_Rem && Left.doubt() && !IsNatural)
      Dividend = Wrapped();
    bool RoundsDown =
        IsUnsigned || (IsNatural && Now.prover().isNonNegative(Right));
    Poly Quotient =
        World.quotient(Dividend, Right, RoundsDown, IsWord && !IsNatural);
    Poly Remainder = Dividend - Quotient * Right;
    if (RoundsDown && !Right.isConstant() && !Remainder.isConstant())
      for (const Poly &Each : {Remainder, Right - 1 - Remainder})
        Now.Facts = World.add(Now.Facts, Each, /*FromLoop=*/true);
    Result = Op == BO_Div ? Quotient : Remainder;
    MayWrap = false;
  } else if (BinaryOperator::isBitwiseOp(Op) ||
             (BinaryOperator::isShiftOp(Op) && IsExact)) {
    // `x << 16 >> 16` is not x.
    bool HasLostBits = Op == BO_Shr && Left.doubt() && Left.stride() > 1;
    Result = computeBitwise(World, Op, HasLostBits ? Wrapped() : Left, Right,
                            Op == BO_Shr && IsWord &&
                                !Now.prover().isNonNegative(Left));
    MayWrap = Op == BO_Shl;
  }
  if (!Result || !Result->isValid())
    return World.derive(SymbolInfo::Operation,
                        {Op, SymbolInfo::encode(Type), Left, Right});
  Poly Number = Result->withDoubt(
      std::max({Result->doubt(), Left.doubt(), Right.doubt()}));
  return MayWrap ? wrap(Number, Type) : Number;
}

Value Interpreter::compute(BinaryOperatorKind Op, const Value &Left,
                           QualType LeftType, const Value &Right,
                           QualType RightType) {
  Scalar::Kinds LeftKind = scalarOf(LeftType).Kind,
                RightKind = scalarOf(RightType).Kind;
  if (LeftKind == Scalar::Other || RightKind == Scalar::Other)
    return {nullptr, World.fresh()};
  Poly One = World.numeric(Left), Other = World.numeric(Right);
  if (BinaryOperator::isComparisonOp(Op))
    return {nullptr, compare(Op, One, Other, LeftKind == Scalar::Unsigned)};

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
  return {nullptr, computeNumber(Op, One, Other, scalarOf(LeftType))};
}

Value Interpreter::convert(const Value &From, QualType FromType, QualType To) {
  Scalar Source = scalarOf(FromType), Target = scalarOf(To);
  if (Source.Kind == Scalar::Other || Target.Kind == Scalar::Other)
    return unknown(To);
  if (To->isBooleanType())
    return {nullptr, World.isTrue(From)};
  bool Fits = Target.Kind == Source.Kind ? Target.Size >= Source.Size
              : Source.Kind == Scalar::Unsigned
                  ? Target.Size > Source.Size
                  : Target.Size >= Source.Size &&
                        Now.prover().isNonNegative(From.Offset);
  if (Fits || Target.Kind == Scalar::Pointer ||
      (From.In && Target.Size >= PointerSize))
    return From;
  // A word of data of which nothing is known may well be cut in two.
  if (std::optional<Symbol> Word = From.Offset.asSymbol();
      Word && !From.In && Target.Kind == Scalar::Unsigned &&
      Source.Kind == Scalar::Unsigned && Target.Size == 4 &&
      World.info(*Word).Facts.empty())
    return {nullptr, World.derive(SymbolInfo::Operation,
                                  {SymbolInfo::Narrowing,
                                   SymbolInfo::encode(Target), From.Offset})};
  return {nullptr, wrap(World.numeric(From), Target)};
}

} // namespace cobra::effects
