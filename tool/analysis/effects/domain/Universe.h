// The symbols and regions that abstract values are made of. ../README.md has an
// example.
//
// Each has a birth time. Whatever was born before a loop began is the same in
// all its iterations, and a local or an allocation that was born after a task
// began is that task's own.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_UNIVERSE_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_UNIVERSE_H

#include "analysis/effects/domain/Polynomial.h"
#include "analysis/effects/domain/Scalar.h"

#include "clang/AST/OperationKinds.h"
#include "llvm/ADT/DenseMap.h"

#include <deque>
#include <map>

namespace cobra::effects {

using Time = unsigned;
constexpr Time Never = ~0U;
struct Region;

/// An integer, or with a region, an address in bytes.
struct Value {
  const Region *In = nullptr;
  Poly Offset = 0;

  Value operator+(const Poly &Bytes) const { return {In, Offset + Bytes}; }
  bool operator==(const Value &) const = default;
  bool isIdenticalTo(const Value &Other) const {
    return *this == Other && Offset.doubt() == Other.Offset.doubt();
  }
};

/// One thing that a pointer may be. It is that only if all of IfZero are.
struct Alternative {
  Value Target;
  llvm::SmallVector<Poly, 1> IfZero = {};

  bool operator==(const Alternative &) const = default;
};
using Alternatives = llvm::SmallVector<Alternative, 2>;

/// A block of memory. Two roots are taken not to overlap, unless one is
/// Anywhere, AnyGlobal or a Choice. For a Foreign one that is an assumption,
/// which checks/OverlapCheck.cpp tests where it can.
struct Region {
  enum Kinds : uint8_t {
    Local, ///< a variable or a temporary
    Allocation,
    Global,
    Foreign, ///< where a pointer of unknown origin leads
    Function,
    Ignored,   ///< literals, constants, errno; one region for all of them
    AnyGlobal, ///< may be any Global
    Anywhere,  ///< may be any region at all
    Pointee,   ///< what the pointer at Parent + Offset led to
    Below,     ///< all that can be reached by pointers from Parent
    Choice     ///< one of Choices
  } Kind;
  Time Born = 0;
  const Region *Root = nullptr;
  const Region *Parent = nullptr;
  unsigned Depth = 0; ///< pointers between the root and this
  Poly Offset = 0;
  Poly Epoch = 0; ///< of a Pointee: the State::Epoch in which it was loaded
  Alternatives Choices = {};

  mutable const clang::ValueDecl *Decl = nullptr;
  mutable clang::QualType Type = {}; ///< of the complete object, if known
  /// Which parameter it came by; -1 for none.
  int Parameter = -1;
  bool StandsForMany = false; ///< one allocation for each iteration of a loop
  bool IsGuess = false; ///< a choice among what an unknown callee may return

  // What is learnt as the code runs. It then holds on every path. The checks
  // come after the whole function has run, so they would see what is learnt
  // after a task.
  mutable bool IsLiteral = false; ///< a compound literal
  mutable bool Escaped = false;   ///< code that is not followed may reach it
  /// A pointer in it that was not seen to be stored leads to its own memory.
  mutable bool OwnsPointees = false;
  /// Something whose value is not tracked, like a float, has been stored in it.
  mutable bool HoldsUntracked = false;
  /// The closures in it, by offset. GCC may order their captures otherwise.
  mutable llvm::SmallVector<std::pair<int64_t, const clang::CXXRecordDecl *>, 0>
      Closures = {};
  /// The same bytes may be a container's only later, as in a union, so these
  /// two say since when.
  mutable Time ElementsSince = Never; ///< those of a standard container
  /// The model does not have them where the library does, so generated code
  /// cannot look for them there.
  mutable Time UnknownLayoutSince = Never;
  /// Of the elements of a vector, which keeps their end where the model keeps
  /// their number: the size of one.
  mutable int64_t VectorStride = 0;
  mutable const Region *Owner = nullptr; ///< the container that will free it

