// Says in the user's own names what memory an address of a trace is.
#ifndef COBRA_ANALYSIS_EFFECTS_NAMER_H
#define COBRA_ANALYSIS_EFFECTS_NAMER_H

#include "analysis/effects/Effects.h"

namespace cobra::effects {

/// Names have the values that they have at the fork. `old(p)` is a value that
/// `p` had before then, and `...` is a number without a name.
class Namer {
public:
  Namer(Universe &World, const TaskShape &Fork, const TaskEffects &Task);

  /// Like `p->x`, `a[i + 1]`, or `a[i * n : n]` for all the iterations of a
  /// loop inside the task.
  std::string bytesOf(const Access &Each);
  /// Like `a`, for the variable or for all that it points to.
  std::string nameOf(const Region *In);

private:
  struct Object {
    enum Kinds {
      LValue,  ///< of that type
      Elements ///< a pointer, an array or a container, with elements of that
               ///< type
    } Kind;
    std::string Text;
    clang::QualType Type;
    Poly Offset = 0; ///< in its region
    /// If it is the first element at some pointer: that pointer.
    std::string Pointer = {};
  };

  std::optional<std::string> number(Poly Number);
  std::optional<std::string> symbol(Symbol Which);
  std::optional<Object> objectIn(const Value &Address);
  std::optional<Object> pointedToFrom(const Value &Holder);
  std::optional<Object> lvalueAt(const Value &Address, const Poly &Size);
  Object narrow(Object Whole, const Poly &Offset, const Poly &Size);
  std::optional<Object> memberOf(Object Whole, const Poly &Offset,
                                 const Poly &Size);
  Object elementOf(const Object &Array, const Poly &Offset, const Poly &Size);
  std::optional<int64_t> sizeOf(clang::QualType Type) const;
  /// Whether these bytes no longer hold at the fork what they held at first.
  bool isOverwritten(const Value &Address, int64_t Size) const;

  Universe &World;
  const clang::ASTContext &Context;
  const TaskEffects &Task;
  const State Start; ///< at the fork
  /// The objects that the task's variables are or point to, by region.
  std::vector<std::pair<const Region *, Object>> Objects;
  /// The values of its integer variables, each with a symbol for the variable.
  std::vector<std::pair<Poly, Poly>> Numbers;
  llvm::DenseMap<Symbol, std::string> Names;
  /// A name for a symbol may need an address that has the same symbol in it.
  llvm::DenseSet<Symbol> BeingNamed;
  unsigned Gaps = 0; ///< how many numbers have had no name
};

} // namespace cobra::effects

#endif
