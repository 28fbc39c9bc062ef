// Turns the numbers and addresses of a task's trace back into C, for code that
// runs at its fork. It starts from the variables that are visible there, and
// loads whatever the task would load to get further.
#ifndef COBRA_ANALYSIS_CHECKS_SPELLER_H
#define COBRA_ANALYSIS_CHECKS_SPELLER_H

#include "analysis/effects/Effects.h"

namespace cobra {

/// How far generated code may go for a value.
enum class Effort {
  Quick, ///< it loads only what the task certainly loads
  Full,  ///< it also tries, by cobra_try_peek, what the task may not load
  Wary   ///< the same, and may be run for another instantiation's types
};

class Speller {
public:
  /// An expression of type cobra_count; none if the fork has no way to say it.
  using Text = std::optional<std::string>;

  /// In the texts, `$0$`, `$1$`, ... stand for the task's Names.
  Speller(effects::Universe &World, const effects::TaskEffects &Task,
          Effort Allowed);

  Text number(const effects::Poly &Number);
  Text address(const effects::Value &Address);
  /// A pointer into a region, and its offset there.
  std::optional<std::pair<std::string, effects::Poly>>
  baseOf(const effects::Region *In);
  /// Where the whole of an array or a vector ends, counted from baseOf, which
  /// is its start.
  Text endOf(const effects::Region *In);
  /// A pointer into it, or something else that tells it from others.
  Text anyPointerTo(const effects::Region *In);
  /// The largest or the smallest that a number is in any iteration of any loop,
  /// on a path with these facts.
  Text bound(const effects::Poly &Number, bool Upper,
             llvm::ArrayRef<effects::Fact> Path);

  /// The same for an address, as its distance from baseOf its region.
  Text distance(const effects::Value &Address, bool Upper,
                llvm::ArrayRef<effects::Fact> Path);

  /// The larger or the smaller of two.
  std::string extreme(const std::string &One, const std::string &Other,
                      bool Upper);

  /// Has the value worked out once, and returns its name.
  std::string define(const std::string &Source);
  /// A whole test, with the definitions that it needs. It also holds if a
  /// number is too large to compute with.
  std::string complete(const std::string &Expression) const;

  /// Sets the counters of the forked loops to 0, or `WithInner`, of all loops.
  effects::Substitution firstIteration(bool WithInner) const;

private:
  /// A variable, or a place in memory, and what it is or holds at the fork.
  struct Source {
    effects::Value Is;
    Text Spelt;
    std::optional<effects::Value> From = {};
    effects::Scalar Type = effects::PointerCell;
    int64_t ObjectSize = 0; ///< of what it points to, if that is known
    bool IsValid = false;   ///< it certainly points to such an object
    bool IsTried = false;   ///< it may be 0 or nonsense
    bool IsToken = false;
    bool IsLoaded = false; ///< or found not to be
  };

  void addVariable(const effects::NamedValue &Each, size_t Index);
  void addLoads();
  Text spell(Source &Each);
  Text load(const effects::Value &Address, effects::Scalar Type);
  bool isReadable(const effects::Value &Address, int64_t Size) const;
  Text symbol(effects::Symbol Which);
  Text compute(const effects::SymbolInfo &Info);
  Text offsetFrom(Source &Base, const effects::Poly &Offset);

  effects::Symbol latestUnnamed(const effects::Poly &Number);
  Text search(const effects::Poly &Number, bool Upper);
  Text eliminate(const effects::Poly &Number, effects::Symbol Which,
                 bool Largest, bool Upper);
  Text eliminateBy(const effects::Poly &Number, effects::Symbol Which,
                   const effects::Poly &Bound, bool Largest, bool Upper);

  effects::Universe &World;
  const effects::TaskEffects &Task;
  Effort Allowed;
  effects::Time Begin; ///< what is younger has no value at the fork
  std::deque<Source> Sources;
  /// The bytes that the first iteration certainly touches.
  std::vector<std::pair<effects::Value, int64_t>> Touched;
  llvm::SmallVector<effects::Poly> Counts; ///< facts about the forked loops
  std::vector<std::string> Definitions;
  llvm::DenseSet<effects::Symbol> BeingSpelt;
  bool UsedTried = false; ///< in the text that is being made

  llvm::ArrayRef<effects::Fact> Path; ///< of the bound that is being sought
  unsigned Steps = 0;
};

} // namespace cobra

#endif
