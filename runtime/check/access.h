// Checks and records what the program does to its memory.
#pragma once

#include "check/checker.h"
#include "check/report.h"

namespace cobra::check {

/// These need a thread that is being watched. Without a site, the access is put
/// down to the user's line that led here.
void access(const volatile void *begin, size_t bytes, witness what);
void note_allocated(const void *block, size_t bytes);
void note_freed(const void *block, size_t bytes);
/// For memory that is new, but has no header as a block of the heap does.
void note_mapped(const void *begin, size_t bytes);

inline void touch(deed did, const volatile void *begin, size_t bytes) {
  if (is_watching() && begin && bytes)
    access(begin, bytes, {did, no_site});
}
inline void reads(const volatile void *begin, size_t bytes) {
  touch(deed::read, begin, bytes);
}
inline void writes(const volatile void *begin, size_t bytes) {
  touch(deed::write, begin, bytes);
}
inline void updates(const volatile void *begin, size_t bytes) {
  touch(deed::update, begin, bytes);
}

} // namespace cobra::check
