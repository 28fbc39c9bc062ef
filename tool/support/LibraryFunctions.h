// What the analysis knows of the functions of the C and C++ libraries. Sharing
// and effects both ask this table.
#ifndef COBRA_SUPPORT_LIBRARYFUNCTIONS_H
#define COBRA_SUPPORT_LIBRARYFUNCTIONS_H

#include "support/Hazard.h"

#include "clang/AST/Decl.h"

namespace cobra {

/// Which model stands in for a function's body, in analysis/effects/models.
enum class LibraryModel : uint8_t {
  None,
  ByRoles,    ///< LibraryFunction::Roles says what it does
  SideEffect, ///< LibraryFunction::Does says which
  Arithmetic, ///< touches at most one object through each pointer
  Atomic,     ///< updates what its first argument points to
  Aborts,
  MinMax,
  Rearranges,            ///< the range from its first argument to its second
  RearrangesAboutMiddle, ///< the range from its first argument to its third
  MakesShared,
  ReadsArguments ///< and makes a new value
};

/// What becomes of an address that a function is given.
enum class Retention : uint8_t {
  Unknown,
  None,      ///< it keeps no pointer, though its result may be one
  Prints,    ///< the same, and it only reads its variable arguments, but for %n
  Returns,   ///< it only returns its one reference
  Copies,    ///< it copies from its references, into elements if it is a method
  Constructs ///< it makes an object of its first template argument from them
};

struct LibraryFunction {
  LibraryModel Model = LibraryModel::None;
  /// A letter for the result, a colon, and a letter for each argument. The last
  /// also stands for any further arguments.
  ///
  ///   result     .  a number         0  the first argument
  ///              +  points into the array of c, or else the first argument
  ///              a  new memory       k  memory that does not matter
  ///              *  points to anything that the dots reach
  ///              e  points to memory of unknown origin
  ///   argument   .  reads all that it reaches, and writes what is not const
  ///              -  nothing          n  the size of r and w
  ///              p  prints it, or each of a va_list
  ///              v  starts a va_list =  copies the next one into it
  ///              r  reads n bytes    w  writes all n bytes
  ///              s  reads onwards    u  may write onwards
  ///              m  reads and writes onwards
  ///              o  writes one object
  ///              f  frees
  ///              c  compares elements. The three arguments before it are the
  ///                 array, its count and their size; one before those is a key
  llvm::StringRef Roles = {};
  Hazard Does = Hazard::Irreversible;
  Retention Keeps = Retention::Unknown;
};

/// Whether it is built in, or declared in a system header.
bool isLibraryFunction(const clang::FunctionDecl &Function);
/// A built-in function that touches no memory, `errno` aside.
bool isConstBuiltin(const clang::FunctionDecl &Function);
/// Its name, with `__builtin_memcpy` and `__memcpy_chk` taken for `memcpy`.
llvm::StringRef libraryName(const clang::FunctionDecl &Function);

/// The row for a function's name; a blank one if it has none. The caller must
/// know that this is the library's function of that name.
LibraryFunction lookUpByName(const clang::FunctionDecl &Function);
/// The row for all the C functions of the system header that declares it.
LibraryFunction lookUpByHeader(const clang::FunctionDecl &Function);

enum class Locking { None, Locks, Unlocks };
/// For the mutexes of POSIX, C and C++. A call that only tries does not count.
Locking lockingOf(const clang::FunctionDecl &Function);

} // namespace cobra

#endif
