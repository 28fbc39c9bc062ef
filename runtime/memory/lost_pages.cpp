// Pages whose data is gone, and which of their bytes have been written since.
#include "memory/lost_pages.h"

#include "memory/page_lock.h"
#include "memory/parity.h"
#include "memory/poison.h"
#include "os/assertion.h"
#include "os/message.h"
#include "report/stats.h"

#include <algorithm>
#include <cstring>
#include <new>

namespace cobra {
namespace {

#if defined(__x86_64__)
constexpr bool can_track = true;
#else
constexpr bool can_track = false;
#endif

lost_page *records;
uint64_t last_identity = failure_identity;

size_t record_size(size_t bytes) {
  return sizeof(lost_page) + bytes / os::page_size() * sizeof(uint32_t) + bytes;
}

void remove_record(lost_page &record) {
  lost_page **link = &records;
  while (*link != &record)
    link = &(*link)->next;
  *link = record.next;
  os::unmap(&record, record_size(record.range.end - record.range.begin));
}

/// Ends the tracking of one base page.
void drop_page(lost_page &record, uintptr_t page) {
  record.healed_counts[(page - record.range.begin) / os::page_size()] =
      static_cast<uint32_t>(os::page_size());
  note_page_opened();
  if (--record.closed_pages == 0)
    remove_record(record);
}

const char *track(os::address_range range, os::access rights,
                  const char *not_rebuilt) {
  size_t bytes = range.end - range.begin;
  size_t pages = bytes / os::page_size();
  void *memory = os::try_map(record_size(bytes));
  void *shadow = os::try_map(bytes);
  void *blank = os::try_map(bytes);
  if (!memory || !shadow || !blank ||
      !os::move_pages(blank, range.begin, bytes, os::access::none))
    return "there is no memory to replace it";
  auto *counts =
      reinterpret_cast<uint32_t *>(static_cast<lost_page *>(memory) + 1);
  records = new (memory) lost_page{records,
                                   range,
                                   rights,
                                   ++last_identity,
                                   not_rebuilt,
                                   pages,
                                   static_cast<char *>(shadow),
                                   reinterpret_cast<bool *>(counts + pages),
                                   counts};
  return nullptr;
}

/// Prints a notice if bytes are still lost when the process ends. The priority
/// puts it just before the statistics.
[[gnu::destructor(102)]] void report_lost_bytes() {
  pages_locked hold;
  long long bytes = 0;
  uintptr_t first = 0;
  for (uintptr_t page : untouched_poison()) {
    bytes += static_cast<long long>(os::page_size());
    first = page;
  }
  for (const lost_page *record = records; record; record = record->next) {
    for (uintptr_t page = record->range.begin; page < record->range.end;
         page += os::page_size()) {
      if (!record->is_closed_at(page))
        continue;
      // The program may have unmapped it since.
      std::optional<os::mapping> mapping = os::mapping_at(page);
      if (!mapping || mapping->rights != os::access::none)
        continue;
      size_t index = (page - record->range.begin) / os::page_size();
      bytes += static_cast<long long>(os::page_size() -
                                      record->healed_counts[index]);
      first = page;
    }
  }
  if (bytes)
    (os::message() << "notice: exiting with " << bytes
                   << " bytes still lost to memory errors, some in the page at "
                   << reinterpret_cast<void *>(first)
                   << "; no instruction read them")
        .print();
}

} // namespace

bool lost_page::is_closed_at(uintptr_t address) const {
  return range.contains(address) &&
         healed_counts[(address - range.begin) / os::page_size()] <
             os::page_size();
}

bool lost_page::is_healed(uintptr_t address, size_t bytes) const {
  return !memchr(healed + (address - range.begin), false, bytes);
}

void lost_page::read(uintptr_t address, void *to, size_t bytes) const {
  memcpy(to, shadow + (address - range.begin), bytes);
}

void lost_page::heal(uintptr_t address, const void *from, size_t bytes) {
  COBRA_ASSERT(is_closed_at(address) &&
               address % os::page_size() + bytes <= os::page_size());
  size_t offset = address - range.begin;
  if (from)
    memcpy(shadow + offset, from, bytes);
  uint32_t &count = healed_counts[offset / os::page_size()];
  count += static_cast<uint32_t>(
      std::count(healed + offset, healed + offset + bytes, false));
  std::fill_n(healed + offset, bytes, true);
  if (count < os::page_size())
    return;

  uintptr_t page = os::align_down(address, os::page_size());
  char *whole = shadow + (page - range.begin);
  if (!os::move_pages(whole, page, os::page_size(), rights))
    unrecoverable(as_fault(address), "the healed page could not be mapped");
  if (closed_pages == 1)
    ++counters.pages_healed;
  drop_page(*this, page);
}

lost_page *lost_page_at(uintptr_t address) {
  COBRA_ASSERT(holds_page_lock());
  for (lost_page *record = records; record; record = record->next)
    if (record->is_closed_at(address)) {
      if (!os::is_readable(address))
        return record;
      // The program has unmapped the page, and has other memory there now.
      drop_page(*record, os::align_down(address, os::page_size()));
      break;
    }
  return nullptr;
}

const char *lose(os::address_range range, const os::mapping &mapping) {
  ++counters.pages_lost;
  if (mapping.shared)
    return "the page is shared with a file or another process";
  if (mapping.executable)
    return "the page held code";

  os::access rights = mapping.rights;
  for (uintptr_t page = range.begin; page < range.end; page += os::page_size())
    if (lost_page *earlier = lost_page_at(page)) {
      if (rights == os::access::none)
        rights = earlier->rights;
      os::unmap(earlier->shadow + (page - earlier->range.begin),
                os::page_size());
      drop_page(*earlier, page);
    }

  rebuild_result result = rebuild(range, rights);
  if (result.rebuilt) {
    ++counters.pages_rebuilt;
    note_page_opened();
    return nullptr;
  }
  if (!can_track)
    return "lost pages can be healed only on x86-64";
  return track(range, result.rights, result.why_not);
}

void forget_dead_stack(os::address_range dead) {
  for (lost_page *record = records, *next; record; record = next) {
    next = record->next;
    uintptr_t end = std::min(dead.end, record->range.end);
    for (uintptr_t at = std::max(dead.begin, record->range.begin); at < end;) {
      uintptr_t stop = std::min(end, os::align_up(at + 1, os::page_size()));
      if (lost_page *closed = lost_page_at(at))
        closed->heal(at, nullptr, stop - at);
      at = stop;
    }
  }
}

} // namespace cobra
