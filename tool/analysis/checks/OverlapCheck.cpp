// Turns the ranges that a task reads and writes back into source, in terms of
// the variables that are visible at its fork.
#include "analysis/checks/OverlapCheck.h"

#include "support/StandardTypes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace clang;
using namespace cobra::effects;
using llvm::formatv;

namespace cobra {
namespace {

/// C source; none if the fork has no way to say it.
using Text = std::optional<std::string>;

constexpr unsigned DeepestLoad = 4;

/// What a group of accesses to one region covers.
struct Extent {
  const Region *In;
  bool IsWrite;
  std::optional<std::pair<Poly, Poly>> Bytes;
  QualType Type; ///< null for any
  bool Certain;  ///< happens in every iteration
};

std::string pointerAt(const std::string &Address) {
  return formatv("cobra_peek({0}, {1})", Address, PointerSize);
}

bool hasKnownOrigin(const Region *In) {
  return In->isLocalOrAllocation() || In->Kind == Region::Global ||
         (In->Kind == Region::Choice &&
          llvm::all_of(In->Choices, [](const Alternative &Each) {
            return hasKnownOrigin(Each.Target.In);
          }));
}

class CheckBuilder {
public:
  CheckBuilder(const ASTContext &Context, Universe &World,
               const TaskEffects &Task)
      : Context(Context), World(World), Task(Task), Loops(Task.Loops),
        Begin(Loops.empty() ? Never : Loops.front()->Begin) {}

  void learn(const NamedValue &Each) {
    if (!Each.Variable)
      return know(Each.Address, "(cobra_count)this", /*Valid=*/true);
    std::string Name = formatv("${0}$", Result.Variables.size());
    Result.Variables.push_back(Each.Variable);
    if (!Each.Address.In)
      return;
    QualType Type = Each.Variable->getType().getNonReferenceType();
    std::string Address = "(cobra_count)COBRA_ADDRESS(" + Name + ")";
    // Taking the address of a local scalar would keep it out of a register.
    if (Type->isRecordType() || Type->isArrayType() ||
        Each.Address.In->Kind != Region::Local)
      know(Each.Address, Address, /*Valid=*/true);
    // At the fork, a loop's counter has the value of its first iteration.
    Substitution First(World);
    for (const LoopRun *Loop : Loops)
      First.replace(Loop->Counter, 0);
    if (Each.Content)
      know(First(*Each.Content),
           Type->isRecordType() ? pointerAt(Address)
                                : "COBRA_BITS(" + Name + ")",
           /*Valid=*/false);
    else if (kindOf(Type) == StandardKind::Iterator)
      Each.Address.In->markUnknownLayout(Task.End);
  }

  void add(const Access &Each) {
    const auto *At = dyn_cast<Expr>(Each.From.At);
    QualType Type = At && !isa<CallExpr>(At) && At->getType()->isScalarType() &&
                            !At->getType()->isCharType()
                        ? At->getType().getCanonicalType().getUnqualifiedType()
                        : QualType();
    Extent New{Each.Address.In, Each.IsWrite, hullOf(World, Each), Type,
               !Each.Loop && !Task.isConditional(Each)};
    for (Extent &Old : Extents) {
      if (Old.In != New.In || Old.IsWrite != New.IsWrite ||
          Old.Type != New.Type ||
          Old.Bytes.has_value() != New.Bytes.has_value())
        continue;
      if (Old.Bytes) {
        Poly Down = New.Bytes->first - Old.Bytes->first,
             Up = New.Bytes->second - Old.Bytes->second;
        if (!Down.isConstant() || !Up.isConstant())
          continue;
        Old.Bytes = {Old.Bytes->first + std::min<int64_t>(Down.constant(), 0),
                     Old.Bytes->second + std::max<int64_t>(Up.constant(), 0)};
      }
      Old.Certain |= New.Certain;
      return;
    }
    Extents.push_back(std::move(New));
  }

