// The locks that a thread holds, and which accesses they protect.
#pragma once

#include "check/containers.h"
#include "check/stamp.h"

#include <algorithm>
#include <span>

namespace cobra::check {

/// A lock's address, and how it was held.
struct lock_use {
  uint64_t address : 60;
  uint64_t shared : 1; ///< for reading
  uint64_t spun : 1;   ///< an atomic variable, which may be no lock after all
  uint64_t inherited : 1; ///< the task's forker took it
  bool operator==(const lock_use &) const = default;
};

/// The locks held at one access.
struct lock_set {
  static constexpr size_t room = 3;
  lock_use uses[room];
  /// More than `room` if some are missing, which are then taken to be any.
  uint8_t count;

  std::span<const lock_use> known() const {
    return {uses, count < room ? count : room};
  }
  bool includes(const lock_set &other) const;
};

enum class lock_kind { exclusive, shared, spun };

class held_locks {
public:
  bool empty() const { return held.empty(); }
  lock_set snapshot(stamp now) const;

  /// Whether a lock keeps the running code apart from an earlier access.
  /// `is_new` says of a lock that another had its address at that time.
  template <class Test>
  bool exclude(stamp earlier, const lock_set &theirs, Test is_new) const {
    return std::ranges::any_of(held, [&](const holding &ours) {
      return earlier < ours.since && has_in_common(ours.use, theirs) &&
             !is_new(ours.use);
    });
  }

  /// `newest` is the task that began last. An atomic variable that looks like
  /// a lock is `free` when it has that value.
  void acquire(uintptr_t address, lock_kind kind, stamp now, stamp newest,
               uint64_t free = 0);
  /// `unjoined_until` is the end of the newest tasks that may still be running.
  void release(uintptr_t address, stamp unjoined_until);
  /// Whether an atomic variable is held as a lock that is free at this value.
  bool is_freed_by(uintptr_t address, uint64_t value) const;
  /// What a task has not given back at its end was no spin lock.
  void drop_spun(stamp task);

  void close();

private:
  struct holding {
    lock_use use;
    stamp holder;
    stamp since; ///< later tasks began under this very acquisition
    uint64_t free;
  };

  /// What has been learnt of a lock.
  enum fact : uint64_t {
    was_released = 1, ///< so an atomic variable does serve as a lock
    was_outlived = 2 ///< by a task forked under it, which it thus did not cover
  };

  holding *find(uintptr_t address) const;
  bool is_doubtful(const lock_use &use) const;
  bool covers(const lock_use &use) const;
  bool has_in_common(const lock_use &ours, const lock_set &theirs) const;
  void limit_doubtful();

  list<holding> held;
  table facts;
};

} // namespace cobra::check
