// The kinds of value that the analysis tells apart in memory.
#ifndef COBRA_ANALYSIS_EFFECTS_DOMAIN_SCALAR_H
#define COBRA_ANALYSIS_EFFECTS_DOMAIN_SCALAR_H

#include "clang/AST/Type.h"

namespace cobra::effects {

constexpr int64_t PointerSize = 8;

struct Scalar {
  /// The values of the Other kind, such as floating-point ones, are not
  /// tracked.
  enum Kinds : uint8_t { Signed, Unsigned, Pointer, Other } Kind;
  int64_t Size;

  bool operator==(const Scalar &) const = default;
  bool isInteger() const { return Kind == Signed || Kind == Unsigned; }
};

constexpr Scalar PointerCell{Scalar::Pointer, PointerSize};

Scalar scalarOf(clang::QualType Type, const clang::ASTContext &Context);

} // namespace cobra::effects

#endif
