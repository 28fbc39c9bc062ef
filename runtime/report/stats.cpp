// Counters, and what is reported when the process ends.
#include "report/stats.h"

#include "os/message.h"
#include "report/settings.h"
#include "report/trace.h"
#include "report/upcalls.h"

#include <cobra.h>
#include <cstring>

namespace cobra {

constinit fault_counters counters;

namespace {

long long workers() { return expected_pool_size(); }

template <tally worker_record::*Member> long long total() {
  long long sum = 0;
  for (unsigned index = 0; const worker_record *each = record_of_worker(index);
       ++index)
    sum += (each->*Member).value();
  return sum;
}

template <std::atomic<long long> fault_counters::*Member> long long counted() {
  return (counters.*Member).load();
}

constexpr struct {
  const char *name;
  long long (*value)();
} statistics[] = {
    {"workers", workers},
    {"tasks", total<&worker_record::tasks>},
    {"steals", total<&worker_record::steals>},
    {"faults", counted<&fault_counters::faults>},
    {"restarts", counted<&fault_counters::restarts>},
    {"percolations", counted<&fault_counters::percolations>},
    {"pages_lost", counted<&fault_counters::pages_lost>},
    {"pages_healed", counted<&fault_counters::pages_healed>},
    {"pages_rebuilt", counted<&fault_counters::pages_rebuilt>},
};

/// The lowest priority runs last, so the reports include what other destructors
/// do.
[[gnu::destructor(101)]] void at_exit() { write_reports(); }

} // namespace

void prepare_reports() {
  if (settings().trace_file)
    open_trace(settings().trace_file);
}

void write_reports() {
  static std::atomic<bool> written;
  if (written.exchange(true))
    return;
  write_trace();
  if (!settings().stats)
    return;
  os::message line("{");
  for (const auto &[name, value] : statistics)
    line << (name == statistics[0].name ? "\"" : ", \"") << name
         << "\": " << value();
  (line << "}").print();
}

} // namespace cobra

long long cobra_stat(const char *name) noexcept {
  for (const auto &statistic : cobra::statistics)
    if (name && strcmp(name, statistic.name) == 0)
      return statistic.value();
  return -1;
}
