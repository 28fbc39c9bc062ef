// What the definitions in other translation units tell about calls that could
// not be followed.
#include "lint/Definitions.h"

#include "llvm/ADT/STLExtras.h"

using llvm::StringRef;

namespace cobra {

void Definitions::add(StringRef USR, llvm::ArrayRef<Finding> Flaws) {
  llvm::append_range(FlawsOf[USR], Flaws);
}

/// In a function or in those that it calls. Null if there is no flaw, and none
/// if its definition is not known.
std::optional<const Finding *>
Definitions::worstFlaw(StringRef USR, llvm::StringSet<> &Seen) const {
  auto Known = FlawsOf.find(USR);
  if (Known == FlawsOf.end())
    return {};
  const Finding *Worst = nullptr;
  if (!Seen.insert(USR).second)
    return Worst;
  for (const Finding &Each : Known->second) {
    const Finding *Flaw =
        Each.Callee ? worstFlaw(Each.Callee->USR, Seen).value_or(&Each) : &Each;
    if (Flaw && (!Worst || Flaw->HarmsCaller > Worst->HarmsCaller))
      Worst = Flaw;
  }
  return Worst;
}

void Definitions::refine(Finding &Call) const {
  llvm::StringSet<> Seen;
  std::optional<const Finding *> Flaw =
      Call.Callee ? worstFlaw(Call.Callee->USR, Seen) : std::nullopt;
  if (!Flaw)
    return;
  const ExternalCallee &Callee = *Call.Callee;
  std::string Subject = Callee.Culprit + " calls '" + Callee.Name + "', ";
  if (!*Flaw) {
    Call.Message =
        Subject +
        "which is idempotent, but its declaration lacks '#pragma cobra "
        "idempotent', so the task cannot be restarted after a fault";
    Call.Cure = lineBefore(Callee.Declaration, "#pragma cobra idempotent");
    return;
  }
  const Finding &Cause = **Flaw;
  assert(Callee.DirectiveNote < Call.Notes.size() && "the notes have changed");
  Call.Notes.erase(Call.Notes.begin() + Callee.DirectiveNote);
  Call.Notes.insert(Call.Notes.begin(),
                    {Cause.Where, "'" + Cause.Function + "' " + Cause.Deed});
  if (Cause.HarmsCaller == Finding::Always ||
      (Cause.HarmsCaller == Finding::ThroughArguments &&
       Callee.PassesOutside)) {
    Call.Broken = Cause.Broken;
    Call.Message = Subject + "which " + Cause.Deed +
                   ", so the task cannot be restarted after a fault";
  }
}

} // namespace cobra
