// Tables whose rows each give one meaning to several names.
#ifndef COBRA_SUPPORT_NAMETABLE_H
#define COBRA_SUPPORT_NAMETABLE_H

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

namespace cobra {

/// The names of a row are separated by spaces.
template <class Meaning, size_t Count>
llvm::StringMap<Meaning>
byName(const std::pair<llvm::StringRef, Meaning> (&Rows)[Count]) {
  llvm::StringMap<Meaning> Result;
  for (const auto &[Names, Shared] : Rows)
    for (llvm::StringRef Name : llvm::split(Names, ' ')) {
      assert(!Result.contains(Name) && "a name is in two rows");
      Result[Name] = Shared;
    }
  return Result;
}

} // namespace cobra

#endif