  void markAsElements(Time Now) const {
    ElementsSince = std::min(ElementsSince, Now);
  }
  void markUnknownLayout(Time Now) const {
    UnknownLayoutSince = std::min(UnknownLayoutSince, Now);
  }
  bool isLocalOrAllocation() const {
    return Kind == Local || Kind == Allocation;
  }
  /// Nothing but followed code can change it.
  bool isPrivate() const { return isLocalOrAllocation() && !Escaped; }
  /// It is certainly not another region of which this is true.
  bool hasKnownOrigin() const {
    return isLocalOrAllocation() || Kind == Global;
  }
  /// One offset in it is not one place.
  bool standsForMany() const {
    return Root->StandsForMany || Kind == Below || Kind == Anywhere ||
           Kind == Ignored;
  }
};

/// Whether two regions are different objects, with nothing assumed.
inline bool areApart(const Region &One, const Region &Other) {
  // A parameter cannot point to what its function has yet to make.
  auto IsYounger = [](const Region &Made, const Region &Given) {
    return Made.isLocalOrAllocation() && Given.Parameter >= 0;
  };
  return &One != &Other && ((One.hasKnownOrigin() && Other.hasKnownOrigin()) ||
                            IsYounger(One, Other) || IsYounger(Other, One));
}

/// A list of polynomials known not to be negative. Paths share their tails.
struct Fact {
  Poly NonNegative;
  const Fact *Next;
  unsigned Length;
  bool FromLoop; ///< from the test of a loop, and not of a branch
};

struct SymbolInfo {
  enum Kinds : uint8_t {
    Opaque,
    Content,       ///< what In held at first: {offset, size, epoch}
    Base,          ///< the address of In
    Floor,         ///< {dividend, divisor}, rounded down; then 1 if unsigned
    Truncated,     ///< the same, rounded towards zero
    Operation,     ///< any other pure function: {code, operands...}
    Select,        ///< {test, if true, if false}
    IsNonNegative, ///< 1 or 0, like the next three
    IsZero,
    Both,
    Presumed ///< see Universe::presume: {test, doubt, Presumption}
  } Kind;
  Time Born;
  const Region *In = nullptr;
  llvm::SmallVector<Poly, 0> Operands = {};
  llvm::SmallVector<Poly, 0> Facts = {}; ///< not negative, on every path

  /// The size of a Content is negated if its type is signed.
  static int64_t encode(Scalar Type) {
    return Type.Kind == Scalar::Signed ? -Type.Size : Type.Size;
  }
  Scalar contentType() const {
    assert(Kind == Content && "not the content of memory");
    int64_t Size = Operands[1].constant();
    return {Size < 0 ? Scalar::Signed : Scalar::Unsigned, std::abs(Size)};
  }
  /// Codes of an Operation, beside each BinaryOperatorKind.
  enum Codes : int64_t { Load = -1, Narrowing = -2, Wrapping = -3 };
};

/// A call that is being followed.
struct CallRecord {
  const clang::Stmt *Call;
  const clang::FunctionDecl *Callee;
  const CallRecord *Caller;
  Value Object = {}; ///< its `this`
};

/// One interpretation of a loop's body, standing for any iteration.
struct LoopRun {
  const LoopRun *Outer;
  Symbol Counter; ///< from 0
  Time Begin, End = Never;
  std::optional<Poly> Trips = {};
  /// An observer is told of this run, and not of those that only test a guess.
  bool IsWatched = false;
};

/// When a doubtful test says something about its polynomials.
enum Presumption : uint8_t {
  Nothing = 0,
  IfTrue = 1,
  IfFalse = 2,
  InLoopTest = 4,
  Always = 7
};

class Universe {
public:
  Universe();
  Universe(const Universe &) = delete;

  /// The work that may still be done. Whatever takes time or memory spends some
  /// of it. Without any, every path is dead and nothing is proved.
  int64_t Budget = INT64_MAX;
  bool spend(int64_t Work) { return (Budget -= Work) > 0; }

  Time now() { return ++Clock; }
  const SymbolInfo &info(Symbol Which) const {
    assert(Which != 0 && Which < Symbols.size() &&
           "not a symbol of this universe");
    return Symbols[Which];
  }

  Poly fresh();
  Poly freshNonNegative();
  /// The same operands always give the same symbol.
  Poly derive(SymbolInfo::Kinds Kind, llvm::ArrayRef<Poly> Operands,
              const Region *In = nullptr);
  void addFact(const Poly &OneSymbol, const Poly &NonNegative);
  /// What follows from its type alone.
  void addRange(const Poly &OneSymbol, Scalar Type);
  Poly orFresh(const Poly &Maybe) { return Maybe.isValid() ? Maybe : fresh(); }

  /// The same, as something that may not be the program's value.
  Value doubted(const Value &Of) {
    return {Of.In, Of.Offset.withDoubt(*fresh().asSymbol())};
  }

