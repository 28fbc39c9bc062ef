// Judges an access against an earlier one: the exceptions to the two rules.
#include "check/conflicts.h"

#include "check/modules.h"

#include <algorithm>
#include <cerrno>

namespace cobra::check {
namespace {

bool is_known_thread_local(uintptr_t address) {
  return std::ranges::any_of(self.thread_locals, [&](os::address_range block) {
    return block.contains(address);
  });
}

/// The iterations of a loop use one share in turn, where each worker would have
/// its own.
bool is_handed_on(stamp earlier, uintptr_t address) {
  for (const task *each = self.running; each && earlier < each->begin;
       each = each->parent)
    if (each->storage.contains(address))
      return true;
  return false;
}

bool is_restartable(const task &candidate) {
  return candidate.flags & COBRA_RESTARTABLE &&
         candidate.begin >= self.pinned_until;
}

bool is_own(const task &owner, uintptr_t address) {
  return owner.owns_stack_at(address) || owner.storage.contains(address);
}

bool is_preserved(std::span<const cobra_span> saved, uintptr_t address) {
  return std::ranges::any_of(saved, [&](const cobra_span &span) {
    return span.begin <= address && address < span.end &&
           (address - span.begin) % span.stride < span.bytes;
  });
}

bool is_preserved(std::span<const cobra_span> saved, uintptr_t address,
                  size_t bytes) {
  for (size_t offset = 0; offset < bytes; ++offset)
    if (!is_preserved(saved, address + offset))
      return false;
  return true;
}

bool is_errno(uintptr_t address) {
  return address - reinterpret_cast<uintptr_t>(&errno) < sizeof errno;
}

} // namespace

void report_race(stamp earlier, bool wrote, bool was_atomic,
                 const unjoined &tasks, const witness &later,
                 uintptr_t address) {
  site where = site_of(earlier);
  if (where == no_site || self.last_reference ||
      is_known_thread_local(address) || is_handed_on(earlier, address) ||
      is_reported(finding::race, where, later.where))
    return;
  find_thread_locals(self.thread_locals); // a library may have been loaded
  if (!is_known_thread_local(address))
    report(finding::race, {wrote ? deed::write : deed::read, where, was_atomic},
           later, address, tasks.fork, /*is_loop=*/!tasks.frame);
}

void check_promises(cell history, const witness &write, uintptr_t address,
                    size_t bytes) {
  if (self.initializers || is_errno(address))
    return;
  if (write.did == deed::update && history.read < self.now)
    history.read = self.now | write.where;
  cobra_span *end = self.preserved.end();
  for (const task *each = self.running;
       each && history.write < each->begin && !is_own(*each, address);
       each = each->parent) {
    std::span saved(self.preserved.begin() + each->first_preserved, end);
    end = saved.data();
    if (history.read >= each->begin && is_restartable(*each) &&
        !is_preserved(saved, address, bytes))
      return report(finding::false_promise, {deed::read, site_of(history.read)},
                    write, address, each->fork, /*is_loop=*/false);
  }
}

void check_promises_at_free(stamp allocated, stamp last_read, site where,
                            uintptr_t address) {
  if (self.initializers)
    return;
  for (const task *each = self.running; each && allocated < each->begin;
       each = each->parent)
    if (is_restartable(*each))
      return report(
          finding::false_promise,
          {deed::read, last_read >= each->begin ? site_of(last_read) : where},
          {deed::free, where}, address, each->fork, /*is_loop=*/false);
}

} // namespace cobra::check
