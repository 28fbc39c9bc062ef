// Compares, at a fork, the ranges that its task reads and writes.
#include "analysis/checks/OverlapCheck.h"

#include "analysis/checks/Preservation.h"
#include "analysis/checks/Speller.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace clang;
using namespace cobra::effects;
using llvm::formatv;

namespace cobra {
namespace {

using Text = Speller::Text;

/// The reads or the writes of one region.
struct Extent {
  const Region *In;
  bool IsWrite;
  /// Reads of what was there before the task, or writes that no restart undoes.
  bool IsExposed;
  /// The trace takes some value to be as it was before, whatever was written
  /// between under another name.
  bool IsRemembered = false;
  QualType Type = {}; ///< null for any
  std::vector<Access> Accesses = {};
};

QualType scalarTypeOf(const Access &Each) {
  const auto *At = dyn_cast_or_null<Expr>(Each.From.At);
  return At && !isa<CallExpr>(At) && At->getType()->isScalarType() &&
                 !At->getType()->isCharType()
             ? At->getType().getCanonicalType().getUnqualifiedType()
             : QualType();
}

bool hasText(const Extent &Of) {
  auto IsText = [](const Expr *E) {
    return E->getType()->isPointerType() &&
           E->getType()->getPointeeType()->isCharType();
  };
  return Of.In->ElementsSince == Never &&
         llvm::any_of(Of.Accesses, [&](const Access &Each) {
           const auto *At = dyn_cast_or_null<Expr>(Each.From.At);
           const auto *Call = dyn_cast_or_null<CallExpr>(At);
           return Call ? llvm::any_of(Call->arguments(), IsText)
                       : At && At->getType()->isCharType();
         });
}

/// Two containers never share their elements.
bool areOfDifferentContainers(const Region &One, const Region &Other) {
  auto IsElements = [](const Region &In) {
    return In.Kind == Region::Pointee && In.ElementsSince != Never;
  };
  if (!IsElements(One) || !IsElements(Other) || One.Epoch != Other.Epoch)
    return false;
  if (One.Parent == Other.Parent)
    return (One.Offset - Other.Offset).isConstant() &&
           One.Offset != Other.Offset;
  return areApart(*One.Parent, *Other.Parent) ||
         areOfDifferentContainers(*One.Parent, *Other.Parent);
}

/// Where the two may be one region, the prover has compared the offsets.
bool isAssumedApart(const Universe &World, const Extent &Read,
                    const Extent &Write) {
  // A pointer that is found inside a loop may be another in the next round.
  bool Varies = llvm::any_of(Read.Accesses, [&](const Access &Each) {
    for (const LoopRun *Loop = Each.Loop; Loop; Loop = Loop->Outer)
      if (Loop->Begin <= Read.In->Born)
        return true;
    return false;
  });
  if ((Read.In == Write.In && !Varies) ||
      !(Read.IsRemembered || (Read.IsExposed && Write.IsExposed)))
    return false;
  if (Read.In == Write.In && Read.In->Kind == Region::Pointee)
    return Read.In->ElementsSince == Never;
  for (const Alternative &Source : World.expand({Read.In, 0}))
    for (const Alternative &Target : World.expand({Write.In, 0}))
      if (const Region &One = *Source.Target.In, &Other = *Target.Target.In;
          &One != &Other && !areApart(One, Other) &&
          !areOfDifferentContainers(One, Other))
        return true;
  return false;
}

class ExtentFinder {
public:
  ExtentFinder(Universe &World, const TaskEffects &Task)
      : World(World), Task(Task) {}

