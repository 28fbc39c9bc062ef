// What instrumented code calls before a load or a store. The names are those of
// ThreadSanitizer, whose instrumentation GCC provides.
#include "check/access.h"
#include "check/conflicts.h"
#include "check/sites.h"

namespace cobra::check {
namespace {

/// The cells of an aligned access. Null if a word must be split for it.
template <size_t Bytes>
[[gnu::always_inline]] inline cell *cells_at(uintptr_t address) {
  shadow_memory::chunk *cells = self.shadow.find(address);
  if (!cells || address % Bytes)
    return nullptr;
  cell &word = cells->word_at(address);
  if (Bytes >= word_bytes)
    return &word;
  return word.write == split_mark ? &cells->byte_at(address) : nullptr;
}

/// Whether an address is in a stack frame that the running task has made since
/// its last unjoined fork. No parallel task can know of it, and no promise is
/// about it; tasks that are forked later come after this access.
[[gnu::always_inline]] inline bool is_in_fresh_frame(uintptr_t address) {
  if (address < stack_pointer())
    return false;
  const unjoined &newest = self.order.newest();
  return address <
         (newest.end > self.now ? newest.stack : self.running->stack());
}

/// Records an access that is in no conflict. Else it returns false.
template <deed Did>
[[gnu::always_inline]] inline bool try_cell(cell &history, uintptr_t address,
                                            stamp made) {
  if (history.write >= end_of_time ||
      self.order.parallel(history.write, address))
    return false;
  if (self.order.parallel(history.read, address))
    return Did == deed::read;
  if (Did == deed::write && may_break_promise(history) &&
      !self.running->owns_stack_at(address))
    return false;
  (Did == deed::read ? history.read : history.write) = made;
  return true;
}

/// On failure some cells may have the access already, which does no harm.
template <deed Did, size_t Bytes>
[[gnu::always_inline]] inline bool try_access(uintptr_t address,
                                              uintptr_t caller) {
  constexpr size_t count = Bytes < word_bytes ? Bytes : Bytes / word_bytes;
  if (is_in_fresh_frame(address))
    return true;
  cell *cells = cells_at<Bytes>(address);
  uint64_t where = recent_sites.find(caller);
  if (!cells || !is_user_site(where))
    return false;
  for (size_t index = 0; index < count; ++index)
    if (!try_cell<Did>(cells[index], address, self.now | where))
      return false;
  return true;
}

template <deed Did, size_t Bytes>
[[gnu::always_inline]] inline void on_access(const void *address) {
  if (self.watch == vigilance::plain &&
      try_access<Did, Bytes>(
          reinterpret_cast<uintptr_t>(address),
          reinterpret_cast<uintptr_t>(__builtin_return_address(0)))) [[likely]]
    return;
  if (is_watching())
    access(address, Bytes, {Did, no_site});
}

} // namespace

#define COBRA_HOOKS(bytes)                                                     \
  COBRA_EXPORT void __tsan_read##bytes(const void *address) {                  \
    on_access<deed::read, bytes>(address);                                     \
  }                                                                            \
  COBRA_EXPORT void __tsan_write##bytes(const void *address) {                 \
    on_access<deed::write, bytes>(address);                                    \
  }
COBRA_HOOKS(1)
COBRA_HOOKS(2)
COBRA_HOOKS(4)
COBRA_HOOKS(8)
COBRA_HOOKS(16)

COBRA_EXPORT void __tsan_read_range(const void *begin, size_t bytes) {
  reads(begin, bytes);
}

COBRA_EXPORT void __tsan_write_range(const void *begin, size_t bytes) {
  writes(begin, bytes);
}

COBRA_EXPORT void __tsan_vptr_update(void *const *address, void *) {
  on_access<deed::write, sizeof(void *)>(address);
}

} // namespace cobra::check
