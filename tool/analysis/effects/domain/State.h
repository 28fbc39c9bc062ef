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
  Scalar::Kinds Kind;
  /// Nonzero if it is weak: stands for what it did, whatever that was.
  Symbol Version = 0;

  bool isWeak() const { return Version != 0; }
  Scalar type() const { return {Kind, Size.constant()}; }
  bool operator==(const Cell &Other) const {
    return Version == Other.Version && Offset == Other.Offset &&
           Size == Other.Size && Kind == Other.Kind &&
           Content.isIdenticalTo(Other.Content);
  }
};

/// The places from which a task loads integers and pointers. By them the
/// overlap check finds its way from a variable to what the task touches.
struct LoadLog {
  Time Before; ///< only memory that is older counts
  std::vector<std::pair<Value, Scalar>> Loads = {};
};

/// Bytes that have been written, for all values of each counter from 0 up to
/// its count, provided that none of IfNonNegative is negative.
struct Written {
  Value Start;
  Poly Size;
  llvm::SmallVector<std::pair<Symbol, Poly>, 1> Counters = {};
  llvm::SmallVector<Poly, 1> IfNonNegative = {};

  bool operator==(const Written &) const = default;

  /// The range for the value of one counter that brings it closest to `Wanted`.
  /// The bounds of that value join IfNonNegative.
  std::optional<Written> closestTo(Universe &World, const Value &Wanted,
                                   Symbol Counter) const;
  bool covers(Universe &World, const Value &Address, const Poly &Bytes,
              Prover &Path) const;
};

struct PendingAccess;

class State {
public:
  explicit State(Universe &World) : World(&World) {}

  bool Dead = false; ///< no path comes here
  const Fact *Facts = nullptr;
  /// The share of all paths that come here: a branch halves it, and where paths
  /// meet their shares add up. So it is as it was only if no path was lost.
  double Reach = 1;
  /// Part of the name of each value that memory holds at first. It changes when
  /// something unseen may have written there, which makes them new values.
  Poly Epoch = 0;
  LoadLog *Log = nullptr;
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
  /// From now on, code that is not followed may get at what a pointer leads to.
  void escape(const Value &Pointer) const;
  /// Forgets what such code could change. A pointer may still be what it was.
  void forgetEscaped();
  /// The same, for what may be `Changed` under another name.
  void forgetAliasesOf(const Value &Changed);
  void forget(llvm::ArrayRef<const Region *> Locals);

  // Written.cpp
  void noteWritten(Written New);
  bool isWritten(const Value &Address, const Poly &Size, Prover &Path) const;

  /// Adds the paths of `Other`. If given, `Test` is 1 exactly on this one's.
  void join(const State &Other, const std::optional<Poly> &Test = {});
  /// The value that is `Own` on this state's paths and `Theirs` on the others.
  Value merge(const Value &Own, const State &Other, const Value &Theirs,
              const std::optional<Poly> &Test) const;

private:
  Value loadFrom(const Value &Address, Scalar Type) const;
  llvm::SmallVector<const Cell *, 4>
  findCells(const Value &Address, Scalar Type, bool &Definite) const;
  Value pointerAmong(llvm::ArrayRef<const Cell *> Found, const Value &Address,
                     const Poly &Which, bool Definite) const;
  Value asPointer(const Value &Of) const;
  void add(const Region *In, Cell New);
  void forgetIf(llvm::function_ref<bool(const Region *)> Test);
  void joinCells(const State &Other, const std::optional<Poly> &Test);
  void joinWrites(const State &Other, const std::optional<Poly> &Test);

  Universe *World;
};

} // namespace cobra::effects

#endif
