// Finds the tasks that take their share of a reduction for the variable's
// serial value, so that what they do depends on how the work is divided.
#include "analysis/checks/Checks.h"
#include "analysis/checks/ProblemList.h"
#include "analysis/sharing/Shares.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

class ReductionChecker {
public:
  ReductionChecker(const FunctionFacts &Facts, const TaskShape &Fork,
                   const Capture &Reduced)
      : Facts(Facts), Fork(Fork), Reduced(Reduced),
        Body(Facts.Effects.OfTask[Fork].Body) {}

  /// One problem is enough for a variable.
  std::optional<Problem> find() const {
    ShareUses Uses =
        followShare(Facts.Function, Fork, Facts.Variables[Fork], Reduced);
    for (const ShareDecision &Each : Uses.Decisions)
      if (const Stmt *Effect = otherEffectOf(Each))
        return problem(ProblemKind::ShareDecides, {Each.Test.Mention, Effect});
    if (!Uses.Reads.empty())
      return problem(ProblemKind::ShareRead, Uses.Reads.front());
    if (!Uses.OtherUpdates.empty())
      return problem(ProblemKind::ShareMisupdated, Uses.OtherUpdates.front());
    return findStrayAccess();
  }

private:
  Problem problem(ProblemKind Kind, const ShareUse &Use) const {
    Site Here = Facts.Function.siteOf(Use.Mention);
    Problem New = aboutVariable(Kind, Fork, Here, *Reduced.Variable);
    New.Other = {Use.At, {}, {}, Use.At};
    return New;
  }

  const Stmt *otherEffectOf(const ShareDecision &Decision) const {
    if (Decision.OtherAssignment)
      return Decision.OtherAssignment;
    auto Controlled = [&](const Origin &From) -> const Stmt * {
      for (const CallRecord *Each = From.Call; Each; Each = Each->Caller)
        if (Decision.Controlled.contains(Each->Call))
          return Each->Call;
      return Decision.Controlled.contains(From.At) ? From.At : nullptr;
    };
    for (const Access &Each : Body.Accesses)
      if (const Stmt *At = Each.IsWrite ? Controlled(Each.From) : nullptr)
        return At;
    for (const Origin &Each : Body.Throws)
      if (const Stmt *At = Controlled(Each))
        return At;
    for (const Incident &Each : Body.Incidents)
      if (const Stmt *At = Controlled(Each.From);
          At && infoOf(Each.What).Class == HazardClass::SideEffect)
        return At;
    return nullptr;
  }

  /// A callee that names a global, or a pointer or a lambda from outside the
  /// task, gets past the share. So does a subscript beyond the section.
  std::optional<Problem> findStrayAccess() const {
    const auto &[Original, Start, OfShare] =
        Facts.Effects.OfTask[Fork].Reduced.at(Reduced.Variable);
    auto MayMeet = [&, Size = Original.Size](const Access &Each,
                                             const Poly &Offset) {
      return Prover(Facts.world(), Each.Facts)
          .mayOverlap(Each.Address.Offset, Each.Size, Offset, Size);
    };
    for (const Access &Each : Body.Accesses)
      if (Each.Address.In == Original.Start.In &&
          MayMeet(Each, Original.Start.Offset))
        return aboutVariable(ProblemKind::ShareBypassed, Fork, Each.From.site(),
                             *Reduced.Variable);
    for (const Access &Each : OfShare)
      if (!MayMeet(Each, Start))
        return aboutVariable(ProblemKind::ShareOverrun, Fork, Each.From.site(),
                             *Reduced.Variable);
    return {};
  }

  const FunctionFacts &Facts;
  const TaskShape &Fork;
  const Capture &Reduced;
  const Trace &Body;
};

} // namespace

std::vector<Problem> checkReductions(const FunctionFacts &Facts) {
  std::vector<Problem> Found;
  for (const TaskShape &Fork : Facts.Function.Tasks)
    for (const Capture &Each : Facts.Variables[Fork].Captures)
      if (Each.How == Sharing::Reduced)
        if (std::optional<Problem> New =
                ReductionChecker(Facts, Fork, Each).find())
          Found.push_back(std::move(*New));
  return Found;
}

} // namespace cobra
