// Summarizes a recursive function: runs its body with the summary so far in
// place of the inner calls, until that adds nothing.
//
// What it may do starts empty and grows. What it must write, and how far it
// goes, start as sets of guesses, like "n elements of out", and shrink to those
// that hold by induction.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/Types.h"

#include "llvm/Support/SaveAndRestore.h"

#include <numeric>

using namespace clang;

namespace cobra::effects {
namespace {

constexpr size_t LongestPath = 4, MostVariants = 12;
/// With more rounds than this, the budget counts as spent.
constexpr unsigned MostRounds = 24;

Congruence congruenceOf(const Poly &Offset) {
  int64_t Stride = Offset.stride();
  return {Stride ? Offset.constant() % Stride : Offset.constant(), Stride};
}

Congruence unite(Congruence One, Congruence Other) {
  int64_t Stride =
      std::gcd(std::gcd(One.Stride, Other.Stride), One.Residue - Other.Residue);
  return Stride == One.Stride ? One : Congruence{One.Residue % Stride, Stride};
}

bool haveSameShape(const Pattern &One, const Pattern &Other) {
  return One.Parameter == Other.Parameter && One.Fixed == Other.Fixed &&
         One.Deep == Other.Deep && One.Offsets.size() == Other.Offsets.size();
}

Pattern unite(Pattern One, const Pattern &Other) {
  for (auto [Own, Theirs] : llvm::zip(One.Offsets, Other.Offsets))
    Own = unite(Own, Theirs);
  return One;
}

/// Returns whether the summary grew.
bool addEffect(Summary &Into, Effect New) {
  SmallVector<Effect *> Variants;
  for (Effect &Old : Into.Effects) {
    if (Old.Kind != New.Kind || Old.Size != New.Size ||
        !haveSameShape(Old.Where, New.Where) ||
        !haveSameShape(Old.Target, New.Target))
      continue;
    if (unite(Old.Where, New.Where).Offsets == Old.Where.Offsets &&
        unite(Old.Target, New.Target).Offsets == Old.Target.Offsets)
      return false;
    if (Old.From.At == New.From.At)
      Variants.push_back(&Old);
  }
  // Paths through different fields are kept apart, while they are few. An
  // offset that moves, as in f(p + 1), is not.
  for (Effect *Old : Variants)
    if (Variants.size() >= MostVariants ||
        ArrayRef(Old->Where.Offsets).drop_back(!New.Where.Offsets.empty()) ==
            ArrayRef(New.Where.Offsets).drop_back(!New.Where.Offsets.empty())) {
      Old->Where = unite(Old->Where, New.Where);
      Old->Target = unite(Old->Target, New.Target);
      return true;
    }
  Into.Effects.push_back(std::move(New));
  return true;
}

} // namespace

class Summarizer {
public:
  Summarizer(Interpreter &Caller, Invocation &Call,
             const FunctionDecl &Definition)
      : Caller(Caller), Shared(Caller.Shared), World(Caller.World), Call(Call),
        Definition(Definition) {}

  Value run() {
    SummaryKey Key = {&Definition};
    for (const Value &Each : Call.Arguments)
      Key.push_back(Each.In && Each.In->Kind == Region::Function ? Each.In->Decl
                                                                 : nullptr);
    auto [Found, IsNew] = Shared.Summaries.try_emplace(Key);
    Summary &Known = Found->second;
    if (IsNew)
      compute(Known);
    unsigned ReliesOn = Known.UnderWay ? Known.Level : Known.ReliesOn;
    for (auto &[Other, Open] : Shared.Summaries)
      if (Open.UnderWay && Open.Level > ReliesOn)
        Open.ReliesOn = std::min(Open.ReliesOn, ReliesOn);
    Value Result = apply(Known);
    if (!Known.UnderWay && (Known.ReliesOn != ~0U || World.Budget <= 0))
      Shared.Summaries.erase(Found); // it will be different next time
    return Result;
  }

private:
  void compute(Summary &Result) {
    llvm::SaveAndRestore Deeper(Shared.SummariesUnderWay,
                                Shared.SummariesUnderWay + 1);
    Result.UnderWay = true;
    Result.Level = Shared.SummariesUnderWay;
    for (unsigned Round = 0; World.Budget > 0 && runRound(Result, Round == 0);
         ++Round)
      if (Round == MostRounds)
        World.Budget = 0;
    Result.UnderWay = false;
  }

