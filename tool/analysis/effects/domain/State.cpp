// What is known at one point of one path.
#include "analysis/effects/domain/State.h"

#include "llvm/ADT/SetVector.h"

#include <numeric>

namespace cobra::effects {
namespace {

/// Beyond this many, a region's cells become one weak one.
constexpr size_t MostCells = 32;

/// Whether both take one test, the first if it holds and the second if not.
bool areOpposite(const Alternative &One, const Alternative &Other) {
  return One.IfZero.size() == 1 && Other.IfZero.size() == 1 &&
         One.IfZero[0] + 1 == Other.IfZero[0];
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

} // namespace

void State::assume(const Poly &Test, bool FromLoop) {
  Dead |= Test.is(0);
  Facts = World->assume(Facts, Test, FromLoop);
  if (!Test.isConstant() && !FromLoop)
    Reach /= 2;
}

Value State::load(const Value &Address, Scalar Type) const {
  if (Type.Kind == Scalar::Other || !Address.In)
    return World->unknown(Type);
  if (Log && (Address.In->Kind == Region::Choice ||
              Address.In->Root->Born < Log->Before))
    Log->Loads.emplace_back(Address, Type);
  if (Address.In->Kind != Region::Choice)
    return loadFrom(Address, Type);
  Alternatives Loaded = World->expand(Address);
  llvm::SmallVector<Poly, 4> Numbers = {SymbolInfo::Load};
  for (Alternative &Each : Loaded) {
    Each.Target = loadFrom(Each.Target, Type);
    Numbers.push_back(Each.Target.Offset);
    llvm::append_range(Numbers, Each.IfZero);
  }
  if (llvm::all_of(Loaded, [&](const Alternative &Each) {
        return !Each.Target.In &&
               Each.Target.isIdenticalTo(Loaded.front().Target);
      }))
    return Loaded.front().Target;
  if (llvm::any_of(Loaded,
                   [](const Alternative &Each) { return Each.Target.In; })) {
    for (Alternative &Each : Loaded)
      Each.Target = asPointer(Each.Target);
    return World->choose(Loaded, Address.In->IsGuess);
  }
  if (Loaded.size() == 2 && areOpposite(Loaded[0], Loaded[1]))
    return {nullptr, World->select(Loaded[1].IfZero[0], Loaded[0].Target.Offset,
                                   Loaded[1].Target.Offset)};
  Poly Number = World->derive(SymbolInfo::Operation, Numbers);
  World->addRange(Number, Type);
  return {nullptr, Number};
}

/// The stores that a load may see. They are `Definite` if one of them was to
/// this very place, and hides all before it.
llvm::SmallVector<const Cell *, 4>
State::findCells(const Value &Address, Scalar Type, bool &Definite) const {
  const Region *In = Address.In;
  std::optional<Prover> Path;
  auto Proof = [&]() -> Prover & {
    return Path ? *Path : Path.emplace(*World, Facts);
  };
  auto Overlaps = [&](const Cell &Stored) {
    World->spend(1);
    if (Poly Distance = Stored.Offset - Address.Offset;
        Distance.isConstant() && Stored.Size.isConstant())
      return Distance.constant() < Type.Size &&
             -Distance.constant() < Stored.Size.constant();
    return Proof().mayOverlap(Address.Offset, Type.Size, Stored.Offset,
                              Stored.Size);
  };

  llvm::SmallVector<const Cell *, 4> Found;
  if (auto Own = Cells.find(In); Own != Cells.end())
    for (const Cell &Stored : llvm::reverse(Own->second)) {
      Definite = !Stored.isWeak() && Stored.Offset == Address.Offset &&
                 Stored.Size.is(Type.Size);
      if (Definite || Overlaps(Stored))
        Found.push_back(&Stored);
      if (Definite)
        break;
    }
  if (In->isPrivate())
    return Found;
  World->spend(static_cast<int64_t>(Cells.size() / 8));
  for (const auto &[Other, Stores] : Cells)
    if (Other != In && (Other->Root == In->Root || Other == World->Anywhere) &&
        (Other->Parent || Other == World->Anywhere) &&
        Proof().mayAlias(In, Other))
      for (const Cell &Stored : Stores)
        if (Other == World->Anywhere || Overlaps(Stored))
          Found.push_back(&Stored);
  return Found;
}

/// `Which` stands for the outcome, so the same load gives the same choice.
Value State::pointerAmong(llvm::ArrayRef<const Cell *> Found,
                          const Value &Address, const Poly &Which,
                          bool Definite) const {
  const Region *In = Address.In;
  Alternatives Targets;
  auto Next = [&] { return Which - static_cast<int64_t>(Targets.size()); };
  for (const Cell *Stored : Found) {
    if (!Stored->isWeak() && Stored->Size.is(PointerSize)) {
      if (Value Target = asPointer(Stored->Content); Target.In)
        Targets.push_back({Target, {Stored->Offset - Address.Offset}});
      continue;
    }
    // A weak cell stands for many pointers. One of them tells nothing of which
    // target the next has, or of how far into it.
    for (auto [Target, Guards] : World->expand(Stored->Content)) {
      if (!Target.Offset.isConstant())
        Target.Offset =
            World->derive(SymbolInfo::Operation, {SymbolInfo::Load, Next()}) *
                Target.Offset.stride() +
            Target.Offset.constant();
      Targets.push_back({Target, {Next()}});
    }
  }
  // The elements of a local array that was filled one by one.
  bool Filled = In->Kind == Region::Local && !In->Escaped && !Targets.empty() &&
                llvm::all_of(Found, [](const Cell *Stored) {
                  return !Stored->isWeak() && Stored->Size.is(PointerSize);
                });
  if (!Definite && !Filled)
    Targets.push_back(
        {{World->pointee(In, Address.Offset, In->isPrivate() ? 0 : Epoch), 0},
         {Which + 1}});
  Value Chosen = World->choose(Targets);
  return {Chosen.In, Chosen.Offset.withDoubt(*Which.asSymbol())};
}

Value State::loadFrom(const Value &Address, Scalar Type) const {
  const Region *In = Address.In;
  assert(In && In->Kind != Region::Choice && "load() takes choices apart");
  bool Definite = false;
  llvm::SmallVector<const Cell *, 4> Found = findCells(Address, Type, Definite);
  bool ChangesSign = Definite && Found.back()->Kind != Type.Kind &&
                     !Found.back()->Content.In && Type.isInteger() &&
                     Type.Size < PointerSize;
  if (Definite && Found.size() == 1 && !ChangesSign) {
    // Read with another sign, a number may be another.
    const Cell &Only = *Found.front();
    return Only.Kind == Type.Kind ? Only.Content : World->doubted(Only.Content);
  }
  Poly Age = In->isPrivate() ? 0 : Epoch;
  if (Found.empty() && !In->standsForMany() && Type.Kind == Scalar::Pointer)
    return {World->pointee(In, Address.Offset, Age), 0};

  llvm::SmallVector<Poly, 8> Causes = {Address.Offset, SymbolInfo::encode(Type),
                                       Age};
  for (const Cell *Stored : Found)
    if (Stored->isWeak())
      Causes.push_back(Poly::of(Stored->Version));
    else
      Causes.append({Stored->Offset, World->numeric(Stored->Content)});
  Poly Number = In->standsForMany()
                    ? World->fresh()
                    : World->derive(Found.empty() ? SymbolInfo::Content
                                                  : SymbolInfo::Operation,
                                    Causes, In);
  if (Type.Kind == Scalar::Pointer)
    return pointerAmong(Found, Address, Number, Definite);
  World->addRange(Number, Type);
  // An address that is read as a number can no longer be traced.
  if (Type.Size == PointerSize)
    for (const Cell *Stored : Found)
      if (Stored->Kind != Scalar::Pointer)
        escape(Stored->Content);
  return {nullptr, Number};
}

Value State::asPointer(const Value &Of) const {
  // A constant is never followed, and any other number may lead anywhere.
  return Of.In || Of.Offset.isConstant() ? Of
                                         : Value{World->Anywhere, Of.Offset};
}

void State::add(const Region *In, Cell New) {
  if (!In->Root->isPrivate())
    escape(New.Content);
  auto &Stores = Cells[In];
  World->spend(static_cast<int64_t>(Stores.size()));
  llvm::erase_if(Stores, [&](const Cell &Old) {
    return Old.Offset == New.Offset && Old.Size == New.Size &&
           (!New.isWeak() || (Old.isWeak() && Old.Content == New.Content));
  });
  if (Stores.size() >= MostCells) {
    llvm::SmallVector<Value> All = {New.Content};
    for (const Cell &Old : Stores)
      All.push_back(Old.Content);
    New = {World->fresh(), World->fresh(), World->anyOf(All), Scalar::Pointer,
           *World->fresh().asSymbol()};
    Stores.clear();
  }
  Stores.push_back(std::move(New));
}

void State::store(const Value &Address, Scalar Type, const Value &Content) {
  if (!Address.In || Address.In == World->Ignored)
    return;
  if (Type.Kind == Scalar::Other) {
    for (const Alternative &Each : World->expand(Address)) {
      Each.Target.In->HoldsUntracked = true;
      if (Cells.contains(Each.Target.In))
        storeUnknown(Each.Target, Type.Size);
    }
    return;
  }
  if (Address.In->Kind == Region::Choice || Address.In->standsForMany() ||
      !Address.Offset.isValid())
    return storeUnknown(Address, Type.Size,
                        Type.Kind == Scalar::Pointer ? asPointer(Content)
                                                     : Content);
  add(Address.In, {Address.Offset,
                   Type.Size,
                   {Content.In, World->orFresh(Content.Offset)},
                   Type.Kind});
}

void State::storeUnknown(const Value &Address, const Poly &Size,
                         llvm::ArrayRef<Value> Targets) {
  if (Size.is(0))
    return;
  Value Content = World->anyOf(Targets);
  for (const Alternative &Each : World->expand(Address))
    if (Each.Target.In != World->Ignored)
      add(Each.Target.In,
          {World->orFresh(Each.Target.Offset), World->orFresh(Size), Content,
           Scalar::Pointer, *World->fresh().asSymbol()});
}

llvm::SmallVector<Value> State::pointersIn(const Value &Address) const {
  llvm::SmallVector<Value> Targets;
  Prover Path = prover();
  for (const Alternative &Each : World->expand(Address)) {
    Targets.push_back({World->pointee(Each.Target.In, World->fresh()), 0});
    World->spend(static_cast<int64_t>(Cells.size()));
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
  for (size_t Index = 0;
       Index < Seen.size() &&
       World->spend(static_cast<int64_t>(Cells.size() + Targets.size()));
       ++Index) {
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

void State::escape(const Value &Pointer) const {
  for (const Alternative &Each : World->expand(Pointer)) {
    const Region *Root = Each.Target.In->Root;
    if (!Root->isPrivate())
      continue;
    Root->Escaped = true;

    World->spend(static_cast<int64_t>(Cells.size() / 8));
    for (const auto &[In, Stores] : Cells)
      if (In->Root == Root)
        for (const Cell &Stored : Stores)
          escape(Stored.Content);
  }
}

void State::forgetIf(llvm::function_ref<bool(const Region *)> Test) {
  Epoch = World->fresh();
  World->spend(static_cast<int64_t>(Cells.size()));
  for (auto &[In, Stores] : Cells) {
    if (In->isPrivate() || !Test(In))
      continue;
    llvm::erase_if(Stores,
                   [](const Cell &Stored) { return !Stored.Content.In; });
    for (Cell &Stored : Stores) {
      escape(Stored.Content); // it may have been stored on another path
      if (!Stored.isWeak())
        Stored.Version = *Epoch.asSymbol();
    }
  }
}

void State::forgetEscaped() {
  forgetIf([](const Region *) { return true; });
}

void State::forgetAliasesOf(const Value &Changed) {
  Alternatives Places = World->expand(Changed);
  llvm::erase_if(Places, [](const Alternative &Each) {
    return Each.Target.In->Root->isPrivate() &&
           (!Each.Target.In->Parent || Each.Target.In->ElementsSince != Never);
  });
  if (!Places.empty())
    forgetIf([&](const Region *In) {
      return llvm::any_of(Places, [&](const Alternative &Each) {
        return In != Each.Target.In && !areApart(*In, *Each.Target.In);
      });
    });
}

void State::forget(llvm::ArrayRef<const Region *> Locals) {
  if (!Locals.empty())
    Cells.remove_if([&](const auto &Entry) {
      return Entry.second.empty() ||
             (Entry.first->Born >= Locals.front()->Born &&
              llvm::is_contained(Locals, Entry.first));
    });
}

Value State::merge(const Value &Own, const State &Other, const Value &Theirs,
                   const std::optional<Poly> &Test) const {
  if (Own.isIdenticalTo(Theirs) || Other.Dead)
    return Own;
  if (Dead)
    return Theirs;
  if (Own == Theirs)
    return World->doubted(Own);
  if (Own.In != Theirs.In) {
    Poly Which = Test ? *Test : World->fresh();
    return World->choose(
        {{asPointer(Own), {Which - 1}}, {asPointer(Theirs), {Which}}});
  }
  // Keep the stride: both may be the same field of different elements.
  Poly Distance = Own.Offset - Theirs.Offset;
  int64_t Stride =
      Own.In ? std::gcd(Distance.stride(), Distance.constant()) : 1;
  if (!Own.In && Test)
    return {nullptr, World->select(*Test, Own.Offset, Theirs.Offset)};
  if (!Distance.isValid())
    return World->somewhereIn(Own);
  Poly Steps = Distance.divide({{}, Stride}).first;
  Poly Taken = Test ? World->select(*Test, Steps, 0) : World->fresh();
  for (int64_t Sign : {1, -1}) {
    if (!Test && prover().isNonNegative(Steps * Sign))
      World->addFact(Taken, Taken * Sign);
    if (!Test && Other.prover().isNonNegative(Steps * Sign))
      World->addFact(Taken, (Steps - Taken) * Sign);
  }
  return Theirs + Taken.withDoubt(Distance.doubt()) * Stride;
}

void State::joinCells(const State &Other, const std::optional<Poly> &Test) {
  decltype(Cells) Joined;
  World->spend(static_cast<int64_t>(3 * Cells.size()));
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
    std::stable_partition(All.begin(), All.end(), std::mem_fn(&Cell::isWeak));
    auto &Result = Joined[In];
    World->spend(static_cast<int64_t>(All.size() * (4 + All.size() / 4)));
    for (Cell &Each : All) {
      if (llvm::any_of(Result, [&](const Cell &Done) {
            return Each.isWeak()
                       ? Done == Each
                       : !Done.isWeak() && Done.Offset == Each.Offset &&
                             Done.Size == Each.Size;
          }))
        continue;
      if (!Each.isWeak()) {
        Value Address{In, Each.Offset};
        Scalar Type = Each.type();
        Value Mine = loadFrom(Address, Type),
              Yours = Other.loadFrom(Address, Type);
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
  Reach += Other.Reach;
  if (Epoch != Other.Epoch)
    Epoch = World->fresh();
}

} // namespace cobra::effects
