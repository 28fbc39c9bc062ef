// Runs a loop's body once, for an arbitrary iteration k.
//
// That needs the state at the start of iteration k, which is guessed and then
// checked. At first the guess is that nothing changes. Whatever the body then
// does change is guessed to go up by the same step each time; failing that, to
// move in one direction; failing that, to be anything. A guess is right when
// the body turns the state for k into the state for k + 1.
#include "analysis/effects/domain/LoopWrites.h"
#include "analysis/effects/interpreter/Interpreter.h"

#include "llvm/Support/SaveAndRestore.h"

#include <numeric>

using namespace clang;

namespace cobra::effects {
namespace {

/// With more passes than this, the budget counts as spent.
constexpr unsigned MostPasses = 12;
/// How many pointers may take each other's values in turn, and among how many
/// guesses they are sought.
constexpr unsigned LongestCycle = 6, MostCycleCandidates = 24;

/// Addresses: Start plus any multiple of Stride.
struct Spread {
  Value Start;
  int64_t Stride;
};

/// A guess about some memory that the loop changes.
struct Varying {
  enum Kinds {
    Linear,  ///< goes up by Step in each iteration
    Follows, ///< takes the value that Leader had, as in a swap
    Rising,  ///< by multiples of Stride
    Falling,
    Any,      ///< as a pointer, one of Targets
    Scattered ///< not one scalar: anything from Address onwards may change
  } Kind;
  Value Address;
  Scalar Type;
  Poly Step = 0;
  int64_t Stride = 0;
  Value Leader = {};
  SmallVector<Spread, 2> Targets = {};
  bool Changed = false; ///< a pass changed it, as opposed to a hint naming it
  bool Doubted = false; ///< it may wrap around, or become null
};

} // namespace

class LoopRunner {
public:
  LoopRunner(Interpreter &Run, const void *Key,
             const Interpreter::LoopParts &Parts)
      : Run(Run), World(Run.World), Key(Key), Parts(Parts), Entry(Run.Now),
        Head(Entry), Exit(Entry), Broken(Entry), Saved(Run.frame()) {}

  void run() {
    takeHints();
    unsigned TasksBefore = Run.TasksMet, Passes = 0;
    for (runPass(); World.Budget > 0 && revise(); runPass())
      if (++Passes == MostPasses)
        World.Budget = 0;
    if (Run.isWatched() &&
        (Run.TasksMet != TasksBefore || !Entry.Pending.empty()))
      runWatched();
    leaveHints();
    finish();
  }

private:
  bool varies(const Poly &Number) const {
    return World.born(Number) >= Loop->Begin;
  }
  bool varies(const Value &Of) const { return World.born(Of) >= Loop->Begin; }

  void takeHints() {
    for (const auto &[Variable, Step] : Run.Shared.LoopHints.lookup(Key)) {
      Value Address = Run.frame().Variables.lookup(Variable);
      if (Address.In && Address.In->Decl == Variable &&
          Address.In->Kind == Region::Local)
        Guesses.push_back(
            {.Kind = Step ? Varying::Linear : Varying::Any,
             .Address = Address,
             .Type = Run.scalarOf(Variable->getType()),
             .Step = Step.value_or(0),
             .Doubted = Variable->getType()->isUnsignedIntegerType()});
    }
  }

  void leaveHints() {
    auto &Hints = Run.Shared.LoopHints[Key];
    for (const Varying &Each : Guesses) {
      const ValueDecl *Variable = Each.Address.In->Decl;
      if (!Variable || !Variable->getType()->isScalarType())
        continue;
      if (Each.Kind == Varying::Linear && Each.Step.isConstant())
        Hints[Variable] = Each.Step.constant();
      else if (Each.Kind == Varying::Any && Each.Targets.empty() &&
               Each.Type.Kind != Scalar::Pointer)
        Hints[Variable] = std::nullopt;
    }
  }

