// cobra_protect. Parity cannot tell that the very page which was lost had been
// written, so protected pages are also made read-only: the first write to one
// takes it out of its group.
#include "memory/parity.h"

#include "memory/checksum.h"
#include "memory/lost_pages.h"
#include "memory/page_lock.h"
#include "memory/poison.h"
#include "memory/traps.h"
#include "os/assertion.h"
#include "os/call_stack.h"
#include "sched/pool.h"

#include <cerrno>
#include <cstring>
#include <new>

namespace cobra {
namespace {

/// With a checksum and a flag for each page, this makes 1.8% extra memory.
constexpr size_t pages_per_group = 64;

/// Writes beside the protected bytes that an end page survives. Each traps.
constexpr unsigned most_neighbour_writes = 256;

struct region {
  region *next;
  os::address_range data, pages;
  size_t page_size, page_count, group_count;
  bool writable; ///< and so in need of a guard
  unsigned neighbour_writes;
  char *parity;
  uint64_t *checksums;
  bool *covered; ///< the page is in its group's parity, and guarded

  size_t index_of(uintptr_t address) const {
    return (address - pages.begin) / page_size;
  }
  uintptr_t page(size_t index) const { return pages.begin + index * page_size; }
  bool covers(uintptr_t address) const {
    return pages.contains(address) && covered[index_of(address)];
  }
  bool has_neighbours(size_t index) const {
    return page(index) < data.begin || page(index + 1) > data.end;
  }
  /// Adjacent pages are in different groups, as errors come in clusters.
  char *parity_of(size_t index) const {
    return parity + index % group_count * page_size;
  }
  /// Adds a page to its group, or takes it out again.
  void toggle(size_t index, const void *content) {
    checksums[index] = add_to_parity(
        parity_of(index), static_cast<const char *>(content), page_size);
    covered[index] = !covered[index];
  }
  size_t mapped_bytes() const {
    return group_count * page_size + sizeof(region) +
           page_count * (sizeof(uint64_t) + sizeof(bool));
  }
};

region *regions;

template <class Visitor> void for_each_cover(uintptr_t address, Visitor visit) {
  COBRA_ASSERT(holds_page_lock());
  for (region *each = regions; each; each = each->next)
    if (each->covers(address))
      visit(*each, each->index_of(address));
}

region *cover_of(uintptr_t address) {
  region *found = nullptr;
  for_each_cover(address, [&](region &each, size_t) { found = &each; });
  return found;
}

/// Pages that are returned unless they are moved into place.
class scratch_pages {
public:
  explicit scratch_pages(size_t bytes)
      : bytes(bytes), memory(static_cast<char *>(os::map(bytes))) {}
  scratch_pages(const scratch_pages &) = delete;
  ~scratch_pages() {
    if (memory)
      os::unmap(memory, bytes);
  }
  char *data() const { return memory; }

