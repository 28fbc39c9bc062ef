// cobra_poison: destroys a page as a memory error would, for tests.
#include "memory/poison.h"

#include "memory/lost_pages.h"
#include "memory/page_lock.h"
#include "memory/traps.h"
#include "os/assertion.h"
#include "report/settings.h"
#include "sched/upcalls.h"

#include <algorithm>
#include <alloca.h>
#include <cerrno>

namespace cobra {
namespace {

constexpr size_t most_poisoned = 16384;
uintptr_t pages[most_poisoned];
os::access earlier_rights[most_poisoned];
size_t count;

size_t index_of(uintptr_t address) {
  COBRA_ASSERT(holds_page_lock());
  uintptr_t page = os::align_down(address, os::page_size());
  return static_cast<size_t>(std::find(pages, pages + count, page) - pages);
}

void remove_at(size_t index) {
  --count;
  pages[index] = pages[count];
  earlier_rights[index] = earlier_rights[count];
}

bool replace_with_nothing(uintptr_t page) {
  void *blank = os::try_map(os::page_size());
  return blank &&
         os::move_pages(blank, page, os::page_size(), os::access::none);
}

[[gnu::noinline]] int poison(uintptr_t page) {
  install_fault_handlers();
  pages_locked hold;
  install_trap_handler();
  std::optional<os::mapping> mapping = os::mapping_at(page);
  if (!mapping)
    return ENOMEM;
  if (is_poisoned(page))
    return 0;
  if (mapping->rights == os::access::none)
    return lost_page_at(page) && !lose({page, page + os::page_size()}, *mapping)
               ? 0
               : EACCES;
  if (mapping->shared || mapping->executable)
    return EINVAL;
  if (count == most_poisoned)
    return ENOSPC;

  bool by_kernel = !settings().poison_by_protection && os::poison_page(page);
  if (!by_kernel && !replace_with_nothing(page))
    return errno;
  pages[count] = page;
  earlier_rights[count++] = mapping->rights;
  return 0;
}

} // namespace

bool is_poisoned(uintptr_t address) {
  if (size_t index = index_of(address);
      index < count && os::is_readable(address))
    remove_at(index); // the address has been mapped anew
  return index_of(address) < count;
}

std::optional<os::mapping> take_poisoned(uintptr_t address) {
  size_t index = index_of(address);
  if (index == count)
    return {};
  os::mapping earlier{{pages[index], pages[index] + os::page_size()},
                      earlier_rights[index],
                      false,
                      false};
  remove_at(index);
  return earlier;
}

std::span<const uintptr_t> untouched_poison() {
  for (size_t index = count; index-- > 0;)
    if (os::is_readable(pages[index]) || !os::mapping_at(pages[index]))
      remove_at(index);
  return {pages, count};
}

} // namespace cobra

int cobra_poison(void *p) noexcept {
  using namespace cobra;
  cobra_worker_id(); // gives this thread a stack for signal handlers
  uintptr_t page =
      os::align_down(reinterpret_cast<uintptr_t>(p), os::page_size());
  // If the page is on this stack, the work must be done clear of it.
  constexpr uintptr_t work_room = 32 << 10;
  uintptr_t above =
      reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - page;
  void *gap = alloca(above < work_room ? above + 256 : 0);
  int error = poison(page);
  asm volatile("" : : "r"(gap));
  return error;
}