  void guessSpans(Summary &Result, Interpreter &Run) const {
    SmallVector<Poly> Lengths;
    for (auto [Index, Parameter] : llvm::enumerate(Definition.parameters()))
      if (Parameter->getType()->isIntegerType())
        Lengths.push_back(Result.Numbers[Index]);
    for (auto [Index, Parameter] : llvm::enumerate(Definition.parameters())) {
      QualType Target = Parameter->getType()->getPointeeType();
      if (Target.isNull() || Target->isIncompleteType() ||
          !Target->isObjectType() || !Target->isConstantSizeType())
        continue;
      auto Guess = [&, Which = static_cast<int>(Index)](const Poly &Offset,
                                                        const Poly &Size) {
        Result.Limits.push_back({Which, Offset, Size});
        if (!Target.isConstQualified())
          Result.Promises.push_back({Which, Offset, Size});
      };
      Poly Size = Run.sizeOf(Target);
      Guess(0, Size);
      if (const RecordDecl *Record = Target->getAsRecordDecl())
        for (const FieldDecl *Field : Record->fields())
          if (!Field->isBitField() && Field->getType()->isScalarType())
            Guess(offsetOf(*Field), Run.sizeOf(Field->getType()));
      for (auto [Place, First] : llvm::enumerate(Lengths)) {
        Guess(0, First * Size);
        Guess(First * Size, Size);
        if (Place + 1 == Lengths.size())
          continue;
        const Poly &Second = Lengths[Place + 1];
        Guess(First * Size, (Second - First) * Size);
        Guess(First * Size, (Second - First + 1) * Size);
        Guess(First * Size, Second * Size);
      }
    }
  }

  bool isExceeded(const Span &Limit, const Region *In,
                  const Trace &Seen) const {
    for (const Access &Each : Seen.Accesses)
      for (const Alternative &Place : World.expand(Each.Address))
        if (Place.Target.In == In &&
            !Prover(World, Each.Facts)
                 .isWithin(Place.Target.Offset, Each.Size, Limit.Offset,
                           Limit.Size))
          return true;
    return false;
  }

  /// Returns whether the summary changed.
  bool runRound(Summary &Result, bool IsFirst) {
    Interpreter Run(Shared, Definition);
    SmallVector<Value> Parameters = Run.parameters();
    for (auto [Index, Given] : llvm::enumerate(Parameters)) {
      if (IsFirst)
        Result.Numbers.push_back(Given.Offset);
      Given.Offset = Result.Numbers[Index];
      if (Value Actual = argument(static_cast<int>(Index));
          Actual.In && Actual.In->Kind == Region::Function)
        Given = Actual;
    }
    if (IsFirst)
      guessSpans(Result, Run);
    Trace Seen;
    Value Returned = Run.runAlone(Seen, Parameters);

    size_t Guessed = Result.Promises.size() + Result.Limits.size();
    llvm::erase_if(Result.Limits, [&](const Span &Each) {
      return isExceeded(Each, Parameters[Each.Parameter].In, Seen);
    });
    Prover Path = Run.Now.prover();
    llvm::erase_if(Result.Promises, [&](const Span &Each) {
      return !Run.Now.Dead &&
             !Run.Now.isWritten(Parameters[Each.Parameter] + Each.Offset,
                                Each.Size, Path);
    });
    // A guess that is dropped may have hidden an access, so run once more.
    return collect(Result, Run, Seen, Returned) ||
           Result.Promises.size() + Result.Limits.size() < Guessed;
  }

  static Pattern patternOf(const Interpreter &Run, const Value &Address) {
    Pattern Result;
    if (Run.isOwn(Address.In) && Address.In->Kind != Region::Function)
      return Result;
    Result.Offsets.push_back(congruenceOf(Address.Offset));
    const Region *In = Address.In;
    for (; In->Parent; In = In->Parent) {
      if (In->Kind == Region::Below || In->Depth >= LongestPath) {
        Result.Deep = true;
        Result.Offsets.resize(1);
      }
      if (In->Kind == Region::Pointee && In->Depth < LongestPath)
        Result.Offsets.insert(Result.Offsets.begin(), congruenceOf(In->Offset));
    }
    Result.Parameter = In->Parameter;
    Result.Fixed = In->Parameter < 0 ? In : nullptr;
    // The pointers that unseen code returns are all new each round.
    if (In->Kind == Region::Foreign && In->Parameter < 0 && !In->Decl)
      return {-1, Run.World.Anywhere, {{0, 1}}};
    return Result;
  }

