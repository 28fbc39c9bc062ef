// Judges an access against an earlier one.
#pragma once

#include "check/checker.h"
#include "check/report.h"

namespace cobra::check {

/// Reports two accesses by parallel tasks, unless real tasks would each have
/// had memory of their own there.
void report_race(stamp earlier, bool wrote, bool was_atomic,
                 const unjoined &tasks, const witness &later,
                 uintptr_t address);

/// False for most cells whose next write breaks no promise, and for no others.
[[gnu::always_inline]] inline bool may_break_promise(cell history) {
  return history.read >= self.promised_from &&
         task_of(history.read) > history.write;
}

/// Reports each restartable task that has read these bytes, and now writes them
/// for the first time.
void check_promises(cell history, const witness &write, uintptr_t address,
                    size_t bytes);

/// Reports a restartable task that began after a block was allocated.
void check_promises_at_free(stamp allocated, stamp last_read, site where,
                            uintptr_t address);

} // namespace cobra::check
