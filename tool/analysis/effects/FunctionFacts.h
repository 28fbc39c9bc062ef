// All that the checks and their cures go by.
#ifndef COBRA_ANALYSIS_EFFECTS_FUNCTIONFACTS_H
#define COBRA_ANALYSIS_EFFECTS_FUNCTIONFACTS_H

#include "analysis/effects/Effects.h"
#include "analysis/sharing/Continuations.h"

namespace cobra {

/// What the earlier stages have returned.
struct FunctionFacts {
  const Structure &Function;
  const UseList &Uses;
  const FlowGraph &Flow;
  const PerTask<TaskVariables> &Variables;
  const Continuations &UntilJoin;
  const effects::FunctionEffects &Effects;

  effects::Universe &world() const { return *Effects.World; }
};

} // namespace cobra

#endif