  bool install_read_only(uintptr_t target) {
    if (!os::move_pages(memory, target, bytes, os::access::read))
      return false;
    memory = nullptr;
    return true;
  }

private:
  size_t bytes;
  char *memory;
};

/// Fills `result`, which is zeroed. Returns null or the reason for failing.
const char *recompute(const region &owner, size_t index, char *result,
                      os::address_range lost) {
  scratch_pages other(owner.page_size);
  memcpy(result, owner.parity_of(index), owner.page_size);
  for (size_t at = index % owner.group_count; at < owner.page_count;
       at += owner.group_count) {
    if (at == index || !owner.covered[at])
      continue;
    if (lost.contains(owner.page(at)) ||
        !os::try_read(other.data(), owner.page(at), owner.page_size) ||
        add_to_parity(result, other.data(), owner.page_size) !=
            owner.checksums[at])
      return "a second page of its parity group is lost or has changed";
  }
  if (add_to_parity(other.data(), result, owner.page_size) !=
      owner.checksums[index])
    return "its parity does not match its checksum";
  return nullptr;
}

const char *rebuild_into(scratch_pages &result, os::address_range lost,
                         os::access rights) {
  for (uintptr_t at = lost.begin; at < lost.end;) {
    region *owner = cover_of(at);
    // Without the guard, the address now belongs to other data.
    if (!owner || rights != os::access::read)
      return "it has been written since cobra_protect";
    if (at + owner->page_size > lost.end || at % owner->page_size != 0)
      return "less than a page of its mapping was lost";
    if (const char *failure =
            recompute(*owner, owner->index_of(at),
                      result.data() + (at - lost.begin), lost))
      return failure;
    at += owner->page_size;
  }
  return result.install_read_only(lost.begin) ? nullptr
                                              : "it could not be mapped";
}

/// A lost page cannot be taken out of parity. What is rebuilt from its group
/// from now on will not match its checksum.
void abandon_group(region &owner, size_t lost_index) {
  owner.covered[lost_index] = false;
}

void lift_guard(const region &owner, size_t first, size_t end) {
  if (!owner.writable || first == end)
    return;
  os::set_access(owner.page(first), (end - first) * owner.page_size,
                 os::access::read_write);
  note_page_opened();
}

void remove_region(region &old) {
  // This is the last chance to rebuild a page that nothing has touched.
  for (size_t index = 0; index < old.page_count; ++index)
    if (old.covered[index] && is_poisoned(old.page(index)))
      if (std::optional<os::mapping> mapping = take_poisoned(old.page(index)))
        lose(mapping->range, *mapping);

  region **link = &regions;
  while (*link != &old)
    link = &(*link)->next;
  *link = old.next;
  size_t run = 0;
  for (size_t index = 0; index < old.page_count; ++index)
    if (!old.covered[index] ||
        (old.has_neighbours(index) && cover_of(old.page(index)))) {
      lift_guard(old, run, index);
      run = index + 1;
    }
  lift_guard(old, run, old.page_count);
  os::unmap(old.parity, old.mapped_bytes());
}

/// Whether trapping the writes to a page could stop the handler from running.
bool handler_may_write(uintptr_t page) {
  for (unsigned index = 0; index < worker_count(); ++index)
    if (worker_at(index).stack.contains(page))
      return true;
  return os::is_runtime_data(page);
}

/// Finds whether a range is writable. Returns 0 or an errno value.
int survey(os::address_range pages, bool &writable) {
  for (uintptr_t at = pages.begin; at < pages.end;) {
    std::optional<os::mapping> mapping = os::mapping_at(at);
    if (!mapping)
      return ENOMEM;
    if (mapping->shared || mapping->executable)
      return EINVAL;
    if (mapping->rights == os::access::none)
      return lost_page_at(at) || is_poisoned(at) ? EHWPOISON : EACCES;
    bool guarded = is_guarded(at);
    bool here = guarded || mapping->rights == os::access::read_write;
    if (at != pages.begin && here != writable)
      return EINVAL;
    writable = here;
    at = guarded ? at + os::page_size() : mapping->range.end;
  }
  return 0;
}

region *make_region(os::address_range data, size_t page_size) {
  region shape{};
  shape.data = data;
  shape.pages = {os::align_down(data.begin, page_size),
                 os::align_up(data.end, page_size)};
  shape.page_size = page_size;
  shape.page_count = (shape.pages.end - shape.pages.begin) / page_size;
  shape.group_count = (shape.page_count - 1) / pages_per_group + 1;
  shape.parity = static_cast<char *>(os::try_map(shape.mapped_bytes()));
  if (!shape.parity)
    return nullptr;
  auto *made = new (shape.parity + shape.group_count * page_size) region(shape);
  made->checksums = reinterpret_cast<uint64_t *>(made + 1);
  made->covered = reinterpret_cast<bool *>(made->checksums + made->page_count);
  return made;
}

/// A loop body over groups. It goes through their pages in address order.
void compute_groups(const cobra_arg *args, cobra_count begin, cobra_count end,
                    int) {
  auto &made = *static_cast<region *>(args[0].address);
  memset(made.parity_of(begin), 0, (end - begin) * made.page_size);
  for (size_t row = 0; row < made.page_count; row += made.group_count)
    for (size_t index = row + begin;
         index < std::min<size_t>(row + end, made.page_count); ++index) {
      made.covered[index] = false;
      if (!made.has_neighbours(index))
        made.toggle(index, reinterpret_cast<void *>(made.page(index)));
    }
}

/// Other threads may be writing beside the data, so an end page is guarded
/// before it is read.
void cover_end_page(region &made, size_t index) {
  if (made.covered[index] || handler_may_write(made.page(index)))
    return;
  scratch_pages copy(made.page_size);
  if (!os::is_readable(made.page(index)) ||
      !os::set_access(made.page(index), made.page_size, os::access::read))
    return;
  if (os::try_read(copy.data(), made.page(index), made.page_size))
    made.toggle(index, copy.data());
  else
    lift_guard(made, index, index + 1);
}

int activate(region &made) {
  install_trap_handler();
  uintptr_t inner_begin = os::align_up(made.data.begin, made.page_size);
  uintptr_t inner_end = os::align_down(made.data.end, made.page_size);
  for (uintptr_t page = inner_begin; page < inner_end; page += made.page_size)
    if (lost_page_at(page) || is_poisoned(page))
      return EHWPOISON;
  if (inner_begin < inner_end &&
      !os::set_access(inner_begin, inner_end - inner_begin, os::access::read))
    return errno;
  cover_end_page(made, 0);
  cover_end_page(made, made.page_count - 1);
  made.next = regions;
  regions = &made;
  return 0;
}

/// Protecting the same address again starts afresh.
int make_way(os::address_range data) {
  for (region *each = regions; each; each = each->next)
    if (each->data.begin != data.begin && each->data.begin < data.end &&
        data.begin < each->data.end)
      return EEXIST;
  for (region *each = regions; each; each = each->next)
    if (each->data.begin == data.begin) {
      remove_region(*each);
      break;
    }
  return 0;
}

} // namespace

rebuild_result rebuild(os::address_range lost, os::access rights) {
  bool known = false, guarded = false;
  for (region *each = regions; each; each = each->next)
    known |= each->pages.begin < lost.end && lost.begin < each->pages.end;
  if (!known)
    return {false, rights, nullptr};

  scratch_pages result(lost.end - lost.begin);
  const char *failure = rebuild_into(result, lost, rights);
  for (uintptr_t at = lost.begin; failure && at < lost.end;
       at += os::page_size())
    for_each_cover(at, [&](region &owner, size_t index) {
      guarded |= owner.writable;
      abandon_group(owner, index);
    });
  return {!failure, guarded ? os::access::read_write : rights, failure};
}

bool is_guarded(uintptr_t address) {
  region *owner = cover_of(address);
  return owner && owner->writable;
}

void drop_guard(uintptr_t address) {
  region *owner = cover_of(address);
  size_t page_index = owner->index_of(address);
  scratch_pages copy(owner->page_size);
  bool readable =
      os::try_read(copy.data(), owner->page(page_index), owner->page_size);
  for_each_cover(address, [&](region &each, size_t index) {
    readable ? each.toggle(index, copy.data()) : abandon_group(each, index);
  });
  if (os::set_access(owner->page(page_index), owner->page_size,
                     os::access::read_write))
    return note_page_opened();
  remove_region(*owner); // too many mappings: one large one has to do
}

void write_guarded(uintptr_t address, const void *from, size_t bytes) {
  bool keeps_guard = true;
  for_each_cover(address, [&](region &each, size_t) {
    keeps_guard &=
        ++each.neighbour_writes <= most_neighbour_writes &&
        each.page_size == os::page_size() &&
        (address >= each.data.end || address + bytes <= each.data.begin);
  });
  uintptr_t page = os::align_down(address, os::page_size());
  scratch_pages changed(os::page_size());
  if (!keeps_guard || !os::try_read(changed.data(), page, os::page_size())) {
    drop_guard(address);
    os::try_write(address, from, bytes);
    return;
  }
  auto toggle_all = [&] {
    for_each_cover(address, [&](region &each, size_t index) {
      each.toggle(index, changed.data());
      each.covered[index] = true;
    });
  };
  toggle_all();
  memcpy(changed.data() + (address - page), from, bytes);
  toggle_all();
  if (!changed.install_read_only(page))
    unrecoverable({COBRA_CAUSE_MEMORY, 0, reinterpret_cast<void *>(address),
                   os::page_size()},
                  "a write beside protected data could not be mapped");
}

} // namespace cobra

