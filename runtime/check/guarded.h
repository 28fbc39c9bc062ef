// The cells that locks or atomics have been used on.
#pragma once

#include "check/checker.h"
#include "check/report.h"

namespace cobra::check {

/// Checks and records an access to any cell that is not split.
void access_guarded(cell &history, const witness &access, uintptr_t address,
                    size_t bytes);

/// The stamps that a byte has, or would have without locks and atomics.
cell latest_at(uintptr_t address);
/// Whether a task that is parallel to the running code has used an atomic.
bool is_contended(uintptr_t address);

/// A cell with the same history, which can change apart from the original.
cell duplicate(cell history);
/// Called before a cell is overwritten.
void discard(cell history);

} // namespace cobra::check
