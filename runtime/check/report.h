// What the check tells the user.
#pragma once

#include "check/order.h"

namespace cobra::check {

/// As ThreadSanitizer's.
constexpr int status_after_report = 66;

enum class deed : uint8_t {
  read,
  write,
  update, ///< reads and then writes
  free
};

enum class finding { race, false_promise };

struct witness {
  deed did;
  site where;
  bool is_atomic = false;
};

/// Whether the two lines have been reported together.
bool is_reported(finding what, site earlier, site later);

/// Prints a finding, once for each pair of lines.
void report(finding what, witness earlier, witness later, uintptr_t address,
            place fork, bool is_loop);

/// Whether this very process has, and not the one that it was forked from.
bool has_reported();

} // namespace cobra::check
