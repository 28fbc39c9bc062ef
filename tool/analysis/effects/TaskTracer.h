// Traces one task, from where an interpreter has come to its fork.
#ifndef COBRA_ANALYSIS_EFFECTS_TASKTRACER_H
#define COBRA_ANALYSIS_EFFECTS_TASKTRACER_H

#include "analysis/effects/Effects.h"
#include "analysis/effects/interpreter/Interpreter.h"

namespace cobra::effects {

/// It spends the budget that `Shared` has.
TaskEffects traceTask(const Structure &Function, const TaskShape &Fork,
                      const TaskVariables &Variables, Session &Shared,
                      const Interpreter &Before);

} // namespace cobra::effects

#endif
