// Polynomials with integer coefficients.
#include "analysis/effects/domain/Polynomial.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/MathExtras.h"

#include <numeric>

namespace cobra::effects {
namespace {

constexpr size_t MostTerms = 24;
constexpr int64_t Largest = int64_t{1} << Poly::Bits;

bool fits(int64_t Value) { return Value > -Largest && Value < Largest; }

std::optional<Term> multiply(const Term &Left, const Term &Right) {
  Term Product;
  std::array<Symbol, 8> All;
  std::ranges::merge(Left.Factors, Right.Factors, All.begin(),
                     std::greater<>());
  if (All[Product.Factors.size()] != 0 ||
      llvm::MulOverflow(Left.Coefficient, Right.Coefficient,
                        Product.Coefficient))
    return {};
  std::copy_n(All.begin(), Product.Factors.size(), Product.Factors.begin());
  return Product;
}

std::optional<Term> divideExactly(Term Dividend, const Term &Divisor) {
  if (Dividend.Coefficient % Divisor.Coefficient != 0)
    return {};
  Dividend.Coefficient /= Divisor.Coefficient;
  for (Symbol Factor : Divisor.Factors) {
    if (Factor == 0)
      break;
    auto *Found = llvm::find(Dividend.Factors, Factor);
    if (Found == Dividend.Factors.end())
      return {};
    *std::move(Found + 1, Dividend.Factors.end(), Found) = 0;
  }
  return Dividend;
}

} // namespace

Poly::Poly(const Term &Only) { add(Only); }

void Poly::add(const Term &New) {
  auto Accumulate = [&](int64_t &Sum) {
    Valid &= !llvm::AddOverflow(Sum, New.Coefficient, Sum) && fits(Sum);
    if (!Valid)
      Sum = 1;
  };
  if (New.Factors[0] == 0)
    return Accumulate(Constant);
  auto *Place = llvm::partition_point(
      Terms, [&](const Term &Each) { return Each.Factors > New.Factors; });
  if (Place == Terms.end() || Place->Factors != New.Factors)
    Place = Terms.insert(Place, {New.Factors, 0});
  Accumulate(Place->Coefficient);
  if (Place->Coefficient == 0)
    Terms.erase(Place);
  if (Terms.size() > MostTerms) {
    Valid = false;
    Terms.clear();
  }
}

std::optional<Term> Poly::asTerm() const {
  if (isConstant() && Constant != 0)
    return Term{{}, Constant};
  if (Valid && Terms.size() == 1 && Constant == 0)
    return Terms.front();
  return {};
}

std::optional<Symbol> Poly::asSymbol() const {
  std::optional<Term> Only = asTerm();
  if (Only && Only->Coefficient == 1 && Only->Factors[0] && !Only->Factors[1])
    return Only->Factors[0];
  return {};
}

bool Poly::anySymbol(llvm::function_ref<bool(Symbol)> Test) const {
  for (const Term &Each : Terms)
    for (Symbol Factor : Each.Factors)
      if (Factor && Test(Factor))
        return true;
  return false;
}

bool Poly::mentions(Symbol Wanted) const {
  return llvm::any_of(Terms, [Wanted](const Term &Each) {
    return llvm::is_contained(Each.Factors, Wanted);
  });
}

int64_t Poly::stride() const {
  int64_t Divisor = Valid ? 0 : 1;
  for (const Term &Each : Terms)
    Divisor = std::gcd(Divisor, Each.Coefficient);
  return Divisor;
}

std::pair<Poly, Poly> Poly::divide(const Term &Divisor) const {
  assert(Divisor.Coefficient != 0 && "division by zero");
  Poly Quotient, Rest;
  Quotient.Valid = Rest.Valid = Valid;
  Quotient.Doubt = Rest.Doubt = Doubt;
  auto Sort = [&](const Term &Each) {
    if (std::optional<Term> Part = divideExactly(Each, Divisor))
      Quotient.add(*Part);
    else
      Rest.add(Each);
  };
  llvm::for_each(Terms, Sort);
  Sort({{}, Constant});
  return {Quotient, Rest};
}

Poly Poly::substitute(llvm::function_ref<Poly(Symbol)> Replacement) const {
  Poly Result = Constant;
  Result.Valid = Valid;
  Result.Doubt = Doubt;
  for (const Term &Each : Terms) {
    Poly Product = Each.Coefficient;
    for (Symbol Factor : Each.Factors)
      if (Factor)
        Product = Product * Replacement(Factor);
    Result = Result + Product;
  }
  return Result;
}

std::string
Poly::toString(llvm::function_ref<std::string(Symbol)> NameOf) const {
  if (!Valid)
    return "(too large)";
  std::string Sum;
  auto Append = [&](const Term &Each) {
    llvm::SmallVector<std::string> Product;
    if (std::abs(Each.Coefficient) != 1 || !Each.Factors[0])
      Product.push_back(std::to_string(std::abs(Each.Coefficient)));
    for (Symbol Factor : llvm::reverse(Each.Factors))
      if (Factor)
        Product.push_back(NameOf(Factor));
    if (Each.Coefficient < 0)
      Sum += Sum.empty() ? "-" : " - ";
    else if (!Sum.empty())
      Sum += " + ";
    Sum += llvm::join(Product, " * ");
  };
  for (bool Negative : {false, true})
    for (const Term &Each : Terms)
      if ((Each.Coefficient < 0) == Negative)
        Append(Each);
  if (Constant != 0 || Terms.empty())
    Append({{}, Constant});
  return Sum;
}

Poly operator+(const Poly &Left, const Poly &Right) {
  Poly Sum = Left;
  Sum.Valid &= Right.Valid;
  Sum.Doubt = std::max(Left.Doubt, Right.Doubt);
  for (const Term &Each : Right.Terms)
    Sum.add(Each);
  Sum.add({{}, Right.Constant});
  return Sum;
}

Poly operator*(const Poly &Left, const Poly &Right) {
  Poly Product;
  Product.Valid = Left.Valid && Right.Valid;
  Product.Doubt = std::max(Left.Doubt, Right.Doubt);
  auto AddProduct = [&](const Term &One, const Term &Other) {
    if (One.Coefficient == 0 || Other.Coefficient == 0)
      return;
    if (std::optional<Term> Part = multiply(One, Other))
      Product.add(*Part);
    else
      Product.Valid = false;
  };
  auto MultiplyRight = [&](const Term &One) {
    for (const Term &Other : Right.Terms)
      AddProduct(One, Other);
    AddProduct(One, {{}, Right.Constant});
  };
  llvm::for_each(Left.Terms, MultiplyRight);
  MultiplyRight({{}, Left.Constant});
  return Product;
}

bool operator==(const Poly &Left, const Poly &Right) {
  return Left.Valid && Right.Valid && Left.Constant == Right.Constant &&
         Left.Terms == Right.Terms;
}

bool operator<(const Poly &Left, const Poly &Right) {
  if (Left.Constant != Right.Constant)
    return Left.Constant < Right.Constant;
  return Left.Terms < Right.Terms;
}

} // namespace cobra::effects
