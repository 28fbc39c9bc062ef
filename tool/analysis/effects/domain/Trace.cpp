// Finds the writes that may change what an earlier read found there.
#include "analysis/effects/domain/Trace.h"

namespace cobra::effects {
namespace {

bool isInside(const LoopRun *Inner, const LoopRun *Outer) {
  while (Inner && Inner != Outer)
    Inner = Inner->Outer;
  return Inner == Outer;
}

/// Makes the symbols of the loops from `Inner` out to `Common` independent of
/// their namesakes in the other access.
Substitution detach(Universe &World, const LoopRun *Inner,
                    const LoopRun *Common) {
  assert(isInside(Inner, Common) && "not a loop around this one");
  Substitution Renamed(World);
  for (; Inner != Common; Inner = Inner->Outer)
    if (Inner->Outer == Common)
      Renamed.renew(Inner->Begin, Inner->End);
  return Renamed;
}

/// With `Carrier`, the second access is in a later iteration of that loop.
bool mayMeet(Universe &World, const Access &One, Substitution ForOne,
             const Access &Other, Substitution ForOther,
             const LoopRun *Carrier) {
  Prover Path(World, nullptr);
  Path.learn(Other.Facts, &ForOther);
  Path.learn(One.Facts, &ForOne);
  if (Carrier) {
    Poly Counter = Poly::of(Carrier->Counter);
    Path.learn(ForOther(Counter) - Counter - 1);
  }
  if (Path.isContradictory())
    return false;
  for (const Alternative &Source : World.expand(One.Address))
    for (const Alternative &Target : World.expand(Other.Address))
      if (!World.spend(2) ||
          Path.mayOverlap(ForOne(Source), ForOne(One.Size), ForOther(Target),
                          ForOther(Other.Size)))
        return true;
  return false;
}

/// With `Carrier`, the write is in a later iteration of that loop; without, in
/// the same iteration of all the loops that they share.
bool mayOverwrite(Universe &World, const Access &Read, const Access &Write,
                  const LoopRun *Common, const LoopRun *Carrier) {
  return mayMeet(World, Read, detach(World, Read.Loop, Common), Write,
                 detach(World, Write.Loop, Carrier ? Carrier->Outer : Common),
                 Carrier);
}

bool mayOverwrite(Universe &World, const Access &Read, const Access &Write) {
  const LoopRun *Common = Read.Loop;
  while (!isInside(Write.Loop, Common))
    Common = Common->Outer;
  // Accesses lie in one array, in the order in which they happen.
  if (&Read < &Write &&
      !(Read.CallGroup && Read.CallGroup == Write.CallGroup) &&
      mayOverwrite(World, Read, Write, Common, nullptr))
    return true;
  for (const LoopRun *Carrier = Common; Carrier; Carrier = Carrier->Outer)
    if (mayOverwrite(World, Read, Write, Common, Carrier))
      return true;
  return false;
}

} // namespace

bool mayShareMemory(const Universe &World, const Region *In,
                    const Region *OtherIn) {
  auto IsVague = [&](const Region *Each) {
    return Each == World.Anywhere || Each->Root == World.AnyGlobal;
  };
  if (OtherIn->Kind == Region::Choice)
    std::swap(In, OtherIn);
  if (In->Kind == Region::Choice)
    return OtherIn->Kind == Region::Choice ||
           llvm::any_of(In->Choices, [&](const Alternative &Each) {
             return mayShareMemory(World, Each.Target.In, OtherIn);
           });
  if (IsVague(In) || IsVague(OtherIn))
    return true;
  if (In->Root != OtherIn->Root)
    return false;
  if (In->Kind == Region::Below || OtherIn->Kind == Region::Below)
    return true;
  if (In->Depth != OtherIn->Depth)
    return false;
  for (; In != OtherIn; In = In->Parent, OtherIn = OtherIn->Parent)
    if (In->Offset.isConstant() && OtherIn->Offset.isConstant() &&
        In->Offset != OtherIn->Offset)
      return false;
  return true;
}

Site Origin::site() const {
  Site Result{Statement, {}, {}, At};
  for (const CallRecord *Each = Call; Each; Each = Each->Caller) {
    Result.Calls.insert(Result.Calls.begin(), Each->Call);
    Result.Callees.insert(Result.Callees.begin(), Each->Callee);
  }
  return Result;
}

bool findConflicts(Universe &World, llvm::ArrayRef<Access> Accesses,
                   llvm::function_ref<bool(Conflict)> Report) {
  for (const Access &Write : Accesses) {
    if (!Write.IsWrite)
      continue;
    auto Settles = [&](const Access &Read) {
      return !World.spend(1) ||
             (!Read.IsWrite && !Read.Covered &&
              (&Read < &Write || Write.Loop) &&
              mayShareMemory(World, Read.Address.In, Write.Address.In) &&
              mayOverwrite(World, Read, Write) && World.Budget > 0 &&
              Report({&Read, &Write}));
    };
    // The nearest read makes the best explanation.
    auto Index = static_cast<size_t>(&Write - Accesses.begin());
    if (llvm::none_of(llvm::reverse(Accesses.take_front(Index)), Settles))
      llvm::any_of(Accesses.drop_front(Index), Settles);
    if (World.Budget <= 0)
      return false;
  }
  return true;
}

bool mayMeetAcross(Universe &World, const LoopRun &Loop, Time End,
                   const Access &One, const Access &Other) {
  Substitution Later(World);
  Later.renew(Loop.Begin, End);
  Substitution Same(World);
  return mayShareMemory(World, One.Address.In, Other.Address.In) &&
         (mayMeet(World, One, Same, Other, Later, &Loop) ||
          mayMeet(World, Other, Same, One, Later, &Loop));
}

std::optional<std::pair<Poly, Poly>> hullOf(Universe &World, const Access &Each,
                                            bool Certain) {
  Poly Ends[] = {Each.Address.Offset, Each.Address.Offset + Each.Size};
  Prover Path(World, Each.Facts);
  for (const LoopRun *Loop = Each.Loop; Loop; Loop = Loop->Outer) {
    for (int Side : {0, 1}) {
      Poly &End = Ends[Side];
      auto [Slope, Start] = End.divide({{Loop->Counter}, 1});
      if (World.born(Slope) >= Loop->Begin || World.born(Start) >= Loop->Begin)
        return {};
      if (Slope.is(0))
        continue;
      bool Rises = Path.isNonNegative(Slope);
      if (!Rises && !Path.isNonNegative(-Slope)) {
        if (Certain)
          return {};
        Rises = !Slope.terms().empty() && Slope.terms().front().Coefficient > 0;
      }
      if (Rises == (Side == 0))
        End = Start;
      else if (Loop->Trips)
        End = Start + Slope * (*Loop->Trips - 1);
      else
        return {};
    }
  }
  return std::pair(Ends[0], Ends[1]);
}

} // namespace cobra::effects
