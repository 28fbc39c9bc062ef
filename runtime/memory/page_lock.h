// The lock on every record of lost and protected pages.
#pragma once

#include "sched/worker.h"

namespace cobra {

/// Signal handlers take it, so whoever holds it must not touch the program's
/// memory. False if this thread holds it already: the fault is then in the
/// records themselves.
bool lock_pages();
void unlock_pages();
void forget_page_lock(); ///< in the child of a fork()

bool holds_page_lock(); ///< whether this thread does

/// Notes, under the lock, that a page which used to trap no longer does.
void note_page_opened();

/// Whether one has opened since this thread last asked. A fault on a page that
/// is in no record may then be out of date, and is worth a second try.
bool page_opened_meanwhile();

/// Holds the lock in a function that user code calls, and keeps the calling
/// task from being abandoned meanwhile.
class [[nodiscard]] pages_locked {
public:
  pages_locked() { lock_pages(); }
  ~pages_locked() { unlock_pages(); }

private:
  interruption outside_the_task;
};

} // namespace cobra