  /// Runs the final guess again for the observer. A task that the body forks
  /// and does not join is still running in the next iteration, which takes a
  /// second pass to show.
  void runWatched() {
    runPass(/*IsWatched=*/true);
    size_t Before = Entry.Pending.size();
    for (const auto &Each : Run.Now.Pending)
      if (!Run.Now.Dead && !varies(Each->Start) && !varies(Each->Size) &&
          !llvm::is_contained(Entry.Pending, Each))
        Entry.Pending.push_back(Each);
    if (Entry.Pending.size() > Before)
      runPass(/*IsWatched=*/true);
  }

  Value anyIn(ArrayRef<Spread> Targets, ArrayRef<Value> More = {}) {
    SmallVector<Value> All(More);
    for (const Spread &Each : Targets) {
      Substitution Anew(World);
      Anew.renew(FirstBegin, Loop->Begin);
      Value Start = Anew(Each.Start);
      // What an earlier iteration made is as good as of unknown origin.
      if (Start.In->Root->Born >= FirstBegin) {
        Run.Now.escape(Start);
        Start.In = &World.newRoot(
            Run.isOwn(Start.In) ? Region::Local : Region::Foreign, World.now());
      }
      All.push_back(Each.Stride ? World.somewhereIn(Start, Each.Stride)
                                : Start);
    }
    return World.anyOf(All);
  }

  Varying *find(const Value &Address) {
    auto Found = llvm::find_if(Guesses, [&](const Varying &Each) {
      return Each.Kind != Varying::Scattered && Each.Address == Address;
    });
    return Found == Guesses.end() ? nullptr : &*Found;
  }

  /// Pointers that take each other's values are all chosen by one selector, so
  /// that two which are swapped are never taken to be equal.
  Value follow(const Varying &Follower, const Poly &Selector) {
    Alternatives Rounds;
    const Value *From = &Follower.Address;
    for (int64_t Round = 0; Round < LongestCycle + 1; ++Round) {
      Rounds.push_back({Entry.load(*From, Follower.Type), {Selector - Round}});
      if (const Varying *Next = find(*From);
          Next && Next->Kind == Varying::Follows)
        From = &Next->Leader;
    }
    return World.choose(Rounds);
  }

  void buildHead(const Poly &Counter) {
    Head = Entry;
    if (EpochChanges)
      Head.Epoch = World.fresh();
    Poly Selector = World.fresh();
    for (const Varying &Each : Guesses)
      if (Each.Kind == Varying::Scattered) {
        Substitution Anew(World);
        Anew.renew(FirstBegin, Loop->Begin);
        Head.storeUnknown(Anew(Each.Address), World.fresh(),
                          anyIn(Each.Targets));
      }
    for (const Varying &Each : Guesses) {
      if (Each.Kind == Varying::Scattered)
        continue;
      Value First = Entry.load(Each.Address, Each.Type), Now = First;
      if (Each.Kind == Varying::Linear)
        Now = First + Counter * Each.Step;
      else if (Each.Kind == Varying::Follows)
        Now = follow(Each, Selector);
      else if (Each.Kind != Varying::Any)
        Now = First +
              World.freshNonNegative() *
                  (Each.Kind == Varying::Rising ? Each.Stride : -Each.Stride);
      else if (First.In || !Each.Targets.empty())
        Now = anyIn(Each.Targets, First);
      else
        Now.Offset = World.fresh();
      Head.store(Each.Address, Each.Type,
                 Each.Doubted ? World.doubted(Now) : Now);
    }
  }

  void rollBack() {
    Interpreter::Frame &Current = Run.frame();
    Current.Returned = Saved.Returned;
    Current.Result = Saved.Result;
    Current.Labels = Saved.Labels;
    Current.Targets = Saved.Targets;
    if (Run.isRecording()) {
      Trace *Recorded = Run.Recorded;
      Recorded->Accesses.resize(Accesses, {});
      Recorded->Incidents.resize(Incidents, {});
      Recorded->Passed.resize(Passed);
    }
  }

