// Atomic operations, and the locks and reference counts that programs build
// from them. Code from Clang makes the operation itself and then says what it
// did; code from GCC leaves the operation to ThreadSanitizer's entry points.
#include "check/access.h"
#include "check/guarded.h"
#include "check/sites.h"

#include <algorithm>

namespace cobra::check {
namespace {

enum class atomic_kind {
  load, ///< or a compare-and-swap that failed
  store,
  swap, ///< or any other update but the next
  add   ///< or subtract
};

struct operation {
  atomic_kind kind;
  uintptr_t address;
  uint64_t before, after;
};

/// The last number that the thread drew by adding one to a counter.
struct ticket {
  stamp task;
  uintptr_t counter;
  uint64_t number;
};
[[gnu::tls_model("initial-exec")]] thread_local ticket last_ticket;

bool are_near(uintptr_t one, uintptr_t other, size_t bytes) {
  return std::max(one, other) - std::min(one, other) <= bytes;
}

/// A ticket lock has two counters, at most a cache line or two apart.
bool serves_last_ticket(const operation &load) {
  return last_ticket.task == self.now && last_ticket.number == load.after &&
         last_ticket.counter != load.address &&
         are_near(last_ticket.counter, load.address, 128);
}

/// A variable may be a lock from when a task swaps another value into it, or
/// finds its ticket there. It proves to be one if that task gives it back.
void follow_spin_locks(const operation &done) {
  held_locks &locks = self.locks;
  auto take = [&](uint64_t free) {
    locks.acquire(done.address, lock_kind::spun, self.now, self.newest, free);
  };
  if (done.kind == atomic_kind::load) {
    if (serves_last_ticket(done)) {
      last_ticket = {};
      take(done.after + 1);
    }
  } else if (done.kind == atomic_kind::store ||
             locks.is_freed_by(done.address, done.after)) {
    locks.release(done.address, self.order.unjoined_until());
  } else if (done.kind == atomic_kind::swap && done.before != done.after) {
    take(done.before);
  } else if (done.kind == atomic_kind::add && done.after == done.before + 1) {
    last_ticket = {self.now, done.address, done.before};
  }
}

/// std::shared_ptr destroys its object when one count runs out. It then lowers
/// a second count beside the first, and frees both if that runs out too.
/// libstdc++ counts down to 0, and libc++ to -1.
void follow_reference_counts(const operation &done, size_t bytes,
                             const void *caller) {
  bool runs_out = bytes == sizeof(int) ? done.after == 0 : done.after == ~0ULL;
  if (done.kind != atomic_kind::add)
    return;
  if (self.last_reference) {
    if (!runs_out && are_near(self.last_reference, done.address, bytes))
      self.last_reference = 0;
  } else if (runs_out && is_contended(done.address) &&
             counts_references(caller)) {
    self.last_reference = done.address;
  }
}

uint64_t value_at(const volatile void *address, size_t bytes) {
  switch (bytes) {
  case 1:
    return *static_cast<const volatile uint8_t *>(address);
  case 2:
    return *static_cast<const volatile uint16_t *>(address);
  case 4:
    return *static_cast<const volatile uint32_t *>(address);
  default:
    return *static_cast<const volatile uint64_t *>(address);
  }
}

void note_atomic(atomic_kind kind, const volatile void *address, size_t bytes,
                 uint64_t before, const void *caller) {
  if (!is_watching() && self.locks.empty())
    return;
  constexpr deed deeds[] = {deed::read, deed::write, deed::update,
                            deed::update};
  if (is_watching())
    access(address, bytes, {deeds[static_cast<int>(kind)], no_site, true});
  if (bytes > sizeof before)
    return;
  unwatched scope;
  operation done{kind, reinterpret_cast<uintptr_t>(address), before,
                 value_at(address, bytes)};
  follow_spin_locks(done);
  follow_reference_counts(done, bytes, caller);
}

__extension__ using uint128_t = unsigned __int128;

/// Objects of 16 bytes take a lock, as they do in libatomic.
os::spin_lock wide_lock;

/// Replaces an object by a function of its value, and returns that value.
template <class T, class Change> T modify(volatile T *object, Change change) {
  if constexpr (sizeof(T) > sizeof(uint64_t)) {
    os::locked hold(wide_lock);
    T before = *object;
    if (T after = change(before); after != before)
      *object = after;
    return before;
  } else {
    T before = __atomic_load_n(object, __ATOMIC_SEQ_CST);
    while (!__atomic_compare_exchange_n(object, &before, change(before), true,
                                        __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST))
      continue;
    return before;
  }
}

template <class T, class Change>
[[gnu::always_inline]] inline T update(atomic_kind kind, volatile T *object,
                                       Change change) {
  T before = modify(object, change);
  note_atomic(kind, object, sizeof(T), before, __builtin_return_address(0));
  return before;
}

template <class T> T load(const volatile T *object) {
  T value;
  if constexpr (sizeof(T) > sizeof(uint64_t))
    value = modify(const_cast<volatile T *>(object), [](T old) { return old; });
  else
    value = __atomic_load_n(object, __ATOMIC_SEQ_CST);
  note_atomic(atomic_kind::load, object, sizeof(T), value, nullptr);
  return value;
}

template <class T>
bool compare_and_swap(volatile T *object, T *expected, T now) {
  reads(expected, sizeof(T));
  T wanted = *expected;
  T before = modify(object, [&](T old) { return old == wanted ? now : old; });
  note_atomic(before == wanted ? atomic_kind::swap : atomic_kind::load, object,
              sizeof(T), before, nullptr);
  if (before != wanted) {
    writes(expected, sizeof(T));
    *expected = before;
  }
  return before == wanted;
}

} // namespace

COBRA_EXPORT void cobra_check_atomic_load(const void *object, size_t bytes) {
  note_atomic(atomic_kind::load, object, bytes, 0, nullptr);
}

COBRA_EXPORT void cobra_check_atomic_store(const void *object, size_t bytes) {
  note_atomic(atomic_kind::store, object, bytes, 0, nullptr);
}

COBRA_EXPORT void cobra_check_atomic_swap(const void *object, size_t bytes,
                                          uint64_t before, int succeeded) {
  note_atomic(succeeded ? atomic_kind::swap : atomic_kind::load, object, bytes,
              before, nullptr);
}

COBRA_EXPORT void cobra_check_atomic_add(const void *object, size_t bytes,
                                         uint64_t before) {
  note_atomic(atomic_kind::add, object, bytes, before,
              __builtin_return_address(0));
}

// The memory orders follow the parameters here. All are taken for the
// strongest. NOLINTBEGIN(bugprone-macro-parentheses)
#define COBRA_UPDATE(bits, name, kind, result)                                 \
  COBRA_EXPORT uint##bits##_t __tsan_atomic##bits##_##name(                    \
      volatile uint##bits##_t *object, uint##bits##_t value, int) {            \
    return update(atomic_kind::kind, object,                                   \
                  [=]([[maybe_unused]] uint##bits##_t old) {                   \
                    return static_cast<uint##bits##_t>(result);                \
                  });                                                          \
  }
