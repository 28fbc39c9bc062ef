// Answers "can these two pieces of memory overlap?" from what a path knows.
// When in doubt, a `may` question is answered yes, and an `is` question no.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_PROVER_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_PROVER_H

#include "analysis/effects/domain/Universe.h"

namespace cobra::effects {

class Prover {
public:
  Prover(Universe &World, const Fact *Path) : World(World) { learn(Path); }

  void learn(const Fact *Path, Substitution *Renamed = nullptr);
  void learn(const Poly &NonNegative) { Known.push_back(NonNegative); }

  /// Whether two of the facts exclude each other outright.
  bool isContradictory() const;

  bool isNonNegative(const Poly &Number);
  bool isWithin(const Poly &Offset, const Poly &Size, const Poly &OuterOffset,
                const Poly &OuterSize) {
    return isNonNegative(Offset - OuterOffset) &&
           isNonNegative(OuterOffset + OuterSize - Offset - Size);
  }

  bool mayOverlap(const Poly &Offset, const Poly &Size, const Poly &OtherOffset,
                  const Poly &OtherSize);
  /// Neither may be a choice.
  bool mayAlias(const Region *One, const Region *Other);
  bool mayOverlap(const Alternative &One, const Poly &Size,
                  const Alternative &Other, const Poly &OtherSize);

private:
  bool search(const Poly &Number, unsigned Depth);
  bool fallsBetweenStrides(const Poly &Distance, const Poly &Size,
                           const Poly &OtherSize);
  bool isInside(const Region *Inner, const Region *Below);

  Universe &World;
  llvm::SmallVector<Poly, 16> Known;
  /// The facts that have been subtracted on this branch of the search.
  llvm::SmallVector<const Poly *, 8> InUse;
  unsigned Steps = 0;
};

} // namespace cobra::effects

#endif