  /// A loop that only `i != n` can end comes to n, and so has `i < n` or `i >
  /// n`. With another way out, or by wrapping around, it may begin beyond n.
  Poly asOrdering(const Poly &Test) {
    std::optional<Poly> Distance = World.testedForZero(1 - Test);
    if (!Distance)
      return Test;
    auto [Slope, Start] = Distance->divide({{Loop->Counter}, 1});
    if (!Slope.isConstant() || Slope.is(0) || varies(Start))
      return Test;
    int64_t Sign = Slope.constant() > 0 ? -1 : 1;
    bool BetweenPointers = Start.anySymbol(
        [&](Symbol Each) { return World.info(Each).Kind == SymbolInfo::Base; });
    bool ComesToIt =
        BetweenPointers || (Start.divide({{}, Slope.constant()}).second.is(0) &&
                            Run.Now.prover().isNonNegative(Start * Sign));
    bool MayWrap =
        llvm::any_of(Guesses,
                     [](const Varying &Each) { return Each.Type.Size < 4; }) ||
        Run.Now.prover().isNonNegative(-Start * Sign - 1);
    if (!ComesToIt && (LeavesEarly || MayWrap))
      return Test;
    AssumedOneExit |= !ComesToIt;
    return World.isNonNegative((*Distance + Slope) * Sign);
  }

  void countTrips(const Poly &Test) {
    const Fact *Going = World.assume(nullptr, Test, /*FromLoop=*/true);
    // One plain inequality gives two facts: the test, and then the inequality.
    if (!Going || Going->Length != 2)
      return;
    auto [Slope, Start] = Going->NonNegative.divide({{Loop->Counter}, 1});
    if (Slope.isConstant() && Slope.constant() < 0 && !varies(Start))
      Loop->Trips = World.quotient(Start - Slope, -Slope, /*RoundDown=*/true);
  }

  void runTest() {
    if (!Parts.Test || Run.Now.Dead)
      return;
    Poly Test = asOrdering(Parts.Test());
    if (!Parts.TestsLast)
      countTrips(Test);
    MayBeginWrapped = World.mayFailByWrapping(Test);
    Exit = Run.Now;
    Exit.assume(1 - Test, /*FromLoop=*/true);
    Run.Now.assume(Test, /*FromLoop=*/true);
  }

  void runPass(bool IsWatched = false) {
    rollBack();
    Time Begin = World.now();
    FirstBegin = std::min(FirstBegin, Begin);
    Poly Counter = World.freshNonNegative();
    Loop = World.addLoop({.Outer = Run.Loop,
                          .Counter = *Counter.asSymbol(),
                          .Begin = Begin,
                          .IsWatched = IsWatched});
    llvm::SaveAndRestore<const LoopRun *> Inside(Run.Loop, Loop);
    buildHead(Counter);
    Run.Now = Head;
    Exit = Run.deadState();

    if (!Parts.TestsLast)
      runTest();
    auto &Targets = Run.frame().Targets;
    Targets.push_back(
        {Run.frame().Cleanups.size(), Run.deadState(), Run.deadState()});
    double Entering = Run.Now.Reach;
    Run.runScoped(Parts.Body);
    Run.Now.join(*Targets.back().Continued);
    LostPaths = Run.Now.Dead || Run.Now.Reach < Entering;
    Broken = std::move(Targets.back().Broken);
    Targets.pop_back();
    if (Parts.Step && !Run.Now.Dead)
      Parts.Step();
    if (Parts.TestsLast)
      runTest();
    Loop->End = World.now();
  }