  std::vector<Extent> find() {
    // The forker may have known what is at any address that is older than this.
    Time Begin = Task.Loops.empty() ? Task.Begin : Task.Loops.front()->Begin;
    bool HasWritten = false;
    // Only a constructor writes a container's header without reading it.
    bool Constructs = llvm::any_of(Task.Body.Accesses, [](const Access &Each) {
      return Each.IsWrite && isa_and_nonnull<CXXConstructExpr>(Each.From.At);
    });
    for (const Access &Each : Task.Body.Accesses) {
      bool IsRemembered =
          !Seen.emplace(Each.Address.In, Each.Address.Offset).second ||
          Each.Covered ||
          (Each.Loop && World.born(Each.Address) < Each.Loop->Begin) ||
          (HasWritten && World.born(Each.Address) < Begin);
      HasWritten |= Each.IsWrite;
      if (Each.IsWrite)
        add(Each, coverageOf(World, Task, Each).Level < Protection::Assumed,
            false);
      else if (Each.As != Reading::Header || Constructs)
        add(Each, !Each.Covered, IsRemembered && Each.As == Reading::Number);
    }
    return std::move(Found);
  }

private:
  void add(const Access &Each, bool IsExposed, bool IsRemembered) {
    if (!Each.IsWrite && !IsExposed && !IsRemembered)
      return;
    auto [Place, IsNew] = Indices.try_emplace(
        {Each.Address.In, Each.IsWrite * 2 + IsExposed}, Found.size());
    if (IsNew)
      Found.push_back({Each.Address.In, Each.IsWrite, IsExposed, false,
                       scalarTypeOf(Each)});
    Extent &Into = Found[Place->second];
    Into.IsRemembered |= IsRemembered;
    if (Into.Type != scalarTypeOf(Each))
      Into.Type = {};
    // Neighbours on one path, as in a stencil, become one access.
    for (Access &Old : llvm::reverse(Into.Accesses)) {
      Poly Distance = Each.Address.Offset - Old.Address.Offset;
      if (!World.spend(1) || Old.Facts != Each.Facts ||
          !Distance.isConstant() || !Old.Size.isConstant() ||
          !Each.Size.isConstant())
        continue;
      int64_t Low = std::min<int64_t>(Distance.constant(), 0);
      Old.Size = std::max(Old.Size.constant(),
                          Distance.constant() + Each.Size.constant()) -
                 Low;
      Old.Address = Old.Address + Low;
      return;
    }
    Into.Accesses.push_back(Each);
  }

  Universe &World;
  const TaskEffects &Task;
  std::vector<Extent> Found;
  llvm::DenseMap<std::pair<const Region *, int>, size_t> Indices;
  std::set<std::pair<const Region *, Poly>> Seen;
};

class CheckBuilder {
public:
  CheckBuilder(const ASTContext &Context, Universe &World,
               const TaskEffects &Task, Effort Allowed)
      : Context(Context), World(World), Task(Task), Allowed(Allowed),
        Spell(World, Task, Allowed) {}

  OverlapTest compare(const Extent &Read, const Extent &Write) {
    if (Allowed == Effort::Quick &&
        (!haveRelatedTypes(Read, Write) || Read.In == Write.In->Parent))
      return OverlapTest::Unnamed;
    // Of two containers, comparing the pointers tells all.
    bool AreElements =
        Read.In->ElementsSince != Never && Write.In->ElementsSince != Never;
    bool Samples = Allowed != Effort::Quick && !AreElements;
    // With another instantiation's sizes, whole ranges would run into each
    // other.
    bool InStep = Allowed == Effort::Wary && moveInStep(Read, Write);
    const Ranges &One = rangesOf(Read, Samples, InStep),
                 &Other = rangesOf(Write, Samples, InStep);
    for (const auto &[In, Range] : One.Known)
      for (const auto &[OtherIn, OtherRange] : Other.Known)
        if (In != OtherIn && !areApart(*In, *OtherIn))
          addTest(formatv("cobra_overlap({0}, {1})", Range, OtherRange),
                  Spell.baseOf(In)->first);
    if (One.AreAll && Other.AreAll)
      return OverlapTest::Ranges;
    // Text that goes on from one pointer to the other is one string.
    if (Samples && hasText(Read) && hasText(Write))
      if (auto From = Spell.baseOf(Read.In), To = Spell.baseOf(Write.In);
          From && To)
        Tests.insert(
            formatv("cobra_in_one_string({0}, {1})", From->first, To->first));
    bool Compared =
        haveRelatedTypes(Read, Write) && comparePointers(Read.In, Write.In);
    return Compared || (!One.Known.empty() && !Other.Known.empty())
               ? OverlapTest::Pointers
               : OverlapTest::Unnamed;
  }

