// Counters, and what is reported when the process ends.
#pragma once

#include <atomic>

namespace cobra {

/// Events too rare to count per worker.
struct fault_counters {
  std::atomic<long long> faults, restarts, percolations;
  std::atomic<long long> pages_lost, pages_healed, pages_rebuilt;
};
extern constinit fault_counters counters;

/// Opens what the settings ask for.
void prepare_reports();

/// Writes the statistics and the trace, once. Safe in a signal handler.
void write_reports();

} // namespace cobra
