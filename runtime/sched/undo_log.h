// What a worker's running tasks have preserved, newest last. It is all in this
// header so that cobra_preserve, which loops call often, can inline it.
#pragma once

#include "os/assertion.h"
#include "os/mapping.h"

#include <cobra/abi.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstring>
#include <utility>

namespace cobra {

class undo_log {
public:
  size_t size() const { return used; }

  /// Makes room to save a span. False if memory has run out.
  bool reserve(const cobra_span &span);

  /// Takes effect with its last store, so it may be abandoned at any point.
  void save(const cobra_span &span);

  /// Puts back all that was saved since the log had size `mark`, newest first.
  /// It leaves the log as it is, so it may be abandoned and repeated.
  void restore(size_t mark) const;

  void truncate(size_t mark) {
    COBRA_ASSERT(mark <= used);
    used = mark;
  }

  /// Returns the memory of an empty log that has grown large.
  void trim() {
    COBRA_ASSERT(used == 0);
    if (capacity > kept_capacity) [[unlikely]]
      release();
  }

private:
  static constexpr size_t kept_capacity = size_t{64} << 20;

  [[gnu::noinline]] void release() {
    os::unmap(memory, capacity);
    *this = {};
  }

  static size_t count_of(const cobra_span &span) {
    return span.stride ? (span.end - span.begin) / span.stride : 0;
  }

  /// An entry is a span's items, side by side, and then the span itself.
  static size_t items_size(const cobra_span &span) {
    return os::align_up(span.stride == span.bytes ? span.end - span.begin
                                                  : count_of(span) * span.bytes,
                        alignof(cobra_span));
  }

  /// Calls `copy` with each item, its offset in the entry and its size. The
  /// usual sizes are constants, so that copying them takes no call.
  template <class Copy>
  static void for_each_item(const cobra_span &span, Copy copy) {
    auto each = [&](auto bytes) {
      size_t offset = 0;
      for (uintptr_t at = span.begin; at != span.end; at += span.stride)
        copy(reinterpret_cast<void *>(at),
             std::exchange(offset, offset + bytes), bytes);
    };
    if (span.stride == span.bytes)
      copy(reinterpret_cast<void *>(span.begin), 0, span.end - span.begin);
    else if (span.bytes == 4)
      each(std::integral_constant<size_t, 4>{});
    else if (span.bytes == 8)
      each(std::integral_constant<size_t, 8>{});
    else
      each(span.bytes);
  }

  char *memory = nullptr;
  size_t used = 0, capacity = 0;
};

inline bool undo_log::reserve(const cobra_span &span) {
  if (span.end - span.begin > SIZE_MAX / 4)
    return false;
  size_t needed = used + items_size(span) + sizeof span;
  if (needed <= capacity)
    return true;
  size_t larger = os::align_up(std::max(needed, 2 * capacity), 64 << 10);
  void *grown =
      memory ? os::try_grow(memory, capacity, larger) : os::try_map(larger);
  if (!grown)
    return false;
  memory = static_cast<char *>(grown);
  capacity = larger;
  return true;
}

inline void undo_log::save(const cobra_span &span) {
  COBRA_ASSERT(used + items_size(span) + sizeof span <= capacity);
  char *items = memory + used;
  for_each_item(span, [items](const void *item, size_t offset, size_t bytes) {
    memcpy(items + offset, item, bytes);
  });
  size_t end = used + items_size(span);
  memcpy(memory + end, &span, sizeof span);
  std::atomic_signal_fence(std::memory_order_seq_cst);
  used = end + sizeof span;
}

inline void undo_log::restore(size_t mark) const {
  for (size_t end = used; end > mark;) {
    cobra_span span;
    memcpy(&span, memory + end - sizeof span, sizeof span);
    end -= sizeof span + items_size(span);
    // A mark never lies inside an entry.
    COBRA_ASSERT(end >= mark);
    for_each_item(span, [&](void *item, size_t offset, size_t bytes) {
      memcpy(item, memory + end + offset, bytes);
    });
  }
}

} // namespace cobra
