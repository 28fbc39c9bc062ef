// All that the check knows of one thread. Each thread that forks is checked by
// itself, as if it were the whole program.
#pragma once

#include "check/locks.h"
#include "check/order.h"
#include "check/shadow.h"
#include "os/peers.h"
#include "os/thread.h"

namespace cobra::check {

/// A running task. For a loop, it is the running iteration.
struct task {
  task *parent;
  stamp begin;
  unsigned flags;
  place fork;
  /// Where the task's part of `checker::preserved` begins.
  size_t first_preserved;
  /// Its copies and shares, if they are too large for the stack.
  os::address_range storage;
  cobra_owned *thrown;

  /// The task's own stack frames and copies lie below its record.
  uintptr_t stack() const { return reinterpret_cast<uintptr_t>(this); }
  bool owns_stack_at(uintptr_t address) const {
    return stack_pointer() <= address && address < stack();
  }
};

/// An access to a cell that locks or atomics have been used on.
struct guarded_access {
  stamp when;
  lock_set locks;
  bool writes, is_atomic;
};

/// Of two parallel accesses under different locks, neither can stand in for the
/// other, so such a cell keeps a list.
struct guarded_history {
  cell latest;
  list<guarded_access> accesses;
};

/// The shares so far of a reduction whose variable the forker still uses.
struct pending_fold {
  const cobra_frame *frame;
  stamp forker;
  cobra_arg target;
  void *total;
  place fork;
};

enum class vigilance : uint8_t {
  none,   ///< no task is running or unjoined, or the check itself is running
  plain,  ///< the fast path will do
  careful ///< a lock is held, or one of the exceptions below applies
};

struct checker {
  vigilance watch = vigilance::none;
  bool is_open = false;

  /// The running task, and the one that began last.
  stamp now = 0, newest = 0;
  /// No restartable task that is running began before this.
  stamp promised_from = end_of_time;
  /// The running tasks that began before this enclose a `once` task.
  stamp pinned_until = 0;

  task_order order;
  shadow_memory shadow;
  task *running = nullptr;
  list<cobra_span> preserved;
  list<pending_fold> folds;
  cobra_frame *spare_frames = nullptr;
  const os::exception_state *exceptions = nullptr;

  held_locks locks;
  list<guarded_history> guarded;
  list<size_t> spare_guarded;
  list<os::address_range> thread_locals;

  /// How many one-time initializers are running that tasks could have raced to
  /// start. What they do comes before whoever waits for them.
  unsigned initializers = 0;
  /// A reference count that the running task has brought to zero. Whoever else
  /// had a reference is done with the object that is now being destroyed.
  uintptr_t last_reference = 0;

  bool is_among_tasks() const { return running || !order.is_serial(); }
  /// The task that an access is put down to.
  stamp author() const { return initializers ? 0 : now; }

  void update_watch() {
    watch = !is_among_tasks() ? vigilance::none
            : locks.empty() && !initializers && !last_reference
                ? vigilance::plain
                : vigilance::careful;
  }

  /// Before the thread's first fork.
  void open();
};

[[gnu::tls_model("initial-exec")]] extern constinit thread_local checker self;

inline bool is_watching() { return self.watch != vigilance::none; }

/// While one exists, the check looks away from its own calls of the allocator
/// and from signal handlers. It leaves `errno` as it was.
class [[nodiscard]] unwatched {
public:
  unwatched();
  unwatched(const unwatched &) = delete;
  ~unwatched();

private:
  int saved_errno;
};

} // namespace cobra::check
