// The tasks that one function call has forked.
#pragma once

#include "check/order.h"

struct cobra_frame {
  cobra_frame *next_spare;
  size_t ranges; ///< that it has added to the order
  unsigned exceptions_under_way;
  cobra_owned *thrown;
  bool has_folds;
};
