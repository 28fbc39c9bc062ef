// The kinds of value that the analysis tells apart in memory.
#include "analysis/effects/domain/Scalar.h"

#include "clang/AST/ASTContext.h"

using namespace clang;

namespace cobra::effects {

Scalar scalarOf(QualType Type, const ASTContext &Context) {
  Type = Type.getAtomicUnqualifiedType();
  if (Type->isPointerType() || Type->isReferenceType() || Type->isNullPtrType())
    return PointerCell;
  int64_t Size = Type->isIncompleteType() || !Type->isConstantSizeType()
                     ? 1
                     : Context.getTypeSizeInChars(Type).getQuantity();
  if (!Type->isIntegralOrEnumerationType() ||
      (Type->isBitIntType() && Context.getIntWidth(Type) != 8 * Size))
    return {Scalar::Other, Size};
  return {Type->isSignedIntegerOrEnumerationType() ? Scalar::Signed
                                                   : Scalar::Unsigned,
          Size};
}

} // namespace cobra::effects