  bool collect(Summary &Result, Interpreter &Run, const Trace &Seen,
               const Value &Returned) {
    bool Grew = false;
    auto Add = [&](Effect::Kinds Kind, const Value &Address, const Poly &Size,
                   Origin From, Origin Other = {}, const Pattern &Target = {}) {
      for (const Alternative &Each : World.expand(Address))
        Grew |= addEffect(Result, {Kind, patternOf(Run, Each.Target),
                                   Size.isConstant() ? Size.constant() : 0,
                                   From, Other, Target});
    };
    for (const Access &Each : Seen.Accesses)
      if (!Each.Covered)
        Add(Each.IsWrite ? Effect::Writes : Effect::Reads, Each.Address,
            Each.Size, Each.From);
    if (!findConflicts(World, Seen.Accesses, [&](Conflict Found) {
          Add(Effect::Overwrites, Found.Write->Address, Found.Write->Size,
              Found.Write->From, Found.Read->From);
          return true;
        }))
      World.Budget = 0;
    for (const Incident &Each : Seen.Incidents)
      if (Each.Freed.In)
        Add(Effect::Frees, Each.Freed, 0, Each.From);
      else if (llvm::none_of(Result.Incidents, [&](const Incident &Old) {
                 return Old.From.At == Each.From.At;
               }))
        Result.Incidents.push_back(Each);

    Result.Trusted.set_union(Seen.Trusted);
    Add(Effect::Returns, Run.Now.Dead ? Value{} : Returned, 0, {});
    Run.Now.join(Run.Landings.front().Thrown);
    if (Run.Now.Dead)
      return Grew;
    for (const auto &[In, Stores] : Run.Now.Cells)
      for (const Cell &Stored : Stores)
        for (const Alternative &Each : World.expand(Stored.Content))
          if (In->Root->Kind != Region::Local)
            Add(Effect::Stores,
                {In, Stored.isWeak() ? World.fresh() : Stored.Offset},
                PointerSize, {}, {}, patternOf(Run, Each.Target));
    return Grew;
  }

  Value argument(int Parameter) const {
    if (Parameter == thisParameter(Definition))
      return Call.This.value_or(Value{});
    if (Parameter == resultParameter(Definition))
      return Call.Slot;
    return static_cast<size_t>(Parameter) < Call.Arguments.size()
               ? Call.Arguments[Parameter]
               : Value{};
  }

  Value instantiate(const Pattern &Where) {
    if (Where.Offsets.empty())
      return World.somewhereIn(New);
    auto Shift = [&](const Value &Base, Congruence By) {
      return By.Stride ? World.somewhereIn(Base + By.Residue, By.Stride)
                       : Base + By.Residue;
    };
    Value Address =
        Where.Fixed ? Value{Where.Fixed, 0} : argument(Where.Parameter);
    for (Congruence Each : ArrayRef(Where.Offsets).drop_back())
      if (Address.In)
        Address = Caller.Now.load(Shift(Address, Each), PointerCell);
    if (Where.Deep)
      Address = World.anyOf(Caller.Now.reachableFrom(Address));
    return Shift(Address, Where.Offsets.back());
  }

  /// Puts the callee's own chain of calls below this one.
  void at(const Origin &Inside, llvm::function_ref<void()> Action) {
    SmallVector<const CallRecord *> Chain;
    for (const CallRecord *Each = Inside.Call; Each; Each = Each->Caller)
      Chain.push_back(Each);
    const CallRecord *Last =
        World.addCall({Call.At, &Definition, Caller.frame().Call});
    for (const CallRecord *Each : llvm::reverse(Chain))
      Last = World.addCall({Each->Call, Each->Callee, Last});
    llvm::SaveAndRestore Within(Caller.frame().Call, Last);
    Action();
  }

  Value apply(const Summary &Known) {
    Caller.mayThrow();
    New = Caller.allocate(Call.At, {}, /*Many=*/true);
    llvm::SaveAndRestore Outer(Caller.CallGroup);

    // A store through one parameter may redirect a path through another.
    for (const Effect &Each : Known.Effects)
      if (Each.Kind == Effect::Stores && !Each.Target.Offsets.empty())
        Caller.Now.storeUnknown(instantiate(Each.Where), PointerSize,
                                instantiate(Each.Target));
    SmallVector<std::pair<const Effect *, Value>, 16> Placed;
    for (const Effect &Each : Known.Effects)
      Placed.emplace_back(&Each, instantiate(Each.Where));
    llvm::stable_sort(Placed, [](const auto &One, const auto &Other) {
      return One.first->Kind < Other.first->Kind;
    });

    SmallVector<Value> Results;
    SmallVector<std::tuple<Value, Poly, Value>> Changes;
    for (const auto &[Each, Address] : Placed) {
      Poly Size = Each->Size ? Poly(Each->Size) : World.freshNonNegative();
      confine(Known, Each->Where, Address, Size);
      Caller.CallGroup =
          Each->Kind == Effect::Reads || Each->Kind == Effect::Writes
              ? groupOf(Each->Where, Address)
              : 0;
      if (Each->Kind == Effect::Returns)
        Results.push_back(Address);
      else if (Each->Kind == Effect::Stores)
        Changes.emplace_back(Address, Size, instantiate(Each->Target));
      else
        perform(*Each, Address, Size);
      if (Each->Kind == Effect::Writes)
        Changes.emplace_back(Address, Size, Value{});
    }
    for (const auto &[Address, Size, Target] : Changes)
      Caller.Now.storeUnknown(Address, Size, Target);
    for (const Incident &Each : Known.Incidents)
      at(Each.From,
         [&] { Caller.report(Each.What, Each.From.At, Each.Callee); });
    for (const FunctionDecl *Each : Known.Trusted)
      Caller.trust(*Each);
    Caller.mayThrow();
    keepPromises(Known);

    QualType Type = Definition.getReturnType();
    if (Type->isRecordType())
      return Call.Slot;
    if (!mayPointElsewhere(Type))
      return Caller.unknown(Type);
    return World.anyOf(Results.empty() ? ArrayRef(New) : Results);
  }

