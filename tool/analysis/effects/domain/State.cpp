// What is known at one point of one path.
#include "analysis/effects/domain/State.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Support/MathExtras.h"

#include <numeric>

namespace cobra::effects {
namespace {

/// Beyond these, a region's cells become one weak one, and the oldest writes
/// are forgotten.
constexpr size_t MostCells = 32, MostWrites = 48;

bool othersCanWrite(const Region *In) {
  return In->Escaped || In->Parent || !In->isLocalOrAllocation();
}

bool standsForMany(const Region *In) {
  return In->Root->StandsForMany || In->Kind == Region::Below ||
         In->Kind == Region::Anywhere;
}

const Fact *commonTail(const Fact *One, const Fact *Other) {
  while (One != Other) {
    if (!One || !Other)
      return nullptr;
    const Fact *&Longer = One->Length > Other->Length ? One : Other;
    Longer = Longer->Next;
  }
  return One;
}

/// The value of `Counter` that brings `Pattern` closest to `Wanted`.
std::optional<Poly> solve(Symbol Counter, const Written &Range, Value Wanted) {
  Value Pattern = Range.Start;
  while (!Pattern.Offset.mentions(Counter)) {
    if (Pattern.In->Kind != Region::Pointee ||
        Wanted.In->Kind != Region::Pointee)
      return {};
    Pattern = {Pattern.In->Parent, Pattern.In->Offset};
    Wanted = {Wanted.In->Parent, Wanted.In->Offset};
  }
  std::optional<Term> Stride = Pattern.Offset.coefficientOf(Counter).asTerm();
  if (!Stride)
    return {};
  Poly Origin = Pattern.Offset.substitute([&](Symbol Each) {
    return llvm::is_contained(llvm::make_first_range(Range.Counters), Each)
               ? Poly(0)
               : Poly::of(Each);
  });
  auto [Whole, Rest] = (Wanted.Offset - Origin).divide(*Stride);
  if (!Stride->Factors[0])
    Whole =
        Whole + llvm::divideFloorSigned(Rest.constant(), Stride->Coefficient);
  return Whole;
}

bool covers(Universe &World, const Written &Range, const Value &Address,
            const Poly &Size, Prover &Path) {
  if (Range.Counters.empty())
    return Range.Start.In == Address.In &&
           Path.isWithin(Address.Offset, Size, Range.Start.Offset,
                         Range.Size) &&
           llvm::all_of(Range.IfNonNegative, [&](const Poly &Guard) {
             return Path.isNonNegative(Guard);
           });
  return llvm::any_of(Range.Counters, [&](const auto &Chosen) {
    std::optional<Poly> Index = solve(Chosen.first, Range, Address);
    if (!Index)
      return false;
    Substitution At(World);
    At.replace(Chosen.first, *Index);
    Written Rest{At(Range.Start),
                 At(Range.Size),
                 {},
                 {*Index, Chosen.second - 1 - *Index}};
    for (const Poly &Guard : Range.IfNonNegative)
      Rest.IfNonNegative.push_back(At(Guard));
    for (const auto &[Counter, Count] : Range.Counters)
      if (Counter != Chosen.first)
        Rest.Counters.emplace_back(Counter, At(Count));
    return covers(World, Rest, Address, Size, Path);
  });
}

} // namespace

Scalar scalarOf(const Cell &Stored) {
  return {Stored.Content.In ? Scalar::Pointer : Scalar::Signed,
          Stored.Size.constant()};
}

void State::assume(const Poly &Test, bool FromLoop) {
  Dead |= Test.is(0);
  Facts = World->assume(Facts, Test, FromLoop);
}

Value State::load(const Value &Address, Scalar Type) const {
  if (Type.Kind == Scalar::Other || !Address.In)
    return {Type.Kind == Scalar::Pointer ? World->Ignored : nullptr,
            World->fresh()};
  if (Address.In->Kind != Region::Choice)
    return loadFrom(Address, Type);
  Alternatives Loaded = World->expand(Address);
  llvm::SmallVector<Poly, 4> Numbers = {SymbolInfo::LoadThroughChoice};
  for (Alternative &Each : Loaded) {
    Each.Target = loadFrom(Each.Target, Type);
    Numbers.push_back(Each.Target.Offset);
    llvm::append_range(Numbers, Each.IfZero);
  }
  if (llvm::any_of(Loaded,
                   [](const Alternative &Each) { return Each.Target.In; }))
    return World->choose(Loaded, Address.In->IsGuess);
  if (llvm::all_of(Loaded, [&](const Alternative &Each) {
        return Each.Target == Loaded.front().Target;
      }))
    return Loaded.front().Target;
  return {nullptr, World->derive(SymbolInfo::Operation, Numbers)};
}

Value State::loadFrom(const Value &Address, Scalar Type) const {
  const Region *In = Address.In;
  assert(In && In->Kind != Region::Choice && "load() takes choices apart");
  std::optional<Prover> Path;
  auto Proof = [&]() -> Prover & {
    return Path ? *Path : Path.emplace(*World, Facts);
  };
  auto Overlaps = [&](const Cell &Stored) {
    if (Poly Distance = Stored.Offset - Address.Offset;
        Distance.isConstant() && Stored.Size.isConstant())
      return Distance.constant() < Type.Size &&
             -Distance.constant() < Stored.Size.constant();
    return Proof().mayOverlap(Address.Offset, Type.Size, Stored.Offset,
                              Stored.Size);
  };

  llvm::SmallVector<const Cell *, 4> Found;
  bool Definite = false;
  if (auto Own = Cells.find(In); Own != Cells.end())
    for (const Cell &Stored : llvm::reverse(Own->second)) {
      Definite = !Stored.Weak && Stored.Offset == Address.Offset &&
                 Stored.Size.is(Type.Size);
      if (Definite || Overlaps(Stored))
        Found.push_back(&Stored);
      if (Definite)
        break;
    }
  if (othersCanWrite(In))
    for (const auto &[Other, Stores] : Cells)
      if (Other != In &&
          (Other->Root == In->Root || Other == World->Anywhere) &&
          (Other->Parent || Other == World->Anywhere) &&
          Proof().mayAlias(In, Other))
        for (const Cell &Stored : Stores)
          if (Overlaps(Stored))
            Found.push_back(&Stored);

  if (Definite && Found.size() == 1)
    return Found.front()->Content;
  if (Type.Kind != Scalar::Pointer && Found.empty() && !standsForMany(In)) {
    Poly Content = World->derive(SymbolInfo::Content,
                                 {Address.Offset, SymbolInfo::encode(Type),
                                  othersCanWrite(In) ? Epoch : 0},
                                 In);
    if (Type.Kind == Scalar::Unsigned)
      World->addFact(Content, Content);
    if (Type.Kind == Scalar::Unsigned && Type.Size <= 2)
      World->addFact(Content, (int64_t{1} << 8 * Type.Size) - 1 - Content);
    return {nullptr, Content};
  }

  Alternatives Targets;
  Poly Selector = World->fresh();
  for (const Cell *Stored : Found)
    if (Stored->Content.In && Type.Size == PointerSize &&
        (Type.Kind == Scalar::Pointer || !Stored->Weak))
      Targets.push_back(
          {Stored->Content,
           {Stored->Weak ? Selector - static_cast<int64_t>(Targets.size())
                         : Stored->Offset - Address.Offset}});
  if (Type.Kind == Scalar::Pointer && !Definite) {
    const Region *Initial = World->pointee(In, Address.Offset);
    if (Found.empty() && Initial->Kind != Region::Below)
      return {Initial, 0};
    // The elements of a local array that was filled one by one.
    bool Filled =
        In->Kind == Region::Local && !In->Escaped && !Targets.empty() &&
        llvm::none_of(Found, [](const Cell *Stored) { return Stored->Weak; });
    if (!Filled)
      Targets.push_back({{Initial, 0}, {Selector + 1}});
  }
  if (!Targets.empty())
    return World->choose(Targets);
  return {nullptr,
          Type.Kind == Scalar::Unsigned ? World->freshNonNegative() : Selector};
}

void State::store(const Value &Address, Scalar Type, const Value &Content) {
  if (!Address.In || Address.In == World->Ignored)
    return;
  // Floating-point numbers are not tracked, so they matter only in a union.
  if (Type.Kind == Scalar::Other && !Cells.contains(Address.In))
    return;
  if (Type.Kind == Scalar::Other || Address.In->Kind == Region::Choice ||
      standsForMany(Address.In) || !Address.Offset.isValid())
    return storeUnknown(Address, Type.Size, Content);

  auto &Stores = Cells[Address.In];
  llvm::erase_if(Stores, [&](const Cell &Old) {
    return Old.Offset == Address.Offset && Old.Size.is(Type.Size);
  });
  if (Stores.size() >= MostCells)
    return storeUnknown(Address, Type.Size, Content);
  Stores.push_back({Address.Offset,
                    Type.Size,
                    {Content.In, World->orFresh(Content.Offset)},
                    /*Weak=*/false});
}

void State::storeUnknown(const Value &Address, const Poly &Size,
                         llvm::ArrayRef<Value> Targets) {
  Value Content = World->anyOf(Targets);
  for (const Alternative &Each : World->expand(Address)) {
    if (Each.Target.In == World->Ignored)
      continue;
    auto &Stores = Cells[Each.Target.In];
    Cell New{World->orFresh(Each.Target.Offset), World->orFresh(Size), Content,
             /*Weak=*/true};
    if (Stores.size() >= MostCells) {
      llvm::SmallVector<Value> All = {Content};
      for (const Cell &Old : Stores)
        All.push_back(Old.Content);
      New = {World->fresh(), World->fresh(), World->anyOf(All), /*Weak=*/true};
      Stores.clear();
    }
    if (Stores.empty() || Stores.back() != New)
      Stores.push_back(std::move(New));
  }
}

llvm::SmallVector<Value> State::pointersIn(const Value &Address) const {
  llvm::SmallVector<Value> Targets;
  Prover Path = prover();
  for (const Alternative &Each : World->expand(Address)) {
    Targets.push_back({World->pointee(Each.Target.In, World->fresh()), 0});
    for (const auto &[In, Stores] : Cells)
      if (Path.mayAlias(In, Each.Target.In))
        for (const Cell &Stored : Stores)
          if (Stored.Content.In)
            Targets.push_back(Stored.Content);
  }
  return Targets;
}

llvm::SmallVector<Value> State::reachableFrom(const Value &Address) const {
  llvm::SetVector<const Region *> Seen;
  llvm::SmallVector<Value> Targets;
  for (const Alternative &Each : World->expand(Address))
    Seen.insert(Each.Target.In);
  Prover Path = prover();
  for (size_t Index = 0; Index < Seen.size(); ++Index) {
    const Region *From = Seen[Index], *Beyond = World->below(From);
    Targets.push_back({Beyond, 0});
    for (const auto &[In, Stores] : Cells) {
      if (!Path.mayAlias(In, From) && !Path.mayAlias(In, Beyond))
        continue;
      for (const Cell &Stored : Stores)
        for (const Alternative &Each : World->expand(Stored.Content))
          if (!llvm::is_contained(Targets, Each.Target)) {
            Targets.push_back(Each.Target);
            Seen.insert(Each.Target.In);
          }
    }
  }
  return Targets;
}

void State::forgetEscaped() {
  Epoch = World->fresh();
  for (auto &[In, Stores] : Cells)
    if (othersCanWrite(In))
      llvm::erase_if(Stores,
                     [](const Cell &Stored) { return !Stored.Content.In; });
}

void State::forget(llvm::ArrayRef<const Region *> Locals) {
  if (!Locals.empty())
    Cells.remove_if([&](const auto &Entry) {
      return Entry.second.empty() ||
             (Entry.first->Born >= Locals.front()->Born &&
              llvm::is_contained(Locals, Entry.first));
    });
}

void State::noteWritten(Written New) {
  if (!New.Start.In || standsForMany(New.Start.In) ||
      llvm::is_contained(Writes, New))
    return;
  auto IsPlain = [](const Written &Each) {
    return Each.Counters.empty() && Each.IfNonNegative.empty();
  };
  // A size may be negative, if a loop did not run. The union is then too small,
  // never too large, so the parts are kept as well.
  std::optional<Written> Union;
  // Twice over, so that the union can take in a range that it has grown to
  // meet.
  for (const Written &Old : llvm::concat<const Written>(Writes, Writes)) {
    if (!IsPlain(New) || !IsPlain(Old) || Old.Start.In != New.Start.In)
      continue;
    const Written &Last = Union ? *Union : New;
    if (Old.Start + Old.Size == Last.Start)
      Union = Written{Old.Start, Old.Size + Last.Size};
    else if (Last.Start + Last.Size == Old.Start)
      Union = Written{Last.Start, Old.Size + Last.Size};
  }
  Writes.push_back(std::move(New));
  if (Union)
    Writes.push_back(std::move(*Union));
  if (Writes.size() > MostWrites)
    Writes.erase(Writes.begin(), Writes.end() - MostWrites);
}

bool State::isWritten(const Value &Address, const Poly &Size,
                      Prover &Path) const {
  return llvm::any_of(llvm::reverse(Writes), [&](const Written &Range) {
    return (Range.Start.In->Root == Address.In->Root ||
            Address.In->Kind == Region::Choice) &&
           covers(*World, Range, Address, Size, Path);
  });
}

Value State::merge(const Value &Own, const State &Other, const Value &Theirs,
                   const std::optional<Poly> &Test) const {
  if (Own == Theirs || Other.Dead)
    return Own;
  if (Dead)
    return Theirs;
  if (Own.In != Theirs.In) {
    // A null pointer is never followed, and any other number may be anything.
    auto AsPointer = [&](const Value &Each) {
      return Each.In || Each.Offset.isConstant()
                 ? Each
                 : Value{World->Anywhere, Each.Offset};
    };
    Poly Which = Test ? *Test : World->fresh();
    return World->choose(
        {{AsPointer(Own), {Which - 1}}, {AsPointer(Theirs), {Which}}});
  }
  // Keep the stride: both may be the same field of different elements.
  Poly Distance = Own.Offset - Theirs.Offset;
  int64_t Stride =
      Own.In ? std::gcd(Distance.stride(), Distance.constant()) : 1;
  if (!Own.In && Test)
    return {nullptr, World->select(*Test, Own.Offset, Theirs.Offset)};
  Poly Steps = Distance.divide({{}, Stride}).first;
  Poly Taken = Test ? World->select(*Test, Steps, 0) : World->fresh();
  for (int64_t Sign : {1, -1}) {
    if (!Test && prover().isNonNegative(Steps * Sign))
      World->addFact(Taken, Taken * Sign);
    if (!Test && Other.prover().isNonNegative(Steps * Sign))
      World->addFact(Taken, (Steps - Taken) * Sign);
  }
  return Theirs + Taken * Stride;
}

void State::joinCells(const State &Other, const std::optional<Poly> &Test) {
  decltype(Cells) Joined;
  auto JoinRegion = [&](const Region *In) {
    auto Own = Cells.find(In);
    auto Theirs = Other.Cells.find(In);
    llvm::SmallVector<Cell, 4> All;
    if (Own != Cells.end())
      All.assign(Own->second);
    if (Theirs != Other.Cells.end()) {
      if (Own != Cells.end() && Own->second == Theirs->second) {
        Joined[In] = Own->second;
        return;
      }
      llvm::append_range(All, Theirs->second);
    }
    // Weak stores go first: each merged value takes them into account.
    std::stable_partition(All.begin(), All.end(),
                          [](const Cell &Each) { return Each.Weak; });
    auto &Result = Joined[In];
    for (Cell &Each : All) {
      if (llvm::any_of(Result, [&](const Cell &Done) {
            return Each.Weak ? Done == Each
                             : !Done.Weak && Done.Offset == Each.Offset &&
                                   Done.Size == Each.Size;
          }))
        continue;
      if (!Each.Weak) {
        Value Address{In, Each.Offset};
        Scalar Type = scalarOf(Each);
        Value Mine = loadFrom(Address, Type),
              Yours = Other.loadFrom(Address, Type);
        if (!Mine.In != !Yours.In) { // a null pointer, on one side
          Mine = loadFrom(Address, {Scalar::Pointer, Type.Size});
          Yours = Other.loadFrom(Address, {Scalar::Pointer, Type.Size});
        }
        Each.Content = merge(Mine, Other, Yours, Test);
      }
      Result.push_back(Each);
    }
  };
  for (const auto &Entry : Cells)
    JoinRegion(Entry.first);
  for (const auto &Entry : Other.Cells)
    if (!Cells.contains(Entry.first))
      JoinRegion(Entry.first);
  Cells = std::move(Joined);
}

void State::joinWrites(const State &Other, const std::optional<Poly> &Test) {
  if (Writes == Other.Writes)
    return;
  std::vector<Written> Joined;
  auto Keep = [&](const State &From, const State &Against,
                  std::optional<Poly> When) {
    Prover Path = Against.prover();
    for (Written Each : From.Writes) {
      if (llvm::is_contained(Joined, Each))
        continue;
      bool Both = llvm::is_contained(Against.Writes, Each) ||
                  (Each.Counters.empty() &&
                   (Path.isNonNegative(-Each.Size) ||
                    Against.isWritten(Each.Start, Each.Size, Path))) ||
                  // Nothing is ever read through a null pointer.
                  (Each.Start.In->Kind != Region::Choice &&
                   Path.isNonNegative(
                       World->isZero(World->numeric({Each.Start.In, 0})) - 1));
      if (!Both && When)
        Each.IfNonNegative.push_back(*When - 1);
      if (Both || When)
        Joined.push_back(std::move(Each));
    }
  };
  Keep(*this, Other, Test);
  Keep(Other, *this, Test ? std::optional(1 - *Test) : std::nullopt);
  Writes = std::move(Joined);
}

void State::join(const State &Other, const std::optional<Poly> &Test) {
  assert(World == Other.World && "states of two universes");
  if (Other.Dead)
    return;
  if (Dead) {
    *this = Other;
    return;
  }
  joinCells(Other, Test);
  joinWrites(Other, Test);
  for (const auto &Each : Other.Pending)
    if (!llvm::is_contained(Pending, Each))
      Pending.push_back(Each);
  Facts = commonTail(Facts, Other.Facts);
  if (Epoch != Other.Epoch)
    Epoch = World->fresh();
}

} // namespace cobra::effects
