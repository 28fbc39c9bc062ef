// What one worker has done, for the statistics and the trace.
#pragma once

#include <atomic>

namespace cobra {

struct trace_buffer;

/// A counter that one thread writes and any may read.
class tally {
public:
  void add() { count.store(value() + 1, std::memory_order_relaxed); }
  long long value() const { return count.load(std::memory_order_relaxed); }

private:
  std::atomic<long long> count = 0;
};

/// Each worker has its own, so that counting touches no shared cache line.
struct worker_record {
  trace_buffer *trace = nullptr; ///< made at the first event
  tally tasks, steals;
};

} // namespace cobra
