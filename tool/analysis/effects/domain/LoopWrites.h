// From what one arbitrary iteration of a loop certainly writes, to what many
// do.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_LOOPWRITES_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_LOOPWRITES_H

#include "analysis/effects/domain/State.h"
#include "analysis/effects/domain/Trace.h"

namespace cobra::effects {

class LoopWrites {
public:
  /// `Entry` is the state before the loop, and `End` that after the iteration.
  LoopWrites(Universe &World, const LoopRun &Loop, const State &Entry,
             const State &End)
      : World(World), Loop(Loop), Entry(Entry), End(End) {}

  /// Notes what the first `Count` iterations have written between them.
  void addTo(State &Into, const Poly &Count) const;
  /// Marks the iteration's reads of what earlier iterations have written.
  void coverReads(llvm::MutableArrayRef<Access> Accesses) const;

private:
  /// Whether a range depends on more of an iteration than its number.
  bool dependsOnMore(const Written &Each) const;

  Universe &World;
  const LoopRun &Loop;
  const State &Entry, &End;
};

} // namespace cobra::effects

#endif
