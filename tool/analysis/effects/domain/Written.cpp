// The bytes that have certainly been written on a path.
#include "analysis/effects/domain/State.h"

#include "llvm/Support/MathExtras.h"

namespace cobra::effects {
namespace {

/// Beyond this many, the oldest writes are forgotten.
constexpr size_t MostWrites = 48;

/// The value of `Counter` that brings `Pattern` closest to `Wanted`.
std::optional<Poly> solve(Symbol Counter, const Written &Range, Value Wanted) {
  Value Pattern = Range.Start;
  while (!Pattern.Offset.mentions(Counter)) {
    if (Pattern.In->Kind != Region::Pointee ||
        Wanted.In->Kind != Region::Pointee)
      return {};
    Pattern = {Pattern.In->Parent, Pattern.In->Offset};
    Wanted = {Wanted.In->Parent, Wanted.In->Offset};
  }
  std::optional<Term> Stride = Pattern.Offset.coefficientOf(Counter).asTerm();
  if (!Stride)
    return {};
  Poly Origin = Pattern.Offset.substitute([&](Symbol Each) {
    return llvm::is_contained(llvm::make_first_range(Range.Counters), Each)
               ? Poly(0)
               : Poly::of(Each);
  });
  auto [Whole, Rest] = (Wanted.Offset - Origin).divide(*Stride);
  if (!Stride->Factors[0])
    Whole =
        Whole + llvm::divideFloorSigned(Rest.constant(), Stride->Coefficient);
  return Whole;
}

} // namespace

std::optional<Written> Written::closestTo(Universe &World, const Value &Wanted,
                                          Symbol Counter) const {
  std::optional<Poly> Index = solve(Counter, *this, Wanted);
  if (!Index)
    return {};
  Substitution At(World);
  At.replace(Counter, *Index);
  Written Rest{At(Start), At(Size), {}, {*Index}};
  for (const auto &[Each, Count] : Counters)
    if (Each == Counter)
      Rest.IfNonNegative.push_back(Count - 1 - *Index);
    else
      Rest.Counters.emplace_back(Each, At(Count));
  for (const Poly &Guard : IfNonNegative)
    Rest.IfNonNegative.push_back(At(Guard));
  return Rest;
}

bool Written::covers(Universe &World, const Value &Address, const Poly &Bytes,
                     Prover &Path) const {
  if (!World.spend(1))
    return false;
  if (Counters.empty())
    return Start.In == Address.In &&
           Path.isWithin(Address.Offset, Bytes, Start.Offset, Size) &&
           llvm::all_of(IfNonNegative, [&](const Poly &Guard) {
             return Path.isNonNegative(Guard);
           });
  return llvm::any_of(llvm::make_first_range(Counters), [&](Symbol Counter) {
    std::optional<Written> Rest = closestTo(World, Address, Counter);
    return Rest && Rest->covers(World, Address, Bytes, Path);
  });
}

void State::noteWritten(Written New) {
  if (!New.Start.In || New.Start.In->standsForMany() ||
      llvm::is_contained(Writes, New))
    return;
  World->spend(static_cast<int64_t>(Writes.size()));
  auto IsPlain = [](const Written &Each) {
    return Each.Counters.empty() && Each.IfNonNegative.empty();
  };
  // A size may be negative, if a loop did not run. The union is then too small,
  // never too large, so the parts are kept as well.
  std::optional<Written> Union;
  // Twice over, so that the union can take in a range that it has grown to
  // meet.
  for (const Written &Old : llvm::concat<const Written>(Writes, Writes)) {
    if (!IsPlain(New) || !IsPlain(Old) || Old.Start.In != New.Start.In)
      continue;
    const Written &Last = Union ? *Union : New;
    if (Old.Start + Old.Size == Last.Start)
      Union = Written{Old.Start, Old.Size + Last.Size};
    else if (Last.Start + Last.Size == Old.Start)
      Union = Written{Last.Start, Old.Size + Last.Size};
  }
  Writes.push_back(std::move(New));
  if (Union)
    Writes.push_back(std::move(*Union));
  if (Writes.size() > MostWrites)
    Writes.erase(Writes.begin(), Writes.end() - MostWrites);
}

bool State::isWritten(const Value &Address, const Poly &Size,
                      Prover &Path) const {
  return llvm::any_of(llvm::reverse(Writes), [&](const Written &Range) {
    return (Range.Start.In->Root == Address.In->Root ||
            Address.In->Kind == Region::Choice) &&
           Range.covers(*World, Address, Size, Path);
  });
}

void State::joinWrites(const State &Other, const std::optional<Poly> &Test) {
  if (Writes == Other.Writes)
    return;
  World->spend(static_cast<int64_t>(8 * (Writes.size() + Other.Writes.size())));
  std::vector<Written> Joined;
  auto Keep = [&](const State &From, const State &Against,
                  std::optional<Poly> When) {
    Prover Path = Against.prover();
    for (Written Each : From.Writes) {
      if (llvm::is_contained(Joined, Each))
        continue;
      bool Both = llvm::is_contained(Against.Writes, Each) ||
                  (Each.Counters.empty() &&
                   (Path.isNonNegative(-Each.Size) ||
                    Against.isWritten(Each.Start, Each.Size, Path))) ||
                  // Nothing is ever read through a null pointer.
                  (Each.Start.In->Kind != Region::Choice &&
                   Path.isNonNegative(
                       World->isZero(World->numeric({Each.Start.In, 0})) - 1));
      if (!Both && When)
        Each.IfNonNegative.push_back(*When - 1);
      if (Both || When)
        Joined.push_back(std::move(Each));
    }
  };
  Keep(*this, Other, Test);
  Keep(Other, *this, Test ? std::optional(1 - *Test) : std::nullopt);
  Writes.assign(Joined.end() - static_cast<ptrdiff_t>(
                                   std::min(Joined.size(), 2 * MostWrites)),
                Joined.end());
}

} // namespace cobra::effects
