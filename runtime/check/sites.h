// From addresses in code to the user's source lines.
#pragma once

#include "check/order.h"

#include <atomic>

namespace cobra::check {

/// In place of a site: code that was inlined from system headers alone, or the
/// check's own. It keeps a frame pointer, and its caller is to blame.
constexpr site in_library = 1;
/// The same for code that was built without the check, and may keep none.
constexpr site in_foreign_code = 2;
constexpr site first_user_site = 3;

/// The sites of recent return addresses. An entry holds the address's upper
/// bits above the site, so that one load reads both.
class site_cache {
public:
  /// `most_sites` or more if it is not there.
  uint64_t find(uintptr_t address) const {
    return entries[address % size].load(std::memory_order_relaxed) ^
           key_of(address);
  }
  void add(uintptr_t address, site found) {
    entries[address % size].store(key_of(address) | found,
                                  std::memory_order_relaxed);
  }
  void clear();

private:
  static constexpr size_t size = 1 << 14;
  static uint64_t key_of(uintptr_t address) {
    return address / size * most_sites;
  }
  std::atomic<uint64_t> entries[size];
};

extern site_cache recent_sites;

constexpr bool is_user_site(uint64_t found) {
  return found - first_user_site < most_sites - first_user_site;
}

/// The innermost of the user's lines on the call stack.
site calling_site();
site site_at(place line);
place place_of(site line);

/// Whether the call before a return address is part of how the C++ library
/// counts references, wherever it was inlined.
bool counts_references(const void *return_address);

/// Notes that the program or library around an address was built for the check.
void add_checked_module(const void *address);

} // namespace cobra::check