  /// Tests that some section has an access in it. Returns whether it could.
  bool measure(const Access &Each) {
    SmallVector<std::string> Misses;
    bool IsWhole = true;
    for (const SmallVector<Poly> &Margins :
         coverageOf(World, Task, Each).Margins) {
      SmallVector<std::string> Short;
      for (const Poly &Margin : Margins)
        if (Text Least =
                Spell.bound(Margin, /*Upper=*/false, pathTo(Each, nullptr)))
          Short.push_back("COBRA_IS_NEGATIVE(" + *Least + ")");
      if (Short.empty())
        return false;
      IsWhole &= Short.size() == Margins.size();
      Misses.push_back("(" + llvm::join(Short, " || ") + ")");
    }
    if (!Misses.empty())
      Tests.insert("(" + llvm::join(Misses, " && ") + ")");
    return IsWhole && !Misses.empty();
  }

  std::string finish() const {
    return Spell.complete(llvm::join(Tests, " || "));
  }

private:
  struct Ranges {
    /// For each region, its arguments of cobra_overlap.
    SmallVector<std::pair<const Region *, std::string>, 1> Known;
    bool AreAll = true;
  };
  using Ends =
      llvm::MapVector<const Region *, std::pair<std::string, std::string>>;

  /// What is a pointer to one instantiation may be two equal numbers to
  /// another.
  void addTest(const std::string &Test, const std::string &Pointer) {
    Tests.insert(Allowed == Effort::Wary
                     ? "(" + Test + " && cobra_is_readable(" + Pointer + "))"
                     : Test);
  }

  bool haveRelatedTypes(const Extent &Read, const Extent &Write) const {
    return Read.Type.isNull() || Write.Type.isNull() ||
           Read.Type == Write.Type ||
           (Read.Type->isIntegerType() && Write.Type->isIntegerType() &&
            Context.getTypeSize(Read.Type) == Context.getTypeSize(Write.Type));
  }

  /// Whether each iteration finds the two as far apart as the first does.
  bool moveInStep(const Extent &Read, const Extent &Write) const {
    return llvm::all_of(Task.Loops, [&](const LoopRun *Loop) {
      Poly Slope =
          Read.Accesses.front().Address.Offset.coefficientOf(Loop->Counter);
      return llvm::all_of(
          llvm::concat<const Access>(Read.Accesses, Write.Accesses),
          [&](const Access &Each) {
            return Each.Address.Offset.coefficientOf(Loop->Counter) == Slope;
          });
    });
  }

  std::vector<Fact> pathTo(const Access &Each, Substitution *At) const {
    std::vector<Fact> Path;
    for (const Fact *Known = Each.Facts; Known && Path.size() < MostFacts;
         Known = Known->Next)
      Path.push_back({At ? (*At)(Known->NonNegative) : Known->NonNegative,
                      nullptr, 0, Known->FromLoop});
    return Path;
  }

  bool addEnds(Ends &Into, const Value &Address, const Poly &Size,
               ArrayRef<Fact> Path) {
    if (Address.In->Kind == Region::Choice && !Spell.baseOf(Address.In)) {
      bool All = true;
      for (const Alternative &Each : World.expand(Address))
        All &= addEnds(Into, Each.Target, Size, Path);
      return All;
    }
    // Offsets are counted from a pointer that has a name, whatever its own is.
    if (!Spell.baseOf(Address.In))
      return false;
    Text Low = Spell.distance(Address, /*Upper=*/false, Path);
    Text High =
        Low ? Spell.distance(Address + Size, /*Upper=*/true, Path) : Text();
    if (!High)
      std::tie(Low, High) = std::pair("0", Spell.endOf(Address.In));
    if (!High)
      return false;
    auto [Old, IsNew] = Into.try_emplace(Address.In, *Low, *High);
    auto Widen = [&](std::string &End, const std::string &New, bool Upper) {
      End = Spell.extreme(End, New, Upper);
    };
    Widen(Old->second.first, *Low, /*Upper=*/false);
    Widen(Old->second.second, *High, /*Upper=*/true);
    return true;
  }

  /// What cannot be named for all iterations is at least sampled in the first,
  /// or else where its pointer leads.
  const Ranges &rangesOf(const Extent &Of, bool Samples, bool OnlyFirst) {
    auto [Place, IsNew] = Cache.try_emplace({&Of, Samples, OnlyFirst});
    Ranges &Result = Place->second;
    if (!IsNew)
      return Result;
    Ends Found;
    for (const Access &Each : Of.Accesses) {
      if (!OnlyFirst &&
          addEnds(Found, Each.Address, Each.Size, pathTo(Each, nullptr)))
        continue;
      Result.AreAll = false;
      if (!Samples && !OnlyFirst)
        continue;
      if (addEnds(Found, FirstOuter(Each.Address), FirstOuter(Each.Size),
                  pathTo(Each, &FirstOuter)) ||
          addEnds(Found, FirstOfAll(Each.Address),
                  Each.Size.isConstant() ? Each.Size : 1, {}))
        continue;
      for (const Alternative &Place : World.expand(Each.Address))
        if (auto Base = Spell.baseOf(Place.Target.In))
          addEnds(Found, {Place.Target.In, Base->second}, 1, {});
    }
    for (const auto &[In, Both] : Found)
      Result.Known.emplace_back(
          In, formatv("{0}, {1}, {2}", Spell.baseOf(In)->first,
                      Spell.define(Both.first), Spell.define(Both.second)));
    return Result;
  }