  /// The summary knows the conflicts under each parameter and each global, but
  /// has taken different pointers there for different objects. Where the caller
  /// knows what they are, it must compare the accesses itself.
  unsigned groupOf(const Pattern &Where, const Value &Address) {
    const Region *From =
        Where.Fixed ? Where.Fixed : argument(Where.Parameter).In;
    auto IsUnknown = [&](const Alternative &Each) {
      const Region *In = Each.Target.In;
      return In->Parent &&
             llvm::any_of(World.expand({From, 0}), [&](const Alternative &Top) {
               return In->Root == Top.Target.In->Root &&
                      (In->Kind == Region::Below ||
                       In->Depth + 1 ==
                           Top.Target.In->Depth + Where.Offsets.size());
             });
    };
    std::vector<int64_t> Path = {Where.Parameter, Where.Deep};
    if ((Where.Deep || Where.Offsets.size() > 1) &&
        !llvm::all_of(World.expand(Address), IsUnknown)) {
      for (Congruence Step : ArrayRef(Where.Offsets).drop_back(!Where.Deep)) {
        if (Step.Stride && !Where.Deep) // two elements of one table
          return ++Shared.CallGroups;
        Path.push_back(Step.Residue);
      }
    } else {
      Path.resize(1);
    }
    auto [Known, IsNew] =
        Groups.try_emplace({Where.Fixed, Path}, Shared.CallGroups + 1);
    Shared.CallGroups += IsNew;
    return Known->second;
  }

  void perform(const Effect &Each, const Value &Address, const Poly &Size) {
    if (Each.Kind == Effect::Overwrites)
      at(Each.Other, [&] { Caller.read(Address, Size, Each.Other.At); });
    at(Each.From, [&] {
      if (Each.Kind == Effect::Reads)
        Caller.read(Address, Size, Each.From.At);
      else if (Each.Kind == Effect::Frees)
        Caller.release(Address, Each.From.At);
      else
        Caller.write(Address, Size, /*Certain=*/false, Each.From.At);
    });
  }

  Substitution withArguments(const Summary &Known) const {
    Substitution Actual(World);
    for (auto [Number, Given] : llvm::zip(Known.Numbers, Call.Arguments))
      if (std::optional<Symbol> Which = Number.asSymbol())
        Actual.replace(*Which, World.numeric(Given));
    return Actual;
  }

  /// Gives the new unknowns in an access at a parameter their bounds.
  void confine(const Summary &Known, const Pattern &Where, const Value &Address,
               const Poly &Size) const {
    if (Where.Parameter < 0 || Where.Offsets.size() != 1 || Where.Deep)
      return;
    Substitution Actual = withArguments(Known);
    Poly Offset = Address.Offset - argument(Where.Parameter).Offset;
    Poly Index = Offset.terms().empty()
                     ? Poly(0)
                     : Poly::of(Offset.terms().front().Factors[0]);
    for (const Span &Each : Known.Limits) {
      if (Each.Parameter != Where.Parameter)
        continue;
      Poly Below = Offset - Actual(Each.Offset);
      World.addFact(Index, Below);
      World.addFact(Size.isConstant() ? Index : Size,
                    Actual(Each.Size) - Below - Size);
    }
  }

  void keepPromises(const Summary &Known) {
    Substitution Actual = withArguments(Known);
    for (const Span &Each : Known.Promises)
      if (Value Start = argument(Each.Parameter) + Actual(Each.Offset);
          !Caller.isOwn(Start) && !Start.Offset.doubt()) // it may be null
        Caller.Now.noteWritten({Start, Actual(Each.Size)});
  }

  Interpreter &Caller;
  Session &Shared;
  Universe &World;
  Invocation &Call;
  const FunctionDecl &Definition;
  Value New; ///< all that the call allocates
  std::map<std::pair<const Region *, std::vector<int64_t>>, unsigned> Groups;
};

Value Interpreter::callBySummary(Invocation &Call,
                                 const FunctionDecl &Definition) {
  assert(isRecording() && "a summary is made of traces");
  return Summarizer(*this, Call, Definition).run();
}

} // namespace cobra::effects