  std::pair<OverlapCheck, std::vector<AssumedApart>> finish() {
    std::vector<AssumedApart> Apart;
    for (const Extent &Read : Extents)
      for (const Extent &Write : Extents)
        if (!Read.IsWrite && Write.IsWrite && isAssumedApart(Read, Write))
          Apart.push_back({Read.In, Write.In,
                           haveRelatedTypes(Read, Write) ? addTest(Read, Write)
                                                         : OverlapTest::Types});
    Result.Condition = llvm::join(Tests, " || ");
    return {std::move(Result), std::move(Apart)};
  }

private:
  struct Named {
    Value Is;
    std::string Source;
    bool Valid; ///< an address that can certainly be read
  };

  void know(const Value &Is, std::string Source, bool Valid) {
    if (World.born(Is) < Begin)
      Names.push_back({Is, std::move(Source), Valid});
  }

  bool holdsPointerTo(const Region *Holder) const {
    return llvm::any_of(
        Extents, [&](const Extent &Each) { return Each.In->Parent == Holder; });
  }

  bool isAssumedApart(const Extent &Read, const Extent &Write) const {
    if (Read.In == Write.In ||
        (hasKnownOrigin(Read.In) && hasKnownOrigin(Write.In)) ||
        Read.In == Write.In->Parent)
      return false;
    // An untyped read of a region that points to another extent is of a
    // container's header, which is not among anyone's elements.
    return !Read.Type.isNull() || !holdsPointerTo(Read.In) ||
           holdsPointerTo(Write.In);
  }

  bool haveRelatedTypes(const Extent &Read, const Extent &Write) const {
    return Read.Type.isNull() || Write.Type.isNull() ||
           Read.Type == Write.Type ||
           (Read.Type->isIntegerType() && Write.Type->isIntegerType() &&
            Context.getTypeSize(Read.Type) == Context.getTypeSize(Write.Type));
  }

  Text symbol(Symbol Which, unsigned Depth) {
    for (const Named &Each : Names) {
      auto [Factor, Rest] = Each.Is.Offset.divide({{Which}, 1});
      if (Each.Is.In || !(Factor.is(1) || Factor.is(-1)))
        continue;
      if (Rest.is(0) && Factor.is(1))
        return Each.Source;
      if (Text Known = number(Rest, Depth + 1))
        return formatv("({0}({1} - {2}))", Factor.is(1) ? "" : "-", Each.Source,
                       *Known)
            .str();
    }
    const SymbolInfo &Info = World.info(Which);
    if (Info.Kind == SymbolInfo::Content) {
      auto [Kind, Size] = Info.contentType();
      if (Text Address = readable({Info.In, Info.Operands[0]}, Depth + 1);
          Address && Size >= 4 && Size <= 8 && !isContainerCount(Info))
        return formatv("cobra_peek({0}, {1}{2})", *Address,
                       Kind == Scalar::Signed ? "COBRA_SIGNED + " : "", Size)
            .str();
    }
    if ((Info.Kind == SymbolInfo::Floor ||
         Info.Kind == SymbolInfo::Truncated) &&
        Info.Operands[1].isConstant())
      if (Text Dividend = number(Info.Operands[0], Depth + 1))
        return formatv("(cobra_count)((__INT64_TYPE__){0} / {1})", *Dividend,
                       Info.Operands[1].constant())
            .str();
    return {};
  }

  /// The model keeps a count after the pointer, where there is really none.
  bool isContainerCount(const SymbolInfo &Info) const {
    return World.pointee(Info.In, Info.Operands[0] - PointerSize)
               ->ElementsSince <= Task.End;
  }

  Text number(const Poly &Number, unsigned Depth = 0) {
    if (!Number.isValid() || (Depth > DeepestLoad && !Number.isConstant()))
      return {};
    SmallVector<std::string> Sum;
    for (const Term &Each : Number.terms()) {
      SmallVector<std::string> Product;
      for (Symbol Factor : Each.Factors) {
        if (!Factor)
          break;
        Text Source = symbol(Factor, Depth);
        if (!Source)
          return {};
        Product.push_back(*Source);
      }
      if (Each.Coefficient != 1)
        Product.push_back(std::to_string(Each.Coefficient));
      Sum.push_back(llvm::join(Product, " * "));
    }
    if (Number.constant() != 0 || Sum.empty())
      Sum.push_back(std::to_string(Number.constant()));
    return Number.isConstant() ? Sum.front()
                               : "(" + llvm::join(Sum, " + ") + ")";
  }