#define COBRA_COMPARE(bits, name)                                              \
  COBRA_EXPORT int __tsan_atomic##bits##_compare_exchange_##name(              \
      volatile uint##bits##_t *object, uint##bits##_t *expected,               \
      uint##bits##_t value, int, int) {                                        \
    return compare_and_swap(object, expected, value);                          \
  }
#define COBRA_ATOMICS(bits)                                                    \
  COBRA_EXPORT uint##bits##_t __tsan_atomic##bits##_load(                      \
      const volatile uint##bits##_t *object, int) {                            \
    return load(object);                                                       \
  }                                                                            \
  COBRA_UPDATE(bits, store, store, value)                                      \
  COBRA_UPDATE(bits, exchange, swap, value)                                    \
  COBRA_UPDATE(bits, fetch_add, add, old + value)                              \
  COBRA_UPDATE(bits, fetch_sub, add, old - value)                              \
  COBRA_UPDATE(bits, fetch_and, swap, (old & value))                           \
  COBRA_UPDATE(bits, fetch_or, swap, old | value)                              \
  COBRA_UPDATE(bits, fetch_xor, swap, old ^ value)                             \
  COBRA_UPDATE(bits, fetch_nand, swap, ~(old & value))                         \
  COBRA_COMPARE(bits, strong)                                                  \
  COBRA_COMPARE(bits, weak)
// NOLINTEND(bugprone-macro-parentheses)
COBRA_ATOMICS(8)
COBRA_ATOMICS(16)
COBRA_ATOMICS(32)
COBRA_ATOMICS(64)
COBRA_ATOMICS(128)

COBRA_EXPORT void __tsan_atomic_thread_fence(int) {
  std::atomic_thread_fence(std::memory_order_seq_cst);
}

COBRA_EXPORT void __tsan_atomic_signal_fence(int) {
  std::atomic_signal_fence(std::memory_order_seq_cst);
}

} // namespace cobra::check
