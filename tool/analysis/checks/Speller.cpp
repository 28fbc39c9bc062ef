// Turns the numbers and addresses of a task's trace back into C.
#include "analysis/checks/Speller.h"

#include "support/Types.h"

#include "clang/AST/DeclCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace cobra::effects;
using llvm::formatv;

namespace cobra {
namespace {

/// Limits on the search for one bound.
constexpr unsigned MostSteps = 64, MostBounds = 3;

int64_t objectSizeOf(QualType Type, const ASTContext &Context) {
  return Type.isNull() || !Type->isObjectType() || Type->isIncompleteType() ||
                 !Type->isConstantSizeType()
             ? 0
             : Context.getTypeSizeInChars(Type).getQuantity();
}

/// GCC orders a closure's implicit captures as they first appear. Clang does so
/// too, except that in a generic lambda `this` may come sooner.
int64_t shiftUnderGCC(const Value &Address) {
  int64_t Shift = 0;
  for (auto [Start, Closure] : Address.In->Closures) {
    const ASTContext &Context = Closure->getASTContext();
    SmallVector<const FieldDecl *> Fields(Closure->fields());
    auto CaptureOf = [&, Closure = Closure](const FieldDecl *Each) {
      return Closure->captures_begin()[Each->getFieldIndex()];
    };
    auto *Implicit = llvm::find_if(Fields, [&](const FieldDecl *Each) {
      return CaptureOf(Each).isImplicit();
    });
    std::stable_sort(
        Implicit, Fields.end(),
        [&](const FieldDecl *One, const FieldDecl *Other) {
          return Context.getSourceManager().isBeforeInTranslationUnit(
              CaptureOf(One).getLocation(), CaptureOf(Other).getLocation());
        });
    uint64_t Place = 0;
    for (const FieldDecl *Each : Fields) {
      QualType Type = Each->getType()->isReferenceType() ? Context.VoidPtrTy
                                                         : Each->getType();
      int64_t Size = objectSizeOf(Type, Context);
      Place =
          llvm::alignTo(Place, Context.getTypeAlignInChars(Type).getQuantity());
      if (Poly Inside = Address.Offset - Start - offsetOf(*Each);
          Inside.isConstant() && Inside.constant() >= 0 &&
          Inside.constant() < Size)
        Shift += static_cast<int64_t>(Place) - offsetOf(*Each);
      Place += Size;
    }
  }
  return Shift;
}

std::string nameOfDefinition(size_t Index) {
  return formatv("_cobra_v{0}_", Index);
}

} // namespace

Speller::Speller(Universe &World, const TaskEffects &Task, Effort Allowed)
    : World(World), Task(Task), Allowed(Allowed),
      Begin(Task.Loops.empty() ? Task.Begin : Task.Loops.front()->Begin) {
  for (auto [Index, Each] : llvm::enumerate(Task.Names))
    addVariable(Each, Index);
  for (auto [Level, Loop] : llvm::enumerate(Task.Loops)) {
    Poly Count = World.freshNonNegative();
    Sources.push_back({{nullptr, Count}, formatv("$n{0}$", Level).str()});
    Counts.push_back(Count - 1 - Poly::of(Loop->Counter));
  }
  Substitution First = firstIteration(/*WithInner=*/false);
  for (const Access &Each : Task.Body.Accesses)
    if (!Each.Loop && !Each.CallGroup && !Each.isConditional() &&
        Each.Size.isConstant())
      Touched.emplace_back(First(Each.Address), Each.Size.constant());
  addLoads();
  // A name with a doubt is a last resort: it may be null, or have wrapped
  // around.
  std::stable_partition(Sources.begin(), Sources.end(), [](const Source &Each) {
    return !Each.Is.Offset.doubt();
  });
}

Substitution Speller::firstIteration(bool WithInner) const {
  Substitution First(World);
  for (const LoopRun *Loop : Task.Loops)
    First.replace(Loop->Counter, 0);
  for (const Access &Each : Task.Body.Accesses)
    for (const LoopRun *Loop = Each.Loop; WithInner && Loop; Loop = Loop->Outer)
      First.replace(Loop->Counter, 0);
  return First;
}

void Speller::addVariable(const NamedValue &Each, size_t Index) {
  if (!Each.Variable) {
    Sources.push_back({.Is = Each.Address,
                       .Spelt = "(cobra_count)this",
                       .ObjectSize = INT32_MAX,
                       .IsValid = true});
    return;
  }
  const ASTContext &Context = Each.Variable->getASTContext();
  std::string Name =
      Each.Spelling.empty() ? formatv("${0}$", Index).str() : Each.Spelling;
  QualType Type = Each.Variable->getType().getNonReferenceType();
  // Taking the address of a local scalar would keep it out of a register.
  const auto *Plain = dyn_cast<VarDecl>(Each.Variable);
  bool IsInRegister = Type->isScalarType() && Plain &&
                      Plain->hasLocalStorage() &&
                      !Plain->getType()->isReferenceType() &&
                      !(Each.Address.In && Each.Address.In->Escaped);
  if (Each.Address.In && !IsInRegister && World.born(Each.Address) < Begin)
    Sources.push_back({.Is = Each.Address,
                       .Spelt = "(cobra_count)COBRA_ADDRESS(" + Name + ")",
                       .ObjectSize = objectSizeOf(Type, Context),
                       .IsValid = true});
  if (!Each.Content || !Type->isScalarType())
    return;
  // At the fork, a loop's counter has the value of its first iteration.
  Value First = firstIteration(/*WithInner=*/false)(*Each.Content);
  if (World.born(First) < Begin)
    Sources.push_back(
        {.Is = First,
         .Spelt = "COBRA_BITS(" + Name + ")",
         .Type = scalarOf(Type, Context),
         .ObjectSize = objectSizeOf(Type->getPointeeType(), Context)});
}

/// What a place holds is asked of the state at the fork, so that nothing is
/// named by a place that has changed since.
void Speller::addLoads() {
  Substitution First = firstIteration(/*WithInner=*/true);
  for (const auto &[Varying, Type] : Task.Loads) {
    Value Address = First(Varying);
    if (!Task.Start || World.born(Address) >= Begin || Type.Size > PointerSize)
      continue;
    Value Content = First(Task.Start->load(Address, Type));
    if (!Content.In && Content.Offset.isConstant())
      continue;
    // The first word of any iterator tells it from others.
    bool IsToken = Content.In && Content.In->UnknownLayoutSince <= Task.End;
    if (!IsToken || Content.In->ElementsSince > Task.End)
      Sources.push_back({.Is = Content,
                         .Spelt = {},
                         .From = Address,
                         .Type = Type,
                         .IsToken = IsToken});
  }
}

Speller::Text Speller::spell(Source &Each) {
  if (Each.From && !std::exchange(Each.IsLoaded, true)) {
    llvm::SaveAndRestore Own(UsedTried, false);
    Each.Spelt = load(*Each.From, Each.Type);
    Each.IsTried = UsedTried;
  }
  UsedTried |= Each.Spelt && Each.IsTried;
  return Each.Spelt;
}

bool Speller::isReadable(const Value &Address, int64_t Size) const {
  auto IsIn = [](const Value &Part, int64_t Bytes, const Value &Whole,
                 int64_t Room) {
    Poly Distance = Part.Offset - Whole.Offset;
    return Part.In == Whole.In && Distance.isConstant() &&
           Distance.constant() >= 0 && Distance.constant() + Bytes <= Room;
  };
  auto IsTouched = [&](const Value &Object, int64_t Room) {
    return llvm::any_of(Touched, [&](const auto &Each) {
      return IsIn(Each.first, 1, Object, Room);
    });
  };
  return llvm::any_of(Sources,
                      [&](const Source &Each) {
                        return IsIn(Address, Size, Each.Is, Each.ObjectSize) &&
                               (Each.IsValid ||
                                IsTouched(Each.Is, Each.ObjectSize)) &&
                               (Allowed != Effort::Wary ||
                                (Each.IsValid && Each.ObjectSize < INT32_MAX));
                      }) ||
         (Allowed != Effort::Wary &&
          llvm::any_of(Touched, [&](const auto &Each) {
            return IsIn(Address, Size, Each.first, Each.second);
          }));
}

Speller::Text Speller::load(const Value &Address, Scalar Type) {
  // After a container's pointer the model has its count.
  const Region *Elements =
      Type.Kind == Scalar::Unsigned && Type.Size == PointerSize
          ? Task.Start->load(Address + -PointerSize, PointerCell).In
          : nullptr;
  bool IsCount = Elements && Elements->ElementsSince <= Task.End;
  Text Place = IsCount && Elements->UnknownLayoutSince <= Task.End
                   ? Text()
                   : address(Address);
  if (!Place)
    return {};
  if (int64_t Shift = shiftUnderGCC(Address))
    *Place += formatv(" + COBRA_UNDER_GCC({0})", Shift);
  bool Tries = UsedTried || !isReadable(Address, Type.Size);
  if (Tries && Allowed == Effort::Quick)
    return {};
  auto Peek = [&](const std::string &At) {
    return define(formatv(
        "{0}({1}, {2}{3})", Tries ? "cobra_try_peek" : "cobra_peek", At,
        Type.Kind == Scalar::Signed ? "COBRA_SIGNED + " : "", Type.Size));
  };
  UsedTried = Tries || !Address.In->Closures.empty() || Allowed == Effort::Wary;
  if (!IsCount || !Elements->VectorStride)
    return Peek(*Place);
  return define(formatv("({0} - {1}) / {2}", Peek(*Place),
                        Peek(*Place + " - 8"), Elements->VectorStride));
}

Speller::Text Speller::symbol(Symbol Which) {
  if (!World.spend(static_cast<int64_t>(Sources.size() / 4)) ||
      !BeingSpelt.insert(Which).second)
    return {};
  Text Found;
  // A name for the symbol alone is better than one for a sum that has it.
  for (bool Alone : {true, false})
    for (Source &Each : Sources) {
      if (Found || Each.Is.In || !Each.Is.Offset.mentions(Which) ||
          Alone != Each.Is.Offset.asSymbol().has_value())
        continue;
      auto [Factor, Rest] = Each.Is.Offset.divide({{Which}, 1});
      Text Known = Factor.is(1) || Factor.is(-1) ? number(Rest) : Text();
      if (Text Whole = Known ? spell(Each) : Text())
        Found = Alone ? *Whole
                      : formatv("({0}({1} - {2}))", Factor.is(1) ? "" : "-",
                                *Whole, *Known)
                            .str();
    }
  if (!Found && World.info(Which).Born < Begin)
    Found = compute(World.info(Which));
  BeingSpelt.erase(Which);
  return Found;
}

Speller::Text Speller::compute(const SymbolInfo &Info) {
  auto Apply = [&](const char *Format, ArrayRef<Poly> Operands) -> Text {
    std::array<std::string, 3> Parts;
    for (auto [Part, Operand] : llvm::zip(Parts, Operands)) {
      Text Known = number(Operand);
      if (!Known)
        return {};
      Part = *Known;
    }
    return define(formatv(Format, Parts[0], Parts[1], Parts[2]));
  };
  ArrayRef<Poly> Operands = Info.Operands;
  switch (Info.Kind) {
  case SymbolInfo::Base:
    if (Text Start = address({Info.In, 0}))
      return "(" + *Start + ")";
    return {};
  case SymbolInfo::Floor:
    return Apply(Operands.size() == 2 ? "cobra_floor({0}, {1})"
                                      : "(cobra_count){0} / ({1} + !{1})",
                 Operands);
  case SymbolInfo::Truncated:
    return Apply("cobra_quotient({0}, {1})", Operands);
  case SymbolInfo::Select:
    return Apply("({0} ? {1} : {2})", Operands);
  case SymbolInfo::IsNonNegative:
    return Apply("!COBRA_IS_NEGATIVE({0})", Operands);
  case SymbolInfo::IsZero:
    return Apply("!{0}", Operands);
  case SymbolInfo::Both:
    return Apply("{0} && {1}", Operands);
  case SymbolInfo::Presumed:
    return Operands[2].is(Nothing) ? Text() : number(Operands[0]);
  case SymbolInfo::Operation:
    if (!Info.In && Operands.size() == 2 && Operands[0].is(BO_Shl))
      return Apply("(cobra_count)1 << ({1} & 63)", Operands);
    return {};
  default:
    return {};
  }
}

Speller::Text Speller::number(const Poly &Number) {
  if (!Number.isValid())
    return {};
  SmallVector<std::string> Sum;
  for (const Term &Each : Number.terms()) {
    SmallVector<std::string> Product;
    for (Symbol Factor :
         llvm::make_filter_range(Each.Factors, std::identity())) {
      Text Known = symbol(Factor);
      if (!Known)
        return {};
      Product.push_back(*Known);
    }
    if (Each.Coefficient != 1)
      Product.push_back(std::to_string(Each.Coefficient));
    Sum.push_back(llvm::join(Product, " * "));
  }
  if (Number.constant() != 0 || Sum.empty())
    Sum.push_back(std::to_string(Number.constant()));
  return Number.asSymbol() || (Number.isConstant() && Number.constant() >= 0)
             ? Sum.front()
             : "(" + llvm::join(Sum, " + ") + ")";
}

Speller::Text Speller::offsetFrom(Source &Base, const Poly &Offset) {
  Poly Distance = Offset - Base.Is.Offset;
  Text Further = number(Distance), Start = Further ? spell(Base) : Text();
  return !Start || Distance.is(0) ? Start : *Start + " + " + *Further;
}

Speller::Text Speller::address(const Value &Address) {
  for (Source &Each : Sources)
    if (Each.Is.In == Address.In && !Each.IsToken)
      if (Text Found = offsetFrom(Each, Address.Offset))
        return Found;
  return {};
}

std::optional<std::pair<std::string, Poly>> Speller::baseOf(const Region *In) {
  // Best is one from which the start of the region can be found.
  for (bool ToStart : {true, false})
    for (Source &Each : Sources)
      if (Each.Is.In == In && !Each.IsToken &&
          (!ToStart || number(Each.Is.Offset)))
        if (Text Found = spell(Each))
          return {{*Found, Each.Is.Offset}};
  return {};
}

Speller::Text Speller::endOf(const Region *In) {
  for (Source &Each : Sources) {
    if (Each.Is.In != In || Each.IsToken || !spell(Each))
      continue;
    if (Each.IsValid && In->hasKnownOrigin() && Each.Is.Offset.is(0) &&
        Each.ObjectSize > 0 && Each.ObjectSize < INT32_MAX && In->Decl &&
        !In->Type->isReferenceType() &&
        !(In->Type->isRecordType() &&
          In->Type->getAsRecordDecl()->hasFlexibleArrayMember()) &&
        Each.ObjectSize == objectSizeOf(In->Type, In->Decl->getASTContext()))
      return std::to_string(Each.ObjectSize);
    Text Count =
        Each.From && In->VectorStride && Each.Is == Value{In, 0} &&
                In->Kind == Region::Pointee &&
                *Each.From == Value{In->Parent, In->Offset}
            ? load(*Each.From + PointerSize, {Scalar::Unsigned, PointerSize})
            : Text();
    return Count ? formatv("{0} * {1}", *Count, In->VectorStride).str()
                 : Text();
  }
  return {};
}

Speller::Text Speller::anyPointerTo(const Region *In) {
  for (Source &Each : Sources)
    if (Each.Is.In == In)
      if (Text Found = spell(Each))
        return Found;
  return {};
}

Symbol Speller::latestUnnamed(const Poly &Number) {
  Symbol Latest = 0;
  Number.anySymbol([&](Symbol Each) {
    if (Each > Latest && !symbol(Each))
      Latest = Each;
    return false;
  });
  return Latest;
}

Speller::Text Speller::bound(const Poly &Number, bool Upper,
                             ArrayRef<Fact> Facts) {
  Path = Facts;
  Steps = 0;
  return search(Number, Upper);
}

Speller::Text Speller::distance(const Value &Address, bool Upper,
                                ArrayRef<Fact> Facts) {
  auto [Base, Offset] = *baseOf(Address.In);
  if (Text Found = bound(Address.Offset - Offset, Upper, Facts))
    return Found;
  // Another pointer into the region may have in it what has no name.
  for (Source &Each : Sources)
    if (Each.Is.In == Address.In && !Each.IsToken && !Each.From &&
        !Each.Is.Offset.doubt() && Each.Is.Offset != Offset)
      if (Text Found = bound(Address.Offset - Each.Is.Offset, Upper, Facts))
        return formatv("({0} - {1} + {2})", *Each.Spelt, Base, *Found).str();
  return {};
}

/// Like the prover, it takes out one symbol at a time, the latest first.
Speller::Text Speller::search(const Poly &Number, bool Upper) {
  Symbol Which = latestUnnamed(Number);
  if (!Which)
    return number(Number);
  Poly Slope = Number.coefficientOf(Which);
  if (++Steps > MostSteps || Slope.mentions(Which))
    return {};
  Prover Known(World, nullptr);
  for (const Fact &Each : Path)
    Known.learn(Each.NonNegative);
  for (int64_t Sign : {1, -1})
    if (Known.isNonNegative(Slope * Sign))
      return eliminate(Number, Which, (Sign > 0) == Upper, Upper);
  Text AtTop = eliminate(Number, Which, /*Largest=*/true, Upper);
  Text AtBottom =
      AtTop ? eliminate(Number, Which, /*Largest=*/false, Upper) : Text();
  return AtBottom ? extreme(*AtTop, *AtBottom, Upper) : Text();
}

/// The bound with that symbol at its largest or smallest, by the tightest of
/// the facts about it. A range that is too wide would run into the next array,
/// so the limits of a mere type are not used.
Speller::Text Speller::eliminate(const Poly &Number, Symbol Which, bool Largest,
                                 bool Upper) {
  bool IsForked = llvm::any_of(
      Task.Loops, [&](const LoopRun *Each) { return Each->Counter == Which; });
  SmallVector<Poly> Bounds(Counts);
  for (const Fact &Each : Path)
    if (!IsForked || !Each.FromLoop)
      Bounds.push_back(Each.NonNegative);
  if (const SymbolInfo &Info = World.info(Which);
      !Info.In && Info.Kind != SymbolInfo::Operation)
    llvm::append_range(Bounds, Info.Facts);
  Text Best;
  unsigned Used = 0;
  for (const Poly &Each : Bounds) {
    if (Used == MostBounds || !Each.mentions(Which) ||
        latestUnnamed(Each) != Which)
      continue;
    if (Text Found = eliminateBy(Number, Which, Each, Largest, Upper);
        Found && Found != Best) {
      Best = Best ? extreme(*Best, *Found, !Upper) : Found;
      ++Used;
    }
  }
  return Best;
}

Speller::Text Speller::eliminateBy(const Poly &Number, Symbol Which,
                                   const Poly &Bound, bool Largest,
                                   bool Upper) {
  auto [Slope, Rest] = Number.divide({{Which}, 1});
  auto [Weight, Limit] = Bound.divide({{Which}, 1});
  if (Weight.isConstant()) {
    if ((Weight.constant() < 0) != Largest)
      return {};
    int64_t Divisor = std::abs(Weight.constant());
    Poly Dividend = Largest ? Limit : Divisor - 1 - Limit;
    if (Divisor == 1 || !latestUnnamed(Dividend))
      return search(
          Rest + Slope * World.quotient(Dividend, Divisor, /*RoundDown=*/true),
          Upper);
    if (Text Fixed = number(Rest), Factor = number(Slope); Fixed && Factor) {
      Text End = search(Dividend, Largest);
      return End ? formatv("({0} + {1} * cobra_floor({2}, {3}))", *Fixed,
                           *Factor, *End, Divisor)
                       .str()
                 : Text();
    }
  }
  // A remainder, `a - q * b`, goes only as a whole.
  std::optional<Term> Unit = Weight.asTerm();
  auto [Times, Left] = Slope.divide(Unit.value_or(Term{{}, 1}));
  if (!Unit || !Left.is(0) || !Times.isConstant() ||
      (Times.constant() < 0) != Upper)
    return {};
  return search(Number - Bound * Times, Upper);
}

std::string Speller::extreme(const std::string &One, const std::string &Other,
                             bool Upper) {
  int64_t First = 0, Second = 0;
  if (One == Other ||
      (llvm::to_integer(One, First) && llvm::to_integer(Other, Second)))
    return (First > Second) == Upper ? One : Other;
  return define(
      formatv("cobra_{0}({1}, {2})", Upper ? "most" : "least", One, Other));
}

std::string Speller::define(const std::string &Source) {
  if (llvm::all_of(
          Source, [](char Each) { return llvm::isAlnum(Each) || Each == '_'; }))
    return Source;
  auto Known = llvm::find(Definitions, Source);
  World.spend(static_cast<int64_t>(Definitions.size() / 8));
  if (Known == Definitions.end())
    Known = Definitions.insert(Known, Source);
  return nameOfDefinition(Known - Definitions.begin());
}

std::string Speller::complete(const std::string &Expression) const {
  std::string Declarations;
  for (size_t Index = Definitions.size(); Index-- > 0;)
    if (std::string Name = nameOfDefinition(Index);
        StringRef(Expression).contains(Name) ||
        StringRef(Declarations).contains(Name))
      Declarations.insert(0, "cobra_count " + Name + " = " +
                                 Definitions[Index] + "; ");
  // A number like SIZE_MAX would overflow here, where the task only compares
  // it.
  std::string Whole = Expression, Used = Declarations + Expression;
  for (const Source &Each : Sources)
    if (Each.Spelt && !Each.Is.In && Each.Type.isInteger() &&
        Each.Type.Size >= 8 && StringRef(Used).contains(*Each.Spelt))
      Whole += formatv(" || COBRA_IS_HUGE({0}, {1:d})", *Each.Spelt,
                       Each.Type.Kind == Scalar::Signed);
  return Declarations.empty()
             ? Whole
             : "__extension__({ " + Declarations + Whole + "; })";
}

} // namespace cobra
