// Pages whose data is gone, and which of their bytes have been written since.
// All of this is used under the page lock.
#pragma once

#include "os/mapping.h"
#include "recovery/fault.h"

namespace cobra {

/// What the kernel took at once: a base page or a huge one. The program's
/// address has no access rights, and the new bytes collect in a shadow. Each
/// base page moves back as soon as it is whole.
struct lost_page {
  lost_page *next;
  os::address_range range;
  os::access rights; ///< to give back
  uint64_t identity;
  const char *not_rebuilt; ///< why parity did not help, or null
  size_t closed_pages;
  char *shadow;
  bool *healed;            ///< for each byte
  uint32_t *healed_counts; ///< for each base page

  fault as_fault(uintptr_t address) const {
    return {COBRA_CAUSE_MEMORY, identity, reinterpret_cast<void *>(address),
            range.end - range.begin};
  }
  bool is_closed_at(uintptr_t address) const;

  /// These take ranges within one closed base page.
  bool is_healed(uintptr_t address, size_t bytes) const;
  void read(uintptr_t address, void *to, size_t bytes) const;
  /// Without `from`, the bytes are merely no longer needed. This may destroy
  /// the record.
  void heal(uintptr_t address, const void *from, size_t bytes);
};

/// The record that makes this address trap, if any.
lost_page *lost_page_at(uintptr_t address);

/// Rebuilds a range that has just been lost, or else starts to track it.
/// Returns null, or the reason why neither is possible.
const char *lose(os::address_range range, const os::mapping &mapping);

/// Heals whatever is lost in a part of a stack that holds nothing.
void forget_dead_stack(os::address_range dead);

} // namespace cobra