  /// Makes `Targets` include a value. Returns whether they had to grow.
  bool include(SmallVectorImpl<Spread> &Targets, const Value &New,
               bool IsScattered) {
    bool Grew = false;
    for (Alternative &Each : World.expand(New)) {
      Value &Target = Each.Target;
      bool IsFresh = Target.In->Root->Born >= FirstBegin;
      if (IsFresh && IsScattered && !Run.isRecording()) {
        Run.Now.escape(Target);
        continue; // as good as any pointer of unknown origin
      }
      // A pointer that moves along links may get anywhere below its start.
      for (const Spread &Known : Targets)
        if (const Region *Top = Known.Start.In->Kind == Region::Below
                                    ? Known.Start.In->Parent
                                    : Known.Start.In;
            !IsFresh && isUnder(Target.In, Top))
          Target.In = World.below(Top);
      auto *Known = llvm::find_if(Targets, [&](const Spread &Old) {
        const Region *In = Old.Start.In;
        if (In->Root->Born >= FirstBegin)
          return IsFresh && Run.isOwn(In) == Run.isOwn(Target.In);
        return In == Target.In || standsFor(In, Target.In);
      });
      if (Known == Targets.end()) {
        bool Moves = World.born(Target.Offset) >= FirstBegin;
        Targets.push_back({{Target.In, Moves ? Poly(Target.Offset.constant())
                                             : Target.Offset},
                           Moves ? Target.Offset.stride() : 0});
        Grew = true;
        continue;
      }
      Poly Distance = Target.Offset - Known->Start.Offset;
      int64_t Stride = std::gcd(
          Known->Stride, std::gcd(Distance.stride(), Distance.constant()));
      Grew |= std::exchange(Known->Stride, Stride) != Stride;
    }
    return Grew;
  }

  /// Whether a region that a pass has met is, in some iteration, that other
  /// one.
  bool standsFor(const Region *Known, const Region *In) const {
    if (Known->Born < FirstBegin || Known->Kind != In->Kind || !Known->Parent)
      return Known == In;
    Poly Distance = In->Offset - Known->Offset;
    int64_t Stride =
        World.born(Known->Offset) >= FirstBegin ? Known->Offset.stride() : 0;
    return (Stride ? Distance.stride() % Stride == 0 &&
                         Distance.constant() % Stride == 0
                   : Distance.is(0)) &&
           standsFor(Known->Parent, In->Parent);
  }

  static bool isUnder(const Region *Inner, const Region *Top) {
    while (Inner->Parent && Inner->Parent != Top)
      Inner = Inner->Parent;
    return Inner->Parent == Top;
  }

  bool reviseScattered(const Region *In, const Cell &Stored) {
    bool Fixed = In->Born < FirstBegin;
    // Memory that is filled upwards keeps what lies before it.
    auto [Slope, Start] = Stored.Offset.divide({{Loop->Counter}, 1});
    bool Onwards = Fixed && World.born(Start) < FirstBegin &&
                   Slope.isConstant() && Slope.constant() >= 0;
    auto Found = llvm::find_if(Guesses, [&](const Varying &Each) {
      const Region *Known = Each.Address.In;
      return Each.Kind == Varying::Scattered &&
             (Fixed ? Known == In &&
                          (World.born(Each.Address.Offset) >= FirstBegin ||
                           (Onwards && Each.Address.Offset == Start))
                    : standsFor(Known, In));
    });
    bool IsNew = Found == Guesses.end();
    if (IsNew)
      Found = Guesses.insert(Found, {Varying::Scattered,
                                     {In, Onwards ? Start : World.fresh()},
                                     Stored.type()});
    return include(Found->Targets, Stored.Content, /*IsScattered=*/true) ||
           IsNew;
  }

  bool holds(Varying &Guess, const Value &Before, const Value &After) {
    Poly Moved = After.Offset - Before.Offset;
    switch (Guess.Kind) {
    case Varying::Linear:
      return After == Before + Guess.Step;
    case Varying::Follows: {
      const Varying *Leader = find(Guess.Leader);
      return Leader && Leader->Kind == Varying::Follows &&
             llvm::count_if(Guesses,
                            [](const Varying &Each) {
                              return Each.Kind == Varying::Follows;
                            }) <= LongestCycle &&
             After == Head.load(Guess.Leader, Guess.Type);
    }
    case Varying::Any:
      return !include(Guess.Targets, After, /*IsScattered=*/false);
    default:
      assert(Guess.Stride != 0 && "what rises or falls does so in strides");
      return After.In == Before.In && Moved.stride() % Guess.Stride == 0 &&
             Moved.constant() % Guess.Stride == 0 &&
             Run.Now.prover().isNonNegative(
                 Guess.Kind == Varying::Rising ? Moved : -Moved);
    }
  }

