// Proves inequalities by eliminating one symbol at a time, the latest first.
//
// To show that two rows of a matrix are apart, with i' > i and 0 <= j, j' < n:
//
//   (i'*n + j') - (i*n + j) - 1       subtract 1 * (j')
//   i'*n - i*n - j - 1                subtract n * (i' - i - 1), as n >= 0
//   n - j - 1                         subtract 1 * (n - 1 - j)
//   0
#include "analysis/effects/domain/Prover.h"

#include "llvm/Support/MathExtras.h"
#include "llvm/Support/SaveAndRestore.h"

namespace cobra::effects {
namespace {

/// Older facts are left out, and a longer proof fails.
constexpr unsigned MostFacts = 40, Deepest = 8, MostSteps = 160;

bool isNeverZero(const Poly &Number) {
  int64_t Stride = Number.stride();
  return Stride == 0 ? Number.constant() != 0 : Number.constant() % Stride != 0;
}

} // namespace

void Prover::learn(const Fact *Path, Substitution *Renamed) {
  for (unsigned Count = 0; Path && Count < MostFacts;
       Path = Path->Next, ++Count)
    if (Poly New = Renamed ? (*Renamed)(Path->NonNegative) : Path->NonNegative;
        !llvm::is_contained(Known, New))
      Known.push_back(std::move(New));
  World.spend(static_cast<int64_t>(Known.size()));
}

bool Prover::isContradictory() const {
  for (size_t Index = 0; Index < Known.size(); ++Index)
    for (const Poly &Other : llvm::ArrayRef(Known).take_front(Index))
      if (Other.terms().size() == Known[Index].terms().size() &&
          !Other.terms().empty() &&
          Other.terms()[0].Factors == Known[Index].terms()[0].Factors)
        if (Poly Sum = Other + Known[Index];
            Sum.isConstant() && Sum.constant() < 0 && !Sum.doubt())
          return true;
  return false;
}

bool Prover::isNonNegative(const Poly &Number) {
  Steps = 0;
  return search(Number, 0);
}

bool Prover::search(const Poly &Number, unsigned Depth) {
  if (Number.isConstant())
    return Number.constant() >= 0;
  if (!Number.isValid() || Depth >= Deepest || ++Steps > MostSteps ||
      !World.spend(4))
    return false;
  Symbol Latest = Number.terms().front().Factors.front();
  Poly Factor = Number.coefficientOf(Latest);
  int64_t Sign = 0;
  { // The factor's sign is a proof of its own, and may use the same facts
    // again.
    llvm::SaveAndRestore Afresh(InUse, {});
    Sign = search(Factor, Depth + 1) ? 1 : search(-Factor, Depth + 1) ? -1 : 0;
  }
  if (Sign == 0)
    return false;

  auto Eliminates = [&](const Poly &Bound) {
    if (!Bound.mentions(Latest) || llvm::is_contained(InUse, &Bound))
      return false;
    Poly Weight = Bound.coefficientOf(Latest) * Sign;
    // A product, like the remainder in `a - q * b`, goes only as a whole.
    Poly Rest = Number - Bound;
    // For integers, `Weight * x + Weight - 1 >= 0` implies `x >= 0`.
    if (Weight.isConstant() && Weight.constant() > 0)
      Rest = Number * Weight - Bound * Factor * Sign + Weight - 1;
    else if (std::optional<Term> Unit = Weight.asTerm();
             Unit && !Weight.isConstant()) {
      auto [Times, Left] = (Factor * Sign).divide(*Unit);
      if (!Left.is(0) || !Times.isConstant() || Times.constant() <= 0)
        return false;
      Rest = Number - Bound * Times;
    } else
      return false;
    InUse.push_back(&Bound);
    bool Proved = search(Rest, Depth + 1);
    InUse.pop_back();
    return Proved;
  };
  return llvm::any_of(Known, Eliminates) ||
         llvm::any_of(World.info(Latest).Facts, Eliminates);
}

/// Whether Distance is some multiple of a stride plus a rest that keeps the two
/// apart: different fields of an array's elements, or different columns.
bool Prover::fallsBetweenStrides(const Poly &Distance, const Poly &Size,
                                 const Poly &OtherSize) {
  llvm::SmallVector<Term, 8> Strides = {{{}, Distance.stride()}};
  for (const Term &Each : Distance.terms())
    for (Symbol Index : Each.Factors) {
      if (!Index)
        break;
      Term Stride = *Poly(Each).coefficientOf(Index).asTerm();
      Stride.Coefficient = std::abs(Stride.Coefficient);
      if (!llvm::is_contained(Strides, Stride))
        Strides.push_back(Stride);
    }
  for (const Term &Stride : Strides) {
    auto [Count, Rest] = Distance.divide(Stride);
    Poly Length(Stride);
    if (Length.isConstant())
      Rest =
          Rest - llvm::divideFloorSigned(Rest.constant(), Stride.Coefficient) *
                     Stride.Coefficient;
    for (const Poly &Phase : {Rest, Rest + Length, Rest - Length})
      if (isNonNegative(Phase - Size) &&
          isNonNegative(Length - Phase - OtherSize))
        return true;
    // Or the path knows that they are in different strides, as after `i != j`.
    if (Count * Length + Rest == Distance && !Count.isConstant() &&
        llvm::is_contained(Known, -World.isZero(Count.withDoubt(0))) &&
        isNonNegative(Length + Rest - Size) &&
        isNonNegative(Length - Rest - OtherSize))
      return true;
  }
  return false;
}

bool Prover::mayOverlap(const Poly &Offset, const Poly &Size,
                        const Poly &OtherOffset, const Poly &OtherSize) {
  Poly Distance = OtherOffset - Offset;
  if (!Distance.isValid())
    return true;
  if (isNonNegative(Distance - Size) || isNonNegative(-Distance - OtherSize))
    return false;
  return Distance.isConstant() ||
         !fallsBetweenStrides(Distance, Size, OtherSize);
}

bool Prover::isInside(const Region *Inner, const Region *Below) {
  assert(Below->Kind == Region::Below && "not all that lies below a region");
  const Region *Top = Below->Parent;
  if (Inner->Depth <= Top->Depth)
    return false;
  while (Inner->Depth > Top->Depth)
    Inner = Inner->Parent;
  return mayAlias(Inner, Top);
}

bool Prover::mayAlias(const Region *One, const Region *Other) {
  assert(One->Kind != Region::Choice && Other->Kind != Region::Choice &&
         "expand a choice first");
  if (One == Other || One == World.Anywhere || Other == World.Anywhere)
    return true;
  if (One->Root == World.AnyGlobal || Other->Root == World.AnyGlobal)
    return One->Root->Kind == Region::Global ||
           Other->Root->Kind == Region::Global;
  if (One->Root != Other->Root)
    return false;
  if (One->Kind == Region::Below || Other->Kind == Region::Below)
    return (One->Kind == Region::Below && isInside(Other, One)) ||
           (Other->Kind == Region::Below && isInside(One, Other));
  return One->Depth == Other->Depth && mayAlias(One->Parent, Other->Parent) &&
         mayOverlap(One->Offset, PointerSize, Other->Offset, PointerSize);
}

bool Prover::mayOverlap(const Alternative &One, const Poly &Size,
                        const Alternative &Other, const Poly &OtherSize) {
  for (const Poly &Guard : One.IfZero)
    for (const Poly &OtherGuard : Other.IfZero)
      if (isNeverZero(Guard - OtherGuard) || isNeverZero(Guard + OtherGuard))
        return false;
  const Region *In = One.Target.In, *OtherIn = Other.Target.In;
  if (!mayAlias(In, OtherIn))
    return false;
  return In->Root != OtherIn->Root || In == World.Anywhere ||
         mayOverlap(One.Target.Offset, Size, Other.Target.Offset, OtherSize);
}

} // namespace cobra::effects
