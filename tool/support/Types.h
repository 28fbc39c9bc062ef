// Questions about types.
#ifndef COBRA_SUPPORT_TYPES_H
#define COBRA_SUPPORT_TYPES_H

#include "clang/AST/DeclCXX.h"

namespace cobra {

/// How to treat the pointers by which a standard container finds its elements.
enum class ContainerPointers {
  Count, ///< it holds pointers whatever its elements, as its layout says
  Ignore ///< it holds pointers only if its elements do
};

/// Whether an object of this type can have an address stored in it. A
/// std::string never counts.
bool mayHoldPointer(clang::QualType Type, ContainerPointers Containers);
/// For sharing: whether it could hold on to a variable's address. A container
/// could, in its comparison or its allocator.
inline bool mayHoldAddress(clang::QualType Type) {
  return mayHoldPointer(Type, ContainerPointers::Count);
}
/// For effects: whether it can lead to memory that it does not own. The model
/// of a container has nothing but its elements.
inline bool mayPointElsewhere(clang::QualType Type) {
  return mayHoldPointer(Type, ContainerPointers::Ignore);
}
/// Whether the type has a pointer or a reference to something that is not
/// const.
bool grantsWrites(clang::QualType Type);
/// Whether destroying such an object may run code of the user's.
bool hasUserDestructor(clang::QualType Type);
/// A pointer to objects, or a class with `+=`.
bool isRandomAccess(clang::QualType Type, clang::ASTContext &Context);
inline bool isRecordOrArray(clang::QualType Type) {
  return Type->isRecordType() || Type->isArrayType();
}
/// Whether an object of the first type is or has one of the second.
bool hasSubobject(clang::QualType Type, clang::QualType Part);

bool hasPublicCopy(const clang::CXXRecordDecl &Class);
/// Whether a new object can be made by copying its bytes. Unlike a trivially
/// copyable type, it may have its own assignment, as std::pair does.
bool isCopiedAsBytes(clang::QualType Type, const clang::ASTContext &Context);

/// In bytes, from the start of its record; for a bit-field, of its first byte.
int64_t offsetOf(const clang::FieldDecl &Field);
/// Where a base class begins; none if it is virtual, or is not a base once.
std::optional<int64_t> offsetOfBase(const clang::CXXRecordDecl &Derived,
                                    const clang::CXXRecordDecl &Base);
/// How many bytes have some of a bit-field's bits.
int64_t bytesOf(const clang::FieldDecl &Bits);

} // namespace cobra

#endif