  /// Tests are 0 or 1, so `1 - Test` is the opposite.
  Poly isNonNegative(const Poly &Number);
  Poly isZero(const Poly &Number);
  /// A test of doubtful numbers. It is never constant and contradicts no other
  /// test, so it removes no path. It only lends the facts of `Test` to proofs
  /// about addresses.
  Poly presume(const Poly &Test, Symbol Doubt, Presumption When = Always);
  /// Whether a test of `a < b` may be false only because `a` is below zero.
  bool mayFailByWrapping(const Poly &Test) const;
  /// The number of which this is the test `== 0`, if it is one.
  std::optional<Poly> testedForZero(const Poly &Test) const;
  Poly both(const Poly &Test, const Poly &Other);
  Poly select(const Poly &Test, const Poly &IfTrue, const Poly &IfFalse);
  /// `MayBeHuge`: the dividend is an unsigned word, whose top bit may be set.
  Poly quotient(const Poly &Dividend, const Poly &Divisor, bool RoundDown,
                bool MayBeHuge = false);
  Poly isTrue(const Value &Condition) { return 1 - isZero(numeric(Condition)); }
  /// The test `Difference Op 0`.
  Poly compare(clang::BinaryOperatorKind Op, const Poly &Difference);
  /// A value as a number, with a symbol for its region's address.
  Poly numeric(const Value &Of);

  const Fact *assume(const Fact *Known, const Poly &Test,
                     bool FromLoop = false);
  const Fact *add(const Fact *Known, const Poly &NonNegative,
                  bool FromLoop = false);

  Region &newRoot(Region::Kinds Kind, Time Born);
  const Region *pointee(const Region *Parent, const Poly &Offset,
                        const Poly &Epoch = 0);
  const Region *below(const Region *Parent);
  /// A null pointer among them leaves only a doubt.
  Value choose(const Alternatives &Choices, bool IsGuess = false);
  /// A choice about which nothing is known. It may be null as well.
  Value anyOf(llvm::ArrayRef<Value> Targets, bool IsGuess = false);
  /// Without choices in it.
  Alternatives expand(const Value &Pointer) const;

  Value unknown(Scalar Type);
  /// The address that a pointer stands for. Unlike a pointer, it has a region.
  Value dereference(const Value &Pointer);
  /// The same pointer, moved by an unknown number of strides.
  Value somewhereIn(const Value &Pointer, const Poly &Stride = 1) {
    return Pointer + fresh() * Stride;
  }

  /// These live as long as the universe, so that traces can point to them.
  const CallRecord *addCall(const CallRecord &New) {
    return &Calls.emplace_back(New);
  }
  LoopRun *addLoop(const LoopRun &New) { return &Loops.emplace_back(New); }

  Time born(const Poly &Number) const;
  Time born(const Value &Of) const {
    return std::max(born(Of.Offset), Of.In ? Of.In->Born : 0);
  }

  const Region *Anywhere, *AnyGlobal, *Ignored;

private:
  const Fact *assumeOperands(const Fact *Known, const Poly &Test, Symbol Doubt,
                             bool FromLoop);

  using SymbolKey = std::tuple<int, const Region *, llvm::SmallVector<Poly, 3>>;
  using ChoiceKey = std::vector<std::pair<const Region *, Poly>>;

  Time Clock = 0;
  std::deque<SymbolInfo> Symbols;
  std::deque<Region> Regions;
  std::deque<Fact> Facts;
  std::deque<CallRecord> Calls;
  std::deque<LoopRun> Loops;
  std::map<SymbolKey, Symbol> Derived;
  std::map<std::tuple<const Region *, Poly, Poly>, const Region *> Pointees;
  llvm::DenseMap<const Region *, const Region *> Belows;
  std::map<ChoiceKey, const Region *> Chosen;
};

/// Replaces symbols, also inside derived symbols and regions.
class Substitution {
public:
  explicit Substitution(Universe &World) : World(World) {}

  void replace(Symbol From, const Poly &To);
  /// Each opaque symbol born in this span becomes a new one: the same unknown,
  /// in another iteration.
  void renew(Time Begin, Time End);

  Poly operator()(const Poly &Number);
  const Region *operator()(const Region *In);
  Value operator()(const Value &Of) {
    return {(*this)(Of.In), (*this)(Of.Offset)};
  }
  Alternative operator()(const Alternative &Of);

private:
  Poly apply(Symbol From);

  Universe &World;
  Time Earliest = Never;
  llvm::SmallVector<std::pair<Time, Time>, 2> Spans;
  llvm::SmallDenseMap<Symbol, Poly, 8> Done;
};

} // namespace cobra::effects

#endif
