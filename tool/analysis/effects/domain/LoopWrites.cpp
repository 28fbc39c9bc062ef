// Widens the writes of one iteration over the counter of its loop.
#include "analysis/effects/domain/LoopWrites.h"

namespace cobra::effects {

void LoopWrites::addTo(State &Into, const Poly &Count) const {
  Poly Bound = World.freshNonNegative();
  for (const Written &Each : End.Writes) {
    if (llvm::is_contained(Entry.Writes, Each))
      continue;
    Substitution At(World);
    At.replace(Loop.Counter, Bound);
    Written All{At(Each.Start), At(Each.Size)};
    for (const auto &[Counter, Inner] : Each.Counters)
      All.Counters.emplace_back(Counter, At(Inner));
    for (const Poly &Guard : Each.IfNonNegative)
      All.IfNonNegative.push_back(At(Guard));
    if (dependsOnMore(Each))
      continue;

    auto [Slope, Start] = All.Start.Offset.divide({{*Bound.asSymbol()}, 1});
    bool Plain = All.Start.In == Each.Start.In &&
                 All.Counters == Each.Counters &&
                 All.IfNonNegative == Each.IfNonNegative &&
                 All.Size == Each.Size && World.born(All.Size) < Loop.Begin &&
                 Start + Slope * Poly::of(Loop.Counter) == Each.Start.Offset;
    if (Plain && Slope.is(0)) {
      All.IfNonNegative.push_back(Count - 1);
    } else if (Plain && (Slope == All.Size || Slope == -All.Size)) {
      All.Start.Offset =
          Slope == All.Size ? Start : Start + Slope * (Count - 1);
      if (!All.Size.isConstant()) // two negative factors would make a range
        All.IfNonNegative.push_back(Count - 1);
      All.Size = All.Size * Count;
    } else {
      All.Counters.emplace_back(*Bound.asSymbol(), Count);
    }
    Into.noteWritten(std::move(All));
  }
}

bool LoopWrites::dependsOnMore(const Written &Each) const {
  Substitution Other(World);
  Other.renew(Loop.Begin, Loop.End);
  Other.replace(Loop.Counter, Poly::of(Loop.Counter));
  for (const auto &Inner : Each.Counters)
    Other.replace(Inner.first, Poly::of(Inner.first));
  auto Differs = [&](const Poly &Number) { return Other(Number) != Number; };
  return Other(Each.Start) != Each.Start || Differs(Each.Size) ||
         llvm::any_of(Each.IfNonNegative, Differs) ||
         llvm::any_of(llvm::make_second_range(Each.Counters), Differs);
}

void LoopWrites::coverReads(llvm::MutableArrayRef<Access> Accesses) const {
  State Earlier(World);
  Earlier.Writes = Entry.Writes;
  addTo(Earlier, Poly::of(Loop.Counter));
  for (Access &Each : Accesses) {
    if (Each.IsWrite || Each.Covered ||
        llvm::none_of(Earlier.Writes, [&](const Written &Range) {
          return Range.Start.In->Root == Each.Address.In->Root;
        }))
      continue;
    Prover Path(World, Each.Facts);
    Each.Covered = Earlier.isWritten(Each.Address, Each.Size, Path);
  }
}

} // namespace cobra::effects