  void weaken(Varying &Guess, const Value &Before, const Value &After) {
    Poly Moved = After.Offset - Before.Offset;
    int64_t Stride =
        std::gcd(std::gcd(Moved.stride(), Moved.constant()), Guess.Stride);
    bool MayDrift = Guess.Kind != Varying::Any &&
                    Guess.Kind != Varying::Follows && After.In == Before.In &&
                    Stride != 0;
    Varying::Kinds Was = Guess.Kind;
    Guess.Kind = Varying::Any;
    Guess.Stride = Before.In ? Stride : 1;
    if (MayDrift && Was != Varying::Falling &&
        Run.Now.prover().isNonNegative(Moved))
      Guess.Kind = Varying::Rising;
    else if (MayDrift && Was != Varying::Rising &&
             Run.Now.prover().isNonNegative(-Moved))
      Guess.Kind = Varying::Falling;
    if (Guess.Kind != Varying::Any)
      return;
    include(Guess.Targets, Entry.load(Guess.Address, Guess.Type),
            /*IsScattered=*/false);
    include(Guess.Targets, After, /*IsScattered=*/false);
  }

  void guess(Varying &New) {
    Value Before = Head.load(New.Address, New.Type);
    Value After = Run.Now.load(New.Address, New.Type);
    New.Step = (After.Offset - Before.Offset).withDoubt(0);
    New.Doubted = After.Offset.doubt() != Before.Offset.doubt();
    if (After.In == Before.In && World.born(New.Step) < FirstBegin)
      return;
    for (const Varying &Other : Guesses)
      if (After.In && Other.Changed && Other.Type.Kind == Scalar::Pointer &&
          Guesses.size() <= MostCycleCandidates &&
          Head.load(Other.Address, Other.Type) == After) {
        New.Kind = Varying::Follows;
        New.Leader = Other.Address;
        return;
      }
    weaken(New, Before, After);
  }

  size_t countEscaped() const {
    return llvm::count_if(Entry.Cells,
                          [](const auto &Each) { return Each.first->Escaped; });
  }

  /// Returns whether the guess had to change.
  bool revise() {
    const State &End = Run.Now;
    bool Revised =
        AssumedOneExit && LostPaths && !std::exchange(LeavesEarly, true);
    if (End.Dead)
      return Revised;
    Revised |= End.Epoch != Head.Epoch && !std::exchange(EpochChanges, true);
    // What has escaped by its end, the next iteration finds escaped.
    Revised |= EpochChanges &&
               std::exchange(Escaped, countEscaped()) != countEscaped();
    for (Varying &Each : Guesses) {
      if (Each.Kind == Varying::Scattered)
        continue;
      Value Before = Head.load(Each.Address, Each.Type);
      Value After = End.load(Each.Address, Each.Type);
      Revised |= After.Offset.doubt() != Before.Offset.doubt() &&
                 !std::exchange(Each.Doubted, true);
      if (holds(Each, Before, After))
        continue;
      weaken(Each, Before, After);
      Revised = true;
    }

    size_t Known = Guesses.size();
    auto Compare = [&](const State &From, const State &To) {
      for (const auto &[In, Stores] : From.Cells) {
        auto Old = To.Cells.find(In);
        if (In->Root->Born >= FirstBegin ||
            (Old != To.Cells.end() && Old->second == Stores))
          continue;
        for (const Cell &Stored : Stores) {
          Value Address{In, Stored.Offset};
          if (Old != To.Cells.end() && llvm::is_contained(Old->second, Stored))
            continue;
          if (Stored.isWeak() || World.born(Address) >= FirstBegin)
            Revised |= &From == &End && reviseScattered(In, Stored);
          else if (!find(Address))
            Guesses.push_back({.Kind = Varying::Linear,
                               .Address = Address,
                               .Type = Stored.type(),
                               .Changed = true});
        }
      }
    };
    Compare(End, Head);
    Compare(Head, End);
    for (size_t Index = Known; Index < Guesses.size(); ++Index)
      if (Guesses[Index].Changed)
        guess(Guesses[Index]);
    return Revised || Guesses.size() > Known;
  }