  /// At least the pointers must differ, or those by which they were reached.
  bool comparePointers(const Region *One, const Region *Other) {
    auto Add = [&](const Text &First, const Text &Second) {
      if (First && Second)
        addTest(formatv("cobra_same({0}, {1})", *First, *Second), *First);
      return First && Second;
    };
    for (; One != Other; One = One->Parent, Other = Other->Parent) {
      if (Add(Spell.anyPointerTo(One), Spell.anyPointerTo(Other)))
        return true;
      if (!One->Parent || !Other->Parent)
        return false;
      bool AreFixed = One->Offset.isConstant() && Other->Offset.isConstant();
      if (AreFixed && One->Offset != Other->Offset)
        return One->Parent != Other->Parent &&
               Add(Spell.address({One->Parent, One->Offset}),
                   Spell.address({Other->Parent, Other->Offset}));
    }
    return false;
  }

  static constexpr size_t MostFacts = 40;

  const ASTContext &Context;
  Universe &World;
  const TaskEffects &Task;
  Effort Allowed;
  Speller Spell;
  Substitution FirstOuter = Spell.firstIteration(/*WithInner=*/false);
  Substitution FirstOfAll = Spell.firstIteration(/*WithInner=*/true);
  std::map<std::tuple<const Extent *, bool, bool>, Ranges> Cache;
  std::set<std::string> Tests;
};

} // namespace

void buildOverlapCheck(const FunctionFacts &Facts, const TaskShape &Fork,
                       ArrayRef<const Access *> Relied, Judgement &Into) {
  Universe &World = Facts.world();
  const TaskEffects &Task = Facts.Effects.OfTask[Fork];
  std::vector<Extent> Extents = ExtentFinder(World, Task).find();
  std::vector<std::pair<const Extent *, const Extent *>> Pairs;
  for (const Extent &Write : Extents)
    for (const Extent &Read : Extents)
      if (World.spend(1) && !Read.IsWrite && Write.IsWrite &&
          isAssumedApart(World, Read, Write))
        Pairs.emplace_back(&Read, &Write);
  OverlapCheck &Check = Into.Overlap;
  for (const NamedValue &Each : Task.Names)
    if (Each.Variable)
      Check.Visible.push_back(Each.Variable);
  if (Pairs.empty() && Relied.empty())
    return;

  auto Build = [&](Effort Allowed) {
    CheckBuilder Builder(Facts.Function.Context, World, Task, Allowed);
    for (auto [Read, Write] : Pairs)
      if (OverlapTest Test = Builder.compare(*Read, *Write);
          Allowed == Effort::Full)
        Into.Apart.push_back({Read->In, Write->In, Test});
    for (const Access *Each : Relied)
      if (Builder.measure(*Each) && Allowed == Effort::Full)
        Into.Measured.insert(Each);
    return Builder.finish();
  };
  Check.Condition = Build(Effort::Full);
  Check.IsWhole = Into.Measured.size() == Relied.size() &&
                  llvm::all_of(Into.Apart, [](const AssumedApart &Each) {
                    return Each.Test == OverlapTest::Ranges;
                  });
  if (!Fork.isLoop())
    Check.Quick = Build(Effort::Quick);
  if (Fork.Function->isTemplateInstantiation())
    Check.Wary = Build(Effort::Wary);
  for (auto [Index, Each] : llvm::enumerate(Task.Names)) {
    std::string Mark = formatv("${0}$", Index);
    bool IsUsed =
        StringRef(Check.Condition + Check.Quick + Check.Wary).contains(Mark);
    Check.Variables.push_back(IsUsed ? Each.Variable : nullptr);
  }
}

} // namespace cobra
