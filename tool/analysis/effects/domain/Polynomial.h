// Polynomials with integer coefficients: the indices, sizes and bounds of the
// effects analysis. `i * n + j` stays exact.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_POLYNOMIAL_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_POLYNOMIAL_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

#include <array>
#include <compare>
#include <optional>
#include <string>

namespace cobra::effects {

/// An unknown integer. Later ones have larger numbers; 0 is none.
using Symbol = unsigned;

struct Term {
  std::array<Symbol, 4> Factors = {}; ///< largest first, padded with 0
  int64_t Coefficient = 0;

  auto operator<=>(const Term &) const = default;
};

class Poly {
public:
  /// Of a coefficient: far enough from overflow that negating and comparing are
  /// safe.
  static constexpr unsigned Bits = 60;

  Poly(int64_t Constant = 0) : Constant(Constant) {}
  explicit Poly(const Term &Only);
  static Poly of(Symbol Only) { return Poly(Term{{Only}, 1}); }

  /// False once arithmetic has overflowed or grown too large. Nothing can be
  /// proved about such a value.
  bool isValid() const { return Valid; }
  bool isConstant() const { return Valid && Terms.empty(); }
  bool is(int64_t Value) const { return isConstant() && Constant == Value; }
  int64_t constant() const { return Constant; }
  /// All but the constant, with the latest symbol first.
  llvm::ArrayRef<Term> terms() const { return Terms; }
  std::optional<Symbol> asSymbol() const;

  /// Nonzero if the program's own value may be another: an integer may have
  /// wrapped around, or a pointer may be null instead. The symbol says in what
  /// way. Arithmetic passes it on, and == does not look at it.
  Symbol doubt() const { return Doubt; }
  Poly withDoubt(Symbol Which) const {
    Poly Copy = *this;
    Copy.Doubt = Which;
    return Copy;
  }

  bool mentions(Symbol Wanted) const;
  bool anySymbol(llvm::function_ref<bool(Symbol)> Test) const;
  /// The greatest common divisor of the coefficients of terms(); 0 for none.
  int64_t stride() const;

  /// Splits this into Quotient * Divisor + Rest, where the quotient has the
  /// terms that Divisor divides exactly.
  std::pair<Poly, Poly> divide(const Term &Divisor) const;
  /// What multiplies a symbol.
  Poly coefficientOf(Symbol Wanted) const {
    return divide({{Wanted}, 1}).first;
  }
  /// The polynomial as one term, if it is not a sum.
  std::optional<Term> asTerm() const;

  Poly substitute(llvm::function_ref<Poly(Symbol)> Replacement) const;

  /// Like `8 * i * n - 1`.
  std::string toString(llvm::function_ref<std::string(Symbol)> NameOf) const;

  friend Poly operator+(const Poly &Left, const Poly &Right);
  friend Poly operator*(const Poly &Left, const Poly &Right);
  friend Poly operator-(const Poly &Value) { return Value * -1; }
  friend Poly operator-(const Poly &Left, const Poly &Right) {
    return Left + -Right;
  }
  friend bool operator==(const Poly &Left, const Poly &Right);
  friend bool operator<(const Poly &Left, const Poly &Right);

private:
  void add(const Term &New);

  llvm::SmallVector<Term, 2> Terms;
  int64_t Constant = 0;
  Symbol Doubt = 0;
  bool Valid = true;
};

} // namespace cobra::effects

#endif
