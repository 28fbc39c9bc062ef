// Questions about types.
#include "support/Types.h"

#include "support/StandardTypes.h"

#include "clang/AST/ASTContext.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace cobra {
namespace {

bool anyFieldOrBase(const RecordDecl &Record,
                    llvm::function_ref<bool(QualType)> Test) {
  const auto *Class = dyn_cast<CXXRecordDecl>(&Record);
  return llvm::any_of(
             Record.fields(),
             [&](const FieldDecl *Field) { return Test(Field->getType()); }) ||
         (Class &&
          llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
            return Test(Base.getType());
          }));
}

/// `Seen` ends the search in a type that has itself as an element, as the node
/// of a tree may.
bool findPointer(QualType Type, ContainerPointers Containers,
                 llvm::SmallPtrSetImpl<const RecordDecl *> &Seen) {
  Type = Type->getBaseElementTypeUnsafe()
             ->getCanonicalTypeInternal()
             .getAtomicUnqualifiedType();
  if (Type->isPointerType() || Type->isReferenceType())
    return true;
  const RecordDecl *Record = Type->getAsRecordDecl();
  if (!Record || !Record->getDefinition() ||
      isStandard(Type, {"basic_string"}) || !Seen.insert(Record).second)
    return false;
  auto Search = [&](QualType Part) {
    return findPointer(Part, Containers, Seen);
  };
  return Containers == ContainerPointers::Ignore && isContainer(kindOf(Type))
             ? Search(elementTypeOf(Type))
             : anyFieldOrBase(*Record, Search);
}

bool findWritable(QualType Type, unsigned Depth) {
  constexpr unsigned Deepest = 8;
  Type = Type->getBaseElementTypeUnsafe()->getCanonicalTypeInternal();
  if (QualType Target = Type->getPointeeType(); !Target.isNull())
    return !Target.isConstQualified() && !Target->isFunctionType();
  const RecordDecl *Record = Type->getAsRecordDecl();
  return Record && (!Record->getDefinition() || Depth > Deepest ||
                    anyFieldOrBase(*Record, [&](QualType Part) {
                      return findWritable(Part, Depth + 1);
                    }));
}

} // namespace

bool mayHoldPointer(QualType Type, ContainerPointers Containers) {
  llvm::SmallPtrSet<const RecordDecl *, 8> Seen;
  return findPointer(Type, Containers, Seen);
}

bool grantsWrites(QualType Type) { return findWritable(Type, 0); }

bool hasPublicCopy(const CXXRecordDecl &Class) {
  return Class.needsImplicitCopyConstructor()
             ? Class.hasSimpleCopyConstructor()
             : llvm::any_of(Class.ctors(), [](const CXXConstructorDecl *Each) {
                 return Each->isCopyConstructor() && !Each->isDeleted() &&
                        !Each->isExplicit() && Each->getAccess() == AS_public;
               });
}

bool isCopiedAsBytes(QualType Type, const ASTContext &Context) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Type.isTriviallyCopyableType(Context) ||
         (Class && Class->hasDefinition() && Class->hasTrivialDestructor() &&
          Class->hasTrivialCopyConstructor() &&
          !Class->hasNonTrivialCopyConstructor());
}

int64_t offsetOf(const FieldDecl &Field) {
  return static_cast<int64_t>(Field.getASTContext().getFieldOffset(&Field) / 8);
}

int64_t bytesOf(const FieldDecl &Bits) {
  assert(Bits.isBitField() && "not a bit-field");
  const ASTContext &Context = Bits.getASTContext();
  uint64_t First = Context.getFieldOffset(&Bits) % 8;
  uint64_t Width =
      Bits.getBitWidth()->EvaluateKnownConstInt(Context).getZExtValue();
  return static_cast<int64_t>((First + Width + 7) / 8);
}

} // namespace cobra
