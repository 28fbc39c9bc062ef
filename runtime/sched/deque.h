// A worker's offers: Chase and Lev's deque, bounded. See README.md.
#pragma once

#include "os/assertion.h"

#include <atomic>
#include <bit>
#include <cstdint>

namespace cobra {

template <class Item> class deque {
public:
  /// `slots` must outlive the deque, and `capacity` be a power of two.
  deque(std::atomic<Item *> *slots, unsigned capacity)
      : slots(slots), mask(capacity - 1) {
    COBRA_ASSERT(std::has_single_bit(capacity));
  }

  /// Exact for the owner, except that thieves may be making it smaller.
  unsigned size() const {
    int64_t count = bottom.load(std::memory_order_relaxed) -
                    top.load(std::memory_order_relaxed);
    return count > 0 ? static_cast<unsigned>(count) : 0;
  }

  /// Changes whenever the oldest item is taken.
  int64_t position() const { return top.load(std::memory_order_relaxed); }

  /// For the owner: how many items others have taken.
  int64_t stolen() const { return position() - taken_back; }

  /// For anyone: probably the oldest item, or null. It may be in reuse.
  Item *peek() const {
    int64_t first = position();
    if (first >= bottom.load(std::memory_order_acquire)) // [offer]
      return nullptr;
    Item *item = latest.load(std::memory_order_acquire);
    __builtin_prefetch(&slots[first & mask]);
    return size() == 1 ? item
                       : slots[first & mask].load(std::memory_order_acquire);
  }

  /// For the owner, who keeps size() below the capacity.
  void push(Item *item) {
    COBRA_ASSERT(size() <= mask);
    int64_t end = bottom.load(std::memory_order_relaxed);
    slots[end & mask].store(item, std::memory_order_release);
    latest.store(item, std::memory_order_release);
    bottom.store(end + 1, std::memory_order_release); // [offer]
  }

  /// For the owner: the newest item, or null.
  Item *pop() {
    if (size() == 0)
      return nullptr;
    int64_t last = bottom.load(std::memory_order_relaxed) - 1;
    bottom.store(last, std::memory_order_seq_cst); // [last item]
    int64_t first = top.load(std::memory_order_seq_cst);
    // Thieves cannot take more than was pushed.
    COBRA_ASSERT(first <= last + 1);
    Item *item = slots[last & mask].load(std::memory_order_relaxed);
    if (first < last) {
      latest.store(slots[(last - 1) & mask].load(std::memory_order_relaxed),
                   std::memory_order_release);
      return item;
    }
    bool won = first == last && top.compare_exchange_strong(first, first + 1);
    bottom.store(last + 1, std::memory_order_release); // [offer]
    taken_back += won;
    return won ? item : nullptr;
  }

  /// For anyone: the oldest item if `suits` accepts it, or null. `suits` may
  /// see an item that has since been taken and reused; its answer is then
  /// discarded.
  template <class Predicate> Item *steal(Predicate suits) {
    int64_t first = top.load(std::memory_order_seq_cst); // [last item]
    if (first >= bottom.load(std::memory_order_seq_cst)) // [offer]
      return nullptr;
    Item *item = slots[first & mask].load(std::memory_order_relaxed);
    if (!suits(*item) || !top.compare_exchange_strong(first, first + 1))
      return nullptr;
    return item;
  }

private:
  // One line holds all of it: a thief needs both ends, and the owner writes
  // only when a fork is real.
  alignas(64) std::atomic<int64_t> top = 0;
  std::atomic<int64_t> bottom = 0;
  std::atomic<Item *> latest = nullptr; ///< saves peek() a miss on the slots
  int64_t taken_back = 0;
  std::atomic<Item *> *const slots;
  const int64_t mask;
};

} // namespace cobra