  Text offsetFrom(const std::string &Base, const Poly &Distance,
                  unsigned Depth) {
    Text Offset = number(Distance, Depth);
    return !Offset ? Text() : Distance.is(0) ? Base : Base + " + " + *Offset;
  }

  /// An address that it is safe to load from at the fork.
  Text readable(const Value &Address, unsigned Depth) {
    for (const Named &Each : Names)
      if (Each.Is.In == Address.In &&
          (Address.Offset - Each.Is.Offset).isConstant() &&
          (Each.Valid || llvm::any_of(Extents, [&](const Extent &Known) {
             return Known.In == Address.In && Known.Certain;
           })))
        return offsetFrom(Each.Source, Address.Offset - Each.Is.Offset, Depth);
    return {};
  }

  Text address(const Value &Address) {
    for (const Named &Each : Names)
      if (Each.Is.In == Address.In)
        if (Text Source =
                offsetFrom(Each.Source, Address.Offset - Each.Is.Offset, 0))
          return Source;
    const Region *In = Address.In;
    if (In->Kind != Region::Pointee || In->UnknownLayoutSince <= Task.End ||
        In->Parent->UnknownLayoutSince <= Task.End)
      return {};
    Text Holder = readable({In->Parent, In->Offset}, 0);
    return Holder ? offsetFrom(pointerAt(*Holder), Address.Offset, 0) : Text();
  }

  /// One end of a range, over all iterations. The macro `Outwards` keeps the
  /// distance to the last iteration if that widens the range on this side.
  Text edge(const Region *In, Poly Offset, StringRef Outwards) {
    std::string Spread;
    for (auto [Level, Loop] : llvm::enumerate(Loops)) {
      auto [Slope, Start] = Offset.divide({{Loop->Counter}, 1});
      Offset = Start;
      if (Slope.is(0))
        continue;
      Text Step = number(Slope);
      if (!Step)
        return {};
      Spread += formatv(" + {0}({1} * ($n{2}$ - 1))", Outwards, *Step, Level);
    }
    Text Start = address({In, Offset});
    return Start ? *Start + Spread : Text();
  }

  Text range(const Extent &Each) {
    if (!Each.Bytes)
      return {};
    Text Low = edge(Each.In, Each.Bytes->first, "COBRA_BELOW");
    Text High = edge(Each.In, Each.Bytes->second, "COBRA_ABOVE");
    return Low && High ? *Low + ", " + *High : Text();
  }

  Text anyPointerTo(const Region *In) {
    for (const Named &Each : Names)
      if (Each.Is.In == In)
        return Each.Source;
    return address({In, 0});
  }

  /// Where the ranges are not known, at least the pointers must differ.
  OverlapTest addTest(const Extent &Read, const Extent &Write) {
    if (Text One = range(Read), Other = range(Write); One && Other) {
      Tests.insert("cobra_overlap(" + *One + ", " + *Other + ")");
      return OverlapTest::Ranges;
    }
    for (const Region *From = Read.In, *To = Write.In; From && To && From != To;
         From = From->Parent, To = To->Parent) {
      if (Text One = anyPointerTo(From), Other = anyPointerTo(To);
          One && Other) {
        Tests.insert(*One + " == " + *Other);
        return OverlapTest::Pointers;
      }
      if (From->Offset.isConstant() && To->Offset.isConstant() &&
          From->Offset != To->Offset)
        break;
    }
    return OverlapTest::Unnamed;
  }

  const ASTContext &Context;
  Universe &World;
  const TaskEffects &Task;
  ArrayRef<const LoopRun *> Loops;
  Time Begin; ///< of the forked loop: what is younger has no value at the fork
  std::vector<Named> Names;
  std::vector<Extent> Extents;
  std::set<std::string> Tests;
  OverlapCheck Result;
};

} // namespace

std::pair<OverlapCheck, std::vector<AssumedApart>>
buildOverlapCheck(const ASTContext &Context, Universe &World,
                  const TaskEffects &Task, ArrayRef<const Access *> Accesses) {
  CheckBuilder Builder(Context, World, Task);
  for (const NamedValue &Each : Task.Names)
    Builder.learn(Each);
  for (const Access *Each : Accesses)
    Builder.add(*Each);
  return Builder.finish();
}

} // namespace cobra