using namespace cobra;

int cobra_protect(const void *p, size_t bytes) noexcept {
  os::address_range data{reinterpret_cast<uintptr_t>(p),
                         reinterpret_cast<uintptr_t>(p) + bytes};
  if (!p || data.end <= data.begin || bytes > SIZE_MAX / 2)
    return EINVAL;
  cobra_worker_id(); // starts the pool, and with it the signal handlers
  region *made = nullptr;
  {
    pages_locked hold;
    size_t page_size = os::backing_page_size(data.begin);
    bool writable = false;
    if (int error = make_way(data))
      return error;
    if (int error =
            survey({os::align_down(data.begin, page_size), data.end}, writable))
      return error;
    made = make_region(data, page_size);
    if (!made)
      return ENOMEM;
    made->writable = writable;
  }
  const cobra_arg args[] = {{made, 0, COBRA_ARG_SHARED}};
  cobra_loop(compute_groups, COBRA_ARGS(args), COBRA_RESTARTABLE,
             "cobra_protect", 0, made->group_count, 8, 0);

  pages_locked hold;
  int error = activate(*made);
  if (error)
    os::unmap(made->parity, made->mapped_bytes());
  return error;
}

int cobra_unprotect(const void *p) noexcept {
  pages_locked hold;
  for (region *each = regions; each; each = each->next)
    if (each->data.begin == reinterpret_cast<uintptr_t>(p)) {
      remove_region(*each);
      return 0;
    }
  return ENOENT;
}
