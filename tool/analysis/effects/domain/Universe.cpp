// The symbols and regions that abstract values are made of.
#include "analysis/effects/domain/Universe.h"

#include "analysis/effects/domain/Prover.h"

#include "llvm/Support/MathExtras.h"

namespace cobra::effects {
namespace {

/// More than this is as good as anywhere.
constexpr size_t MostAlternatives = 48, MostGuards = 6;

/// Fewer alternatives that allow at least the same targets. Their guards are
/// dropped, and the pointees of one array's elements become one.
Alternatives coarsen(Universe &World, const Alternatives &Many) {
  Alternatives Few;
  Poly Selector = World.fresh();
  for (const Alternative &Each : Many) {
    const Region *In = Each.Target.In;
    auto *Known = llvm::find_if(Few, [&](const Alternative &Old) {
      return Old.Target.Offset == Each.Target.Offset &&
             (Old.Target.In == In || (In->Kind == Region::Pointee &&
                                      Old.Target.In->Kind == Region::Pointee &&
                                      Old.Target.In->Parent == In->Parent));
    });
    if (Known == Few.end())
      Few.push_back(
          {Each.Target, {Selector - static_cast<int64_t>(Few.size())}});
    else if (Known->Target.In != In)
      Known->Target.In = World.pointee(In->Parent, World.fresh());
  }
  return Few;
}

bool isTest(const SymbolInfo &Info) {
  return Info.Kind == SymbolInfo::IsNonNegative ||
         Info.Kind == SymbolInfo::IsZero || Info.Kind == SymbolInfo::Both ||
         Info.Kind == SymbolInfo::Presumed;
}

/// The same inequality with the smallest coefficients.
Poly reduced(const Poly &NonNegative) {
  int64_t Stride = NonNegative.stride();
  if (Stride <= 1)
    return NonNegative;
  return (NonNegative - NonNegative.constant()).divide({{}, Stride}).first +
         llvm::divideFloorSigned(NonNegative.constant(), Stride);
}

} // namespace

Universe::Universe() {
  Symbols.push_back({SymbolInfo::Opaque, 0});
  Anywhere = &newRoot(Region::Anywhere, 0);
  AnyGlobal = &newRoot(Region::AnyGlobal, 0);
  Ignored = &newRoot(Region::Ignored, 0);
}

Poly Universe::fresh() {
  Symbols.push_back({SymbolInfo::Opaque, now()});
  return Poly::of(static_cast<Symbol>(Symbols.size() - 1));
}

Poly Universe::freshNonNegative() {
  Poly New = fresh();
  addFact(New, New);
  return New;
}

void Universe::addFact(const Poly &OneSymbol, const Poly &NonNegative) {
  std::optional<Symbol> Which = OneSymbol.asSymbol();
  if (Which && NonNegative.isValid() &&
      !llvm::is_contained(Symbols[*Which].Facts, NonNegative))
    Symbols[*Which].Facts.push_back(NonNegative);
}

void Universe::addRange(const Poly &OneSymbol, Scalar Type) {
  // A wider one may be a step backwards, which the sum is meant to wrap into.
  if (Type.Kind != Scalar::Unsigned || Type.Size >= 4)
    return;
  addFact(OneSymbol, OneSymbol);
  addFact(OneSymbol, (int64_t{1} << 8 * Type.Size) - 1 - OneSymbol);
}

Poly Universe::derive(SymbolInfo::Kinds Kind, llvm::ArrayRef<Poly> Operands,
                      const Region *In) {
  spend(static_cast<int64_t>(4 + 3 * Operands.size()));
  Time Born = In ? In->Born : 0;
  Symbol Doubt = 0;
  for (const Poly &Each : Operands) {
    if (!Each.isValid())
      return fresh();
    Born = std::max(Born, born(Each));
    Doubt = std::max(Doubt, Each.doubt());
  }
  auto [Found, IsNew] = Derived.try_emplace(
      {Kind, In, {Operands.begin(), Operands.end()}}, Symbols.size());
  Poly Result = Poly::of(Found->second);
  if (IsNew) {
    Symbols.push_back({Kind, Born, In, {Operands.begin(), Operands.end()}});
    if (isTest(Symbols.back()))
      Symbols.back().Facts = {Result, 1 - Result};
  }
  // What is in memory is exact, however its address was found.
  return In || isTest(info(Found->second)) ? Result : Result.withDoubt(Doubt);
}

Poly Universe::presume(const Poly &Test, Symbol Doubt, Presumption When) {
  // One symbol serves a test and its opposite.
  if ((1 - Test).asSymbol() && When == Always)
    return 1 - presume(1 - Test, Doubt);
  return derive(SymbolInfo::Presumed, {Test, Poly::of(Doubt), When});
}

bool Universe::mayFailByWrapping(const Poly &Test) const {
  bool Holds = Test.asSymbol().has_value();
  std::optional<Symbol> Which = (Holds ? Test : 1 - Test).asSymbol();
  return Which && info(*Which).Kind == SymbolInfo::Presumed &&
         !(info(*Which).Operands[2].constant() & (Holds ? IfFalse : IfTrue));
}

std::optional<Poly> Universe::testedForZero(const Poly &Test) const {
  std::optional<Symbol> Which = Test.asSymbol();
  if (!Which)
    return {};
  const SymbolInfo &Info = info(*Which);
  if (Info.Kind == SymbolInfo::IsZero)
    return Info.Operands[0];
  if (Info.Kind != SymbolInfo::Presumed)
    return {};
  std::optional<Poly> Number = testedForZero(Info.Operands[0]);
  std::optional<Symbol> Doubt = Info.Operands[1].asSymbol();
  return Number && Doubt ? std::optional(Number->withDoubt(*Doubt))
                         : std::nullopt;
}

Poly Universe::isNonNegative(const Poly &Number) {
  if (Number.doubt())
    return presume(isNonNegative(Number.withDoubt(0)), Number.doubt());
  if (Number.isConstant())
    return Number.constant() >= 0;
  // One symbol serves a test and its opposite.
  if (Number.isValid() && Number.terms().front().Coefficient < 0)
    return 1 - isNonNegative(-Number - 1);
  return derive(SymbolInfo::IsNonNegative, reduced(Number));
}

Poly Universe::isZero(const Poly &Number) {
  if (Number.doubt()) {
    // That "p, or else null" is null says nothing about p.
    auto Addresses = llvm::count_if(Number.terms(), [&](const Term &Each) {
      return info(Each.Factors[0]).Kind == SymbolInfo::Base;
    });
    return presume(isZero(Number.withDoubt(0)), Number.doubt(),
                   Addresses == 1 ? Nothing : Always);
  }
  if (Number.isConstant())
    return Number.constant() == 0;
  for (const Poly &Test : {Number, 1 - Number})
    if (std::optional<Symbol> Which = Test.asSymbol();
        Which && isTest(info(*Which)))
      return 1 - Number;
  if (!Number.isValid())
    return fresh();
  int64_t Stride = Number.stride();
  if (Number.constant() % Stride != 0)
    return 0;
  int64_t Sign = Number.terms().front().Coefficient < 0 ? -1 : 1;
  return derive(SymbolInfo::IsZero, Number.divide({{}, Sign * Stride}).first);
}

Poly Universe::both(const Poly &Test, const Poly &Other) {
  if (Test.isConstant() || Other.isConstant())
    return Test * Other;
  return derive(SymbolInfo::Both, {Test, Other});
}

Poly Universe::select(const Poly &Test, const Poly &IfTrue,
                      const Poly &IfFalse) {
  if (Test.isConstant() ||
      (IfTrue == IfFalse && IfTrue.doubt() == IfFalse.doubt()))
    return Test.is(0) ? IfFalse : IfTrue;
  if (IfTrue == IfFalse)
    return doubted({nullptr, IfTrue}).Offset;
  size_t Before = Symbols.size();
  Poly Result = derive(SymbolInfo::Select, {Test, IfTrue, IfFalse});
  if (Symbols.size() == Before)
    return Result;
  // These make min and max known for what they are.
  Prover WhenTrue(*this, assume(nullptr, Test));
  Prover WhenFalse(*this, assume(nullptr, 1 - Test));
  for (int64_t Sign : {1, -1}) {
    if (WhenFalse.isNonNegative((IfFalse - IfTrue) * Sign))
      addFact(Result, (Result - IfTrue) * Sign);
    if (WhenTrue.isNonNegative((IfTrue - IfFalse) * Sign))
      addFact(Result, (Result - IfFalse) * Sign);
  }
  return Result;
}

Poly Universe::quotient(const Poly &Dividend, const Poly &Divisor,
                        bool RoundDown, bool MayBeHuge) {
  if (std::optional<Term> Simple = Divisor.asTerm()) {
    Symbol Doubt = std::max(Dividend.doubt(), Divisor.doubt());
    if (auto [Whole, Rest] = Dividend.divide(*Simple); Rest.is(0))
      return Whole.withDoubt(Doubt);
    if (Dividend.isConstant() && Divisor.isConstant())
      return Poly(RoundDown ? llvm::divideFloorSigned(Dividend.constant(),
                                                      Divisor.constant())
                            : Dividend.constant() / Divisor.constant())
          .withDoubt(Doubt);
  }
  Poly Result =
      MayBeHuge ? derive(SymbolInfo::Floor, {Dividend, Divisor, 1})
                : derive(RoundDown ? SymbolInfo::Floor : SymbolInfo::Truncated,
                         {Dividend, Divisor});
  // These hold on every path, also on one that never divides.
  if ((RoundDown || Divisor.isConstant()) &&
      Prover(*this, nullptr).isNonNegative(Divisor - 1)) {
    Poly Remainder = Dividend - Result * Divisor;
    addFact(Result, RoundDown ? Remainder : Remainder + Divisor - 1);
    addFact(Result, Divisor - 1 - Remainder);
  }
  return Result;
}

Poly Universe::compare(clang::BinaryOperatorKind Op, const Poly &Difference) {
  switch (Op) {
  case clang::BO_LT:
    return isNonNegative(-Difference - 1);
  case clang::BO_LE:
    return isNonNegative(-Difference);
  case clang::BO_GT:
    return isNonNegative(Difference - 1);
  case clang::BO_GE:
    return isNonNegative(Difference);
  case clang::BO_EQ:
    return isZero(Difference);
  default:
    return 1 - isZero(Difference);
  }
}

Poly Universe::numeric(const Value &Of) {
  if (!Of.In)
    return Of.Offset;
  return derive(SymbolInfo::Base, {}, Of.In) +
         (Of.In->standsForMany() ? doubted(Of) : Of).Offset;
}

const Fact *Universe::add(const Fact *Known, const Poly &NonNegative,
                          bool FromLoop) {
  if (!NonNegative.isValid())
    return Known;
  return &Facts.emplace_back(Fact{reduced(NonNegative), Known,
                                  Known ? Known->Length + 1 : 1, FromLoop});
}

const Fact *Universe::assume(const Fact *Known, const Poly &Test,
                             bool FromLoop) {
  if (Test.isConstant())
    return Known;
  return assumeOperands(add(Known, Test - 1, FromLoop), Test, 0, FromLoop);
}

const Fact *Universe::assumeOperands(const Fact *Known, const Poly &Test,
                                     Symbol Doubt, bool FromLoop) {
  bool Holds = Test.asSymbol().has_value();
  std::optional<Symbol> Which = (Holds ? Test : 1 - Test).asSymbol();
  if (!Which || !isTest(info(*Which)))
    return Known;
  const SymbolInfo &Info = info(*Which);
  Poly First = Info.Operands.front().withDoubt(Doubt);
  if (Info.Kind == SymbolInfo::Presumed) {
    int64_t When = Info.Operands[2].constant();
    if (!(When & (FromLoop ? InLoopTest : Holds ? IfTrue : IfFalse)))
      return Known;
    return assumeOperands(Known, Holds ? First : 1 - First, *Which, FromLoop);
  }
  if (Info.Kind == SymbolInfo::IsNonNegative)
    return add(Known, Holds ? First : -First - 1, FromLoop);
  if (Info.Kind == SymbolInfo::Both)
    return Holds ? assume(assume(Known, First, FromLoop), Info.Operands[1],
                          FromLoop)
                 : Known;
  if (Holds)
    return add(add(Known, First, FromLoop), -First, FromLoop);
  if (Doubt) // what differs after wrapping differed before
    Known = add(Known, Test - 1, FromLoop);
  for (int64_t Sign : {1, -1})
    if (Prover(*this, Known).isNonNegative(First * Sign))
      return add(Known, First * Sign - 1, FromLoop);
  return Known;
}

Region &Universe::newRoot(Region::Kinds Kind, Time Born) {
  assert(Kind != Region::Pointee && Kind != Region::Below &&
         "it needs a parent");
  Region &New = Regions.emplace_back(Region{Kind, Born});
  New.Root = &New;
  return New;
}

const Region *Universe::pointee(const Region *Parent, const Poly &Offset,
                                const Poly &Epoch) {
  if (Parent->Kind == Region::Below || Parent == Anywhere || Parent == Ignored)
    return Parent;
  Poly Known = orFresh(Offset).withDoubt(0);
  const Region *&Found = Pointees[{Parent, Known, Epoch}];
  if (!Found)
    Found = &Regions.emplace_back(Region{
        Region::Pointee, std::max({Parent->Born, born(Known), born(Epoch)}),
        Parent->Root, Parent, Parent->Depth + 1, Known, Epoch});
  return Found;
}

const Region *Universe::below(const Region *Parent) {
  if (Parent->Kind == Region::Below || Parent == Anywhere || Parent == Ignored)
    return Parent;
  const Region *&Found = Belows[Parent];
  if (!Found)
    Found = &Regions.emplace_back(Region{
        Region::Below, Parent->Born, Parent->Root, Parent, Parent->Depth + 1});
  return Found;
}

Value Universe::choose(const Alternatives &Choices, bool IsGuess) {
  Alternatives Flat;
  Symbol Doubt = 0;
  for (const Alternative &Each : Choices) {
    IsGuess |= Each.Target.In && Each.Target.In->IsGuess;
    Doubt = std::max(Doubt, Each.Target.Offset.doubt());
    if (!Each.Target.In)
      Doubt = *fresh().asSymbol();
    for (Alternative &Inner : expand(Each.Target)) {
      Inner.Target.Offset = orFresh(Inner.Target.Offset);
      llvm::append_range(Inner.IfZero, Each.IfZero);
      Flat.push_back(std::move(Inner));
    }
  }
  spend(static_cast<int64_t>(24 * Flat.size()));
  if (Flat.size() > MostAlternatives ||
      llvm::any_of(Flat, [](const Alternative &Each) {
        return Each.IfZero.size() > MostGuards;
      }))
    Flat = coarsen(*this, Flat);
  if (Flat.size() > MostAlternatives) {
    for (const Alternative &Each : Flat)
      Each.Target.In->Root->Escaped = true;
    return {Anywhere, fresh()};
  }
  if (Flat.empty())
    return {};
  if (Flat.front().Target.In->Kind != Region::Below &&
      llvm::all_of(Flat, [&](const Alternative &Each) {
        return Each.Target == Flat.front().Target;
      }))
    return {Flat.front().Target.In,
            Flat.front().Target.Offset.withDoubt(Doubt)};

  assert(llvm::none_of(Flat,
                       [](const Alternative &Each) {
                         return Each.Target.In->Kind == Region::Choice;
                       }) &&
         "choices do not nest");
  ChoiceKey Key;
  Time Born = 0;
  for (const Alternative &Each : Flat) {
    Key.emplace_back(Each.Target.In, Each.Target.Offset);
    Born = std::max(Born, born(Each.Target));
    for (const Poly &Guard : Each.IfZero) {
      Key.emplace_back(nullptr, Guard);
      Born = std::max(Born, born(Guard));
    }
  }
  const Region *&Found = Chosen[Key];
  if (!Found) {
    Region &New = newRoot(Region::Choice, Born);
    New.Choices = std::move(Flat);
    New.IsGuess = IsGuess;
    Found = &New;
  }
  return {Found, Poly(0).withDoubt(Doubt)};
}

Value Universe::anyOf(llvm::ArrayRef<Value> Targets, bool IsGuess) {
  Poly Selector = fresh();
  Alternatives Choices;
  for (const Value &Each : Targets) {
    IsGuess |= Each.In && Each.In->IsGuess;
    for (const Alternative &Inner : expand(Each))
      if (llvm::none_of(Choices, [&](const Alternative &Known) {
            return Known.Target == Inner.Target;
          }))
        Choices.push_back(
            {Inner.Target, {Selector - static_cast<int64_t>(Choices.size())}});
  }
  Value Chosen = choose(Choices, IsGuess);
  return Chosen.In ? doubted(Chosen) : Chosen;
}

Alternatives Universe::expand(const Value &Pointer) const {
  if (!Pointer.In)
    return {};
  if (Pointer.In->Kind != Region::Choice)
    return {{Pointer}};
  Alternatives Result = Pointer.In->Choices;
  for (Alternative &Each : Result)
    Each.Target = Each.Target + Pointer.Offset;
  return Result;
}

Value Universe::unknown(Scalar Type) {
  Poly Number = fresh();
  addRange(Number, Type);
  return {Type.Kind == Scalar::Pointer ? Anywhere : nullptr, Number};
}

Value Universe::dereference(const Value &Pointer) {
  if (Pointer.In)
    return Pointer;
  // What a null pointer seems to lead to overlaps nothing.
  return {Pointer.Offset.is(0) ? &newRoot(Region::Foreign, 0) : Anywhere,
          Pointer.Offset};
}

Time Universe::born(const Poly &Number) const {
  Time Latest = Number.isValid() ? 0 : Clock;
  Number.anySymbol([&](Symbol Each) {
    Latest = std::max(Latest, info(Each).Born);
    return false;
  });
  return Latest;
}

void Substitution::replace(Symbol From, const Poly &To) {
  Done[From] = To;
  Earliest = std::min(Earliest, World.info(From).Born);
}

void Substitution::renew(Time Begin, Time End) {
  Spans.emplace_back(Begin, End);
  Earliest = std::min(Earliest, Begin);
}

Poly Substitution::apply(Symbol From) {
  const SymbolInfo &Info = World.info(From);
  if (Info.Born < Earliest)
    return Poly::of(From);
  if (auto Found = Done.find(From); Found != Done.end())
    return Found->second;

  Poly To = Poly::of(From);
  if (Info.Kind != SymbolInfo::Opaque) {
    llvm::SmallVector<Poly, 3> Operands;
    for (const Poly &Each : Info.Operands)
      Operands.push_back((*this)(Each));
    To = World.derive(Info.Kind, Operands, (*this)(Info.In)).withDoubt(0);
  } else if (llvm::any_of(Spans, [&](std::pair<Time, Time> Span) {
               return Span.first <= Info.Born && Info.Born < Span.second;
             })) {
    To = World.fresh();
  }
  Done[From] = To;
  if (To != Poly::of(From))
    for (const Poly &Each :
         llvm::SmallVector<Poly, 2>(llvm::ArrayRef(Info.Facts)))
      World.addFact(To, (*this)(Each));
  return To;
}

Poly Substitution::operator()(const Poly &Number) {
  if (World.born(Number) < Earliest)
    return Number;
  World.spend(static_cast<int64_t>(2 * Number.terms().size()));
  return Number.substitute([this](Symbol Each) { return apply(Each); });
}

Alternative Substitution::operator()(const Alternative &Of) {
  Alternative Result{(*this)(Of.Target)};
  for (const Poly &Guard : Of.IfZero)
    Result.IfZero.push_back((*this)(Guard));
  return Result;
}

const Region *Substitution::operator()(const Region *In) {
  if (!In || In->Born < Earliest)
    return In;
  if (In->Kind == Region::Pointee)
    return World.pointee((*this)(In->Parent), (*this)(In->Offset),
                         (*this)(In->Epoch));
  if (In->Kind == Region::Below)
    return World.below((*this)(In->Parent));
  if (In->Kind != Region::Choice)
    return In;
  Alternatives Choices;
  for (const Alternative &Each : In->Choices)
    Choices.push_back((*this)(Each));
  Value Chosen = World.choose(Choices, In->IsGuess);
  return Chosen.Offset.is(0) ? Chosen.In : World.Anywhere;
}

} // namespace cobra::effects
