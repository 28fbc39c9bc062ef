// What is known at one point of one path: the contents of memory, the facts,
// and the bytes that have certainly been written.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_STATE_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_STATE_H

#include "analysis/effects/domain/Prover.h"

#include "llvm/ADT/MapVector.h"

#include <memory>

namespace cobra::effects {

/// A store. A weak one may or may not have happened, anywhere in its extent.
struct Cell {
  Poly Offset;
  Poly Size;
  Value Content;
  bool Weak;

  bool operator==(const Cell &) const = default;
};

/// Bytes that have been written, for all values of each counter from 0 up to
/// its count, provided that none of IfNonNegative is negative.
struct Written {
  Value Start;
  Poly Size;
  llvm::SmallVector<std::pair<Symbol, Poly>, 1> Counters = {};
  llvm::SmallVector<Poly, 1> IfNonNegative = {};

  bool operator==(const Written &) const = default;
};

struct PendingAccess;

class State {
public:
  explicit State(Universe &World) : World(&World) {}

  bool Dead = false; ///< no path comes here
  const Fact *Facts = nullptr;
  /// Part of the name of each number that memory holds at first. It changes
  /// when code that is not followed may have written, which makes them new
  /// numbers.
  Poly Epoch = 0;
  /// For each region, oldest first.
  llvm::MapVector<const Region *, llvm::SmallVector<Cell, 1>> Cells;
  std::vector<Written> Writes;
  /// What the tasks that may be running touch.
  std::vector<std::shared_ptr<const PendingAccess>> Pending;

  void dump() const;

  Prover prover() const { return {*World, Facts}; }
  void assume(const Poly &Test, bool FromLoop = false);

  Value load(const Value &Address, Scalar Type) const;
  void store(const Value &Address, Scalar Type, const Value &Content);
  /// Some of these bytes may have changed, to values that are not known.
  /// Pointers among them may lead to `Targets`.
  void storeUnknown(const Value &Address, const Poly &Size,
                    llvm::ArrayRef<Value> Targets = {});
  /// Where the pointers stored in a region may lead.
  llvm::SmallVector<Value> pointersIn(const Value &Address) const;
  /// The same, in any number of steps.
  llvm::SmallVector<Value> reachableFrom(const Value &Address) const;
  /// Forgets the numbers that code which is not followed could change.
  void forgetEscaped();
  void forget(llvm::ArrayRef<const Region *> Locals);

  void noteWritten(Written New);
  bool isWritten(const Value &Address, const Poly &Size, Prover &Path) const;

  /// Adds the paths of `Other`. If given, `Test` is 1 exactly on this one's.
  void join(const State &Other, const std::optional<Poly> &Test = {});
  /// The value that is `Own` on this state's paths and `Theirs` on the others.
  Value merge(const Value &Own, const State &Other, const Value &Theirs,
              const std::optional<Poly> &Test) const;

private:
  Value loadFrom(const Value &Address, Scalar Type) const;
  void joinCells(const State &Other, const std::optional<Poly> &Test);
  void joinWrites(const State &Other, const std::optional<Poly> &Test);

  Universe *World;
};

Scalar scalarOf(const Cell &Stored);

} // namespace cobra::effects

#endif
