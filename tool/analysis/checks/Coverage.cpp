// Whether what a task preserves covers an access.
#include "analysis/checks/Preservation.h"

using namespace clang;
using namespace cobra::effects;

namespace cobra {
namespace {

/// Whether an address was reached by subscripts of this array, and not of
/// another member or plane: all that varies in it moves by less than the
/// array's size.
bool isWithinArray(const Value &Address, const Value &Array, const Poly &Size) {
  const Region &In = *Array.In;
  if (In.Decl && In.hasKnownOrigin() && In.Type->isConstantArrayType() &&
      Size.is(
          In.Decl->getASTContext().getTypeSizeInChars(In.Type).getQuantity()))
    return true; // it is the whole variable
  Poly Distance = Address.Offset - Array.Offset;
  std::optional<Term> Whole = Size.asTerm();
  if (!Whole || !Distance.isValid() || Distance.constant() < 0 ||
      !Distance.divide(*Whole).first.is(0))
    return false;
  return !Size.isConstant() ||
         (Distance.constant() < Size.constant() &&
          llvm::all_of(Distance.terms(), [&](const Term &Each) {
            return std::abs(Each.Coefficient) < Size.constant();
          }));
}

class SectionTest {
public:
  SectionTest(Universe &World, const TaskEffects &Task, const Access &Each)
      : World(World), Task(Task), Each(Each), Path(World, Each.Facts) {}

  Protection run(const PreservedRange &Item, SmallVectorImpl<Poly> &Margins) {
    if (Item.Bytes.covers(World, Each.Address, Each.Size, Path))
      return Protection::Shown;
    Written Row = Item.Bytes;
    if (!Item.IsSection || !mayBeIn(Row))
      return Protection::None;
    if (Item.Array && Item.Array->first.In == Each.Address.In &&
        !isWithinArray(Each.Address, Item.Array->first, Item.Array->second))
      return Protection::None;
    for (Symbol Counter : llvm::make_first_range(Item.Bytes.Counters))
      if (std::optional<Written> Closer =
              Row.closestTo(World, Each.Address, Counter))
        Row = *Closer;
    if (!Row.Counters.empty() || Row.Start.In != Each.Address.In)
      return Protection::Assumed;
    Poly Below = Each.Address.Offset - Row.Start.Offset;
    Row.IfNonNegative.append({Below, Row.Size - Below - Each.Size});
    for (const Poly &Margin : Row.IfNonNegative)
      if (!Path.isNonNegative(Margin))
        Margins.push_back(Margin);
    return llvm::any_of(
               Margins,
               [&](const Poly &Margin) { return becomesNegative(Margin); }) ||
                   beginsBeyond(Row.Size - Below - 1)
               ? Protection::TooSmall
               : Protection::Assumed;
  }

private:
  /// Another pointer of the same table leads to another array, unless the
  /// sections have several.
  bool mayBeIn(const Written &Range) {
    if (Each.Address.In == Range.Start.In)
      return Each.Address.In != World.Anywhere;
    return !Range.Counters.empty() &&
           llvm::all_of(
               World.expand(Each.Address), [&](const Alternative &Place) {
                 return llvm::any_of(
                     World.expand(Range.Start), [&](const Alternative &Start) {
                       return Place.Target.In != World.Anywhere &&
                              Path.mayAlias(Place.Target.In, Start.Target.In);
                     });
               });
  }

  /// In some iteration of the task's loops, unless a test of their counters
  /// leaves that one out.
  bool becomesNegative(const Poly &Margin) {
    if (Path.isNonNegative(-Margin - 1))
      return true;
    for (const Fact *Known = Each.Facts; Known && Known != Task.AtFork;
         Known = Known->Next)
      for (const LoopRun *Loop = Each.Loop; Loop; Loop = Loop->Outer)
        if (!Known->FromLoop && Known->NonNegative.mentions(Loop->Counter))
          return false;
    Access Measure = Each;
    Measure.Address.Offset = Margin;
    Measure.Size = 0;
    auto Hull = hullOf(World, Measure, /*Certain=*/true);
    return Hull && Path.isNonNegative(-Hull->first - 1);
  }

  /// Whether it is past the end before the subscripts that come from data are
  /// added, which are hardly ever negative.
  bool beginsBeyond(const Poly &Room) {
    Poly Fixed = Room.constant();
    for (const Term &Part : Room.terms()) {
      const SymbolInfo &Info = World.info(Part.Factors[0]);
      bool IsData =
          Info.Born >= Task.Begin || (Info.In && !Task.Loops.empty() &&
                                      Info.Born >= Task.Loops.front()->Begin);
      if (IsData && Part.Coefficient > 0)
        return false;
      if (!IsData)
        Fixed = Fixed + Poly(Part);
    }
    return Room.isValid() && Path.isNonNegative(-Fixed - 1);
  }

  Universe &World;
  const TaskEffects &Task;
  const Access &Each;
  Prover Path;
};

} // namespace

Coverage coverageOf(Universe &World, const TaskEffects &Task,
                    const Access &Each) {
  Coverage Result;
  for (const PreservedRange &Item : Task.Preserved) {
    SmallVector<Poly> Margins;
    Protection Level = SectionTest(World, Task, Each).run(Item, Margins);
    if (Level == Protection::Shown)
      return {Level};
    Result.Level = std::max(Result.Level, Level);
    if (Level == Protection::Assumed)
      Result.Margins.push_back(std::move(Margins));
  }
  return Result;
}

} // namespace cobra
