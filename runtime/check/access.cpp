// Accesses of any size and kind, taken cell by cell. hooks.cpp has the fast
// path for the common ones.
#include "check/access.h"

#include "check/conflicts.h"
#include "check/guarded.h"
#include "check/sites.h"

#include <algorithm>

namespace cobra::check {
namespace {

using chunk = shadow_memory::chunk;

void split(chunk &cells, uintptr_t word) {
  cell &whole = cells.word_at(word);
  for (size_t offset = 0; offset < word_bytes; ++offset)
    cells.byte_at(word + offset) = offset ? duplicate(whole) : whole;
  whole = {split_mark, 0};
}

void rejoin_if_alike(chunk &cells, uintptr_t word) {
  const cell *bytes = &cells.byte_at(word);
  if (std::equal(bytes + 1, bytes + word_bytes, bytes))
    cells.word_at(word) = *bytes;
}

/// Visits a part of one word, or all of one that is split.
template <class Visitor>
void for_each_byte(chunk &cells, uintptr_t begin, uintptr_t end,
                   Visitor &visit) {
  uintptr_t word = begin - begin % word_bytes;
  if (cells.word_at(word).write != split_mark)
    split(cells, word);
  for (uintptr_t at = begin; at != end; ++at)
    visit(cells.byte_at(at), at, 1);
  rejoin_if_alike(cells, word);
}

/// Calls `visit` with each cell of a range, its address and its size.
template <class Visitor>
void for_each_cell(uintptr_t at, size_t bytes, Visitor visit) {
  for (uintptr_t end = at + bytes, next; at != end; at = next) {
    chunk &cells = self.shadow.at(at);
    next = std::min(end, at - at % word_bytes + word_bytes);
    if (cell &word = cells.word_at(at);
        next - at == word_bytes && word.write != split_mark)
      visit(word, at, word_bytes);
    else
      for_each_byte(cells, at, next, visit);
  }
}

/// A reader that is parallel to the running code is kept: whatever is parallel
/// to the running code later is parallel to that reader too.
void access_plain(cell &history, const witness &what, uintptr_t address,
                  size_t bytes) {
  if (const unjoined *tasks = self.order.parallel(history.write, address))
    report_race(history.write, true, false, *tasks, what, address);
  const unjoined *readers = self.order.parallel(history.read, address);
  if (what.did == deed::read) {
    if (!readers)
      history.read = self.author() | what.where;
    return;
  }
  if (readers)
    report_race(history.read, false, false, *readers, what, address);
  if (what.did == deed::update ||
      (what.did == deed::write && may_break_promise(history)))
    check_promises(history, what, address, bytes);
  history.write = self.author() | what.where;
}

void access_range(uintptr_t begin, size_t bytes, const witness &what) {
  bool is_guarded = what.is_atomic || !self.locks.empty();
  for_each_cell(begin, bytes, [&](cell &history, uintptr_t at, size_t size) {
    if (is_guarded || history.write == guarded_mark)
      access_guarded(history, what, at, size);
    else
      access_plain(history, what, at, size);
  });
}

/// New memory counts as written by its task, but in no race.
void make_new(uintptr_t begin, size_t bytes) {
  const cell fresh{self.author() | no_site, 0};
  for_each_cell(begin, bytes, [&](cell &history, uintptr_t, size_t) {
    if (history.write == guarded_mark)
      discard(history);
    history = fresh;
  });
}

/// The allocator's own word before a block. The program never touches it, so
/// its cell can say which task allocated the block.
uintptr_t header_of(const void *block) {
  return reinterpret_cast<uintptr_t>(block) - word_bytes;
}

} // namespace

void access(const volatile void *begin, size_t bytes, witness what) {
  unwatched scope;
  if (what.where == no_site)
    what.where = calling_site();
  access_range(reinterpret_cast<uintptr_t>(begin), bytes, what);
}

void note_allocated(const void *block, size_t bytes) {
  unwatched scope;
  make_new(header_of(block), word_bytes + bytes);
}

void note_mapped(const void *begin, size_t bytes) {
  unwatched scope;
  make_new(reinterpret_cast<uintptr_t>(begin), bytes);
}

void note_freed(const void *block, size_t bytes) {
  unwatched scope;
  auto begin = reinterpret_cast<uintptr_t>(block);
  site where = calling_site();
  check_promises_at_free(latest_at(header_of(block)).write,
                         latest_at(begin).read, where, begin);
  access_range(begin, bytes, {deed::free, where});
  if (self.last_reference - begin < bytes)
    self.last_reference = 0;
}

} // namespace cobra::check
