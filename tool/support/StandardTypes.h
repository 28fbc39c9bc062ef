// The classes of the C++ standard library that the analysis knows by name.
#ifndef COBRA_SUPPORT_STANDARDTYPES_H
#define COBRA_SUPPORT_STANDARDTYPES_H

#include "clang/AST/DeclCXX.h"

namespace cobra {

/// Which model stands in for the methods of a class.
enum class StandardKind {
  None,
  Indexed, ///< a container whose elements can be indexed
  Linked,  ///< any other container
  Iterator,
  BitReference,
  SharedPointer,
  Random,
  Exception,
  Stream, ///< and random_device, which reads one
  Synchronization
};

bool isInStandardLibrary(const clang::Decl &Declaration);
/// Whether it is part of the C or C++ library, and not of another that also has
/// system headers.
bool isOfImplementation(const clang::NamedDecl &Declaration);
/// Whether a type is one of these classes of the standard library.
bool isStandard(clang::QualType Type, llvm::ArrayRef<llvm::StringRef> Names);
/// A class that refers to what it is made from.
bool isView(clang::QualType Type);
/// A class like `pair`, which has nothing but objects of its argument types.
bool isHolder(clang::QualType Type);
/// An iterator that is a pointer in the library too, and not only in the model.
bool isWrappedPointer(clang::QualType Type);
/// Whether it is a reverse_iterator of a pointer or of a modelled iterator.
bool isReversePosition(clang::QualType Type);
/// A class with "atomic" in its name, the user's own too.
bool isAtomicClass(const clang::RecordDecl &Record);
/// A standard atomic or mutex, of which a copy would be useless.
bool isAtomicOrMutex(const clang::RecordDecl &Record);
/// A class that holds a lock for as long as it lives.
bool isLockGuard(clang::QualType Type);

StandardKind kindOf(const clang::CXXRecordDecl *Class);
inline StandardKind kindOf(clang::QualType Type) {
  return kindOf(Type.getNonReferenceType()->getAsCXXRecordDecl());
}
inline bool isContainer(StandardKind Kind) {
  return Kind == StandardKind::Indexed || Kind == StandardKind::Linked;
}

/// What a container, an iterator or a pointer has or leads to; null if unknown.
clang::QualType elementTypeOf(clang::QualType Type);

} // namespace cobra

#endif
