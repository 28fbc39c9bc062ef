// The tasks that one function call has forked.
#pragma once

#include "check/order.h"

namespace cobra::check {

/// The shares so far of a reduction whose variable the forker still uses.
struct pending_fold {
  cobra_arg target;
  void *total;
  place fork;
};

} // namespace cobra::check

struct cobra_frame {
  cobra_frame *next_spare;
  size_t ranges; ///< that it has added to the order
  unsigned exceptions_under_way;
  cobra_owned *thrown;
  cobra::check::list<cobra::check::pending_fold> folds;
};
