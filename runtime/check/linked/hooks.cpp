// What instrumented code calls before a load or a store. The names are those of
// ThreadSanitizer, whose instrumentation GCC provides.
#include "check/access.h"
#include "check/conflicts.h"
#include "check/sites.h"

namespace cobra::check {
namespace {

/// Whether an address above the stack pointer is in a frame that the running
/// task has made since its last unjoined fork. No parallel task can know of it,
/// and no promise is about it; tasks that are forked later come after this
/// access.
[[gnu::always_inline]] inline bool is_in_fresh_frame(uintptr_t address) {
  const unjoined &newest = self.order.newest();
  return address <
         (newest.end > self.now ? newest.stack : self.running->stack());
}

/// How much of the order an access must be compared with.
enum class rivals {
  none,   ///< it is in stack that all unjoined tasks have left behind
  newest, ///< it is off the stack, and gives up if the newest range cannot tell
  all
};

/// Records an access that is in no conflict. Else it returns false.
template <deed Did, rivals Among>
[[gnu::always_inline]] inline bool try_cell(cell &history, uintptr_t address,
                                            uintptr_t caller) {
  const task_order &order = self.order;
  if constexpr (Among == rivals::newest) {
    if (!order.precedes_all(history.write) &&
        (history.write >= end_of_time || !order.surely_precedes(history.write)))
        [[unlikely]]
      return false;
    if (!order.surely_precedes(history.read))
      return Did == deed::read && order.newest().begin <= history.read;
  } else if (history.write >= end_of_time) {
    return false;
  } else if constexpr (Among == rivals::all) {
    if (order.parallel(history.write, address))
      return false;
    if (order.parallel(history.read, address))
      return Did == deed::read;
  }
  if (Did == deed::write && may_break_promise(history) &&
      !self.running->owns_stack_at(address)) [[unlikely]]
    return false;
  uint64_t where = recent_sites.find(caller);
  if (!is_user_site(where)) [[unlikely]]
    return false;
  (Did == deed::read ? history.read : history.write) = self.now | where;
  return true;
}

/// On failure some cells may have the access already, which does no harm.
template <deed Did, size_t Bytes, rivals Among>
[[gnu::always_inline]] inline bool try_access(uintptr_t address,
                                              uintptr_t caller) {
  constexpr size_t count = Bytes < word_bytes ? Bytes : Bytes / word_bytes;
  shadow_memory::chunk *near = self.shadow.find(address);
  if (!near || address % Bytes) [[unlikely]]
    return false;
  cell *cells = &near->word_at(address);
  if (Bytes < word_bytes) {
    if (cells->write != split_mark)
      return false;
    cells = &near->byte_at(address);
  }
  for (size_t index = 0; index < count; ++index)
    if (!try_cell<Did, Among>(cells[index], address, caller))
      return false;
  return true;
}

/// Apart from on_access, which then has no registers to save.
template <deed Did, size_t Bytes>
[[gnu::noinline]] void on_harder_access(const void *address, uintptr_t caller) {
  if (self.watch != vigilance::plain ||
      !try_access<Did, Bytes, rivals::all>(reinterpret_cast<uintptr_t>(address),
                                           caller))
    access(address, Bytes, {Did, no_site});
}

template <deed Did, size_t Bytes>
[[gnu::always_inline]] inline void on_access(const void *pointer) {
  auto address = reinterpret_cast<uintptr_t>(pointer);
  auto caller = reinterpret_cast<uintptr_t>(__builtin_return_address(0));
  bool is_done =
      self.watch != vigilance::plain ? !is_watching()
      : address < stack_pointer()
          ? try_access<Did, Bytes, rivals::newest>(address, caller)
          : is_in_fresh_frame(address) ||
                (address < self.order.newest().lowest_stack &&
                 try_access<Did, Bytes, rivals::none>(address, caller));
  if (!is_done) [[unlikely]]
    on_harder_access<Did, Bytes>(pointer, caller);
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
