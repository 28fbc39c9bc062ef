// Pages: getting, guarding, replacing and destroying them.
#pragma once

#include "os/thread.h"

#include <cstddef>
#include <cstdint>
#include <optional>

namespace cobra::os {

size_t page_size();

inline uintptr_t align_down(uintptr_t value, size_t unit) {
  return value - value % unit;
}
inline uintptr_t align_up(uintptr_t value, size_t unit) {
  return align_down(value + unit - 1, unit);
}

/// Zeroed pages, or null.
void *try_map(size_t bytes);
/// Zeroed pages; aborts without.
void *map(size_t bytes);
void unmap(void *address, size_t bytes);
/// Grows pages from `map`, perhaps moving them. Null on failure.
void *try_grow(void *address, size_t bytes, size_t new_bytes);

enum class access { none, read, read_write };
bool set_access(uintptr_t address, size_t bytes, access rights);

/// Moves the pages at `source` over those at `target` in one step, so that no
/// thread sees anything in between.
bool move_pages(void *source, uintptr_t target, size_t bytes, access rights);

/// Pages that can be both written and run, or null.
void *try_map_code(size_t bytes);

/// Copies within this process, but fails where a plain copy would fault.
bool try_read(void *to, uintptr_t from, size_t bytes);
bool try_write(uintptr_t to, const void *from, size_t bytes);

/// Like try_read, but leaves errno alone, and does what it can on a system that
/// refuses that.
bool read_if_mapped(void *to, uintptr_t from, size_t bytes);

inline bool is_readable(uintptr_t address) {
  char byte;
  return try_read(&byte, address, 1);
}

struct mapping {
  address_range range;
  access rights;
  bool executable;
  bool shared;
};

/// Safe in a signal handler.
std::optional<mapping> mapping_at(uintptr_t address);

/// The size of the pages that the kernel would take away from a mapping.
size_t backing_page_size(uintptr_t address);

/// Destroys a page so that touching it raises SIGBUS. False if the kernel has
/// no UFFDIO_POISON or the mapping does not take it; the data may be gone then.
bool poison_page(uintptr_t page);

} // namespace cobra::os
