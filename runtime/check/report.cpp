// The wording of reports. Scripts parse the first line: docs/check.md has its
// form.
#include "check/report.h"

#include "check/sites.h"
#include "os/thread.h"

#include <algorithm>
#include <unistd.h>

namespace cobra::check {
namespace {

os::spin_lock report_lock; // for `reported`, and for stderr
table reported;
std::atomic<pid_t> reporting_process;

uint64_t key_of(finding what, site first, site second) {
  auto [low, high] = std::minmax(first, second);
  return (uint64_t{high} << site_bits | low) << 1 | (what == finding::race);
}

os::text_output &operator<<(os::text_output &out, place line) {
  return out << line.file << ":" << line.line;
}

os::text_output &operator<<(os::text_output &out, const witness &access) {
  constexpr const char *deeds[] = {"read", "write", "write", "free"};
  return out << (access.is_atomic ? "atomic " : "")
             << deeds[static_cast<int>(access.did)] << " at "
             << place_of(access.where);
}

const char *explanation(finding what, deed later, bool is_loop) {
  if (what == finding::race)
    return is_loop ? "two iterations of the loop touch it, and may run at the "
                     "same time"
                   : "the task made the first access, and has not been joined "
                     "at the second";
  return later == deed::free
             ? "the task is restartable, yet frees memory that it did not "
               "allocate"
             : "the task is restartable, yet overwrites what it has read and "
               "not preserved";
}

} // namespace

bool is_reported(finding what, site earlier, site later) {
  os::locked hold(report_lock);
  return reported.at(key_of(what, earlier, later));
}

void report(finding what, witness earlier, witness later, uintptr_t address,
            place fork, bool is_loop) {
  os::locked hold(report_lock);
  if (reported[key_of(what, earlier.where, later.where)]++)
    return;
  reporting_process = getpid();
  os::message text;
  text << (what == finding::race ? "race: " : "false promise: ") << earlier
       << " and " << later << ", fork at " << place_of(site_at(fork)) << "\n";
  text << "  address " << reinterpret_cast<const void *>(address) << ": "
       << explanation(what, later.did, is_loop);
  text.print();
}

bool has_reported() { return reporting_process == getpid(); }

} // namespace cobra::check