  void finish() {
    if (Run.isRecording() && !Run.Now.Dead && Run.Now.Writes != Entry.Writes) {
      LoopWrites Writes(World, *Loop, Entry, Run.Now);
      Writes.coverReads(
          MutableArrayRef(Run.Recorded->Accesses).drop_front(Accesses));
      if (Loop->Trips && !MayBeginWrapped)
        Writes.addTo(Exit, *Loop->Trips);
    }
    // On leaving by its test, the counter is at least the number of trips. It
    // is no more, unless that number is negative.
    if (Loop->Trips && !Exit.Dead &&
        Exit.prover().isNonNegative(*Loop->Trips)) {
      Exit.Facts = World.add(Exit.Facts, *Loop->Trips - Poly::of(Loop->Counter),
                             /*FromLoop=*/true);
      Substitution Last(World);
      Last.replace(Loop->Counter, *Loop->Trips);
      for (const Varying &Each : Guesses)
        if (Each.Kind == Varying::Linear)
          Exit.store(Each.Address, Each.Type,
                     Last(Exit.load(Each.Address, Each.Type)));
    }
    if (!Run.Now.Dead)
      for (const auto &Each : Run.Now.Pending)
        if (!llvm::is_contained(Exit.Pending, Each) && !varies(Each->Start))
          Exit.Pending.push_back(Each);
    // The paths that go round again leave later, by the test or by a break.
    double Again = Run.Now.Dead ? 0 : Run.Now.Reach;
    if (!Parts.TestsLast)
      Exit.Reach = Again;
    if (Exit.Dead)
      Broken.Reach += Again;
    Exit.join(Broken);
    Run.Now = std::move(Exit);
  }

  Interpreter &Run;
  Universe &World;
  const void *Key;
  const Interpreter::LoopParts &Parts;
  State Entry;  ///< before the loop
  State Head;   ///< at the start of iteration k, by the guesses
  State Exit;   ///< where the test has failed
  State Broken; ///< after a `break`
  std::vector<Varying> Guesses;
  bool EpochChanges = false;
  size_t Escaped = countEscaped(); ///< before the last pass
  bool MayBeginWrapped = false; ///< so that it does not run, whatever its trips
  bool LostPaths = false;       ///< in the last pass, some left before the step
  bool AssumedOneExit = false, LeavesEarly = false; ///< see asOrdering
  /// Of the first pass. What is older, the loop did not make.
  Time FirstBegin = Never;
  LoopRun *Loop = nullptr;

  /// What a pass that guessed wrong must undo.
  struct Jumps {
    explicit Jumps(const Interpreter::Frame &From)
        : Returned(From.Returned), Result(From.Result), Targets(From.Targets),
          Labels(From.Labels) {}
    State Returned;
    Value Result;
    std::deque<Interpreter::JumpTarget> Targets;
    std::map<const LabelDecl *, State> Labels;
  } Saved;
  const size_t Accesses = Run.isRecording() ? Run.Recorded->Accesses.size() : 0;
  const size_t Incidents =
      Run.isRecording() ? Run.Recorded->Incidents.size() : 0;
  const size_t Passed = Run.isRecording() ? Run.Recorded->Passed.size() : 0;
};

void Interpreter::runLoop(const void *Key, const LoopParts &Parts) {
  if (Now.Dead) { // entered by a jump into its body
    for (const auto &Arrival : frame().Labels)
      Now.join(Arrival.second);
    for (const JumpTarget &Each : frame().Targets)
      if (Each.Selected)
        Now.join(*Each.Selected);
    missJump(Hazard::JumpIntoLoop, Statement);
  }
  LoopRunner(*this, Key, Parts).run();
}

void Interpreter::repeat(const void *Key, llvm::function_ref<void()> Body) {
  auto Test = [&] { return World.isNonNegative(World.fresh()); };
  if (!Now.Dead)
    runLoop(Key, {Test, Body});
}

} // namespace cobra::effects
