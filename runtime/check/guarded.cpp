// The cells that locks or atomics have been used on. Each keeps the accesses
// that no other can stand in for, after the ALL-SETS algorithm of Cheng, Feng,
// Leiserson, Randall and Stark.
#include "check/guarded.h"

#include "check/conflicts.h"

#include <algorithm>
#include <utility>

namespace cobra::check {
namespace {

/// A variable that is read under many different locks would otherwise make each
/// access slower than the last. What is left out can only hide a race.
constexpr size_t most_of_a_kind = 8;

cell add_history(cell latest) {
  size_t index = self.guarded.size();
  if (self.spare_guarded.empty()) {
    self.guarded.push({});
  } else {
    index = self.spare_guarded.back();
    self.spare_guarded.pop();
  }
  self.guarded[index].latest = latest;
  return {guarded_mark, index};
}

cell make_guarded(cell plain) {
  cell added = add_history(plain);
  for (auto [when, writes] :
       {std::pair(plain.write, true), std::pair(plain.read, false)})
    if (when >= one_task)
      self.guarded[added.read].accesses.push({when, {}, writes, false});
  return added;
}

/// Each task may have a lock of its own, at an address that they use in turn.
bool is_new_lock(const lock_use &lock, stamp earlier, const unjoined &tasks) {
  return tasks.owned(lock.address, stack_pointer()) ||
         (!lock.spun && task_of(latest_at(lock.address).write) > earlier);
}

bool conflicts(const guarded_access &earlier, const guarded_access &later,
               const unjoined &tasks) {
  return (earlier.writes || later.writes) &&
         !(earlier.is_atomic && later.is_atomic) &&
         !self.locks.exclude(earlier.when, earlier.locks, [&](lock_use lock) {
           return is_new_lock(lock, earlier.when, tasks);
         });
}

/// Whether all that conflicts with `other` conflicts with `one` too.
bool stands_in_for(const guarded_access &one, const guarded_access &other) {
  return (one.writes || !other.writes) && (!one.is_atomic || other.is_atomic) &&
         site_of(one.when) != no_site && other.locks.includes(one.locks);
}

void record(list<guarded_access> &accesses, const guarded_access &added,
            uintptr_t address) {
  size_t alike = 0;
  bool is_needed = true;
  accesses.erase_if([&](const guarded_access &each) {
    if (self.order.parallel(each.when, address))
      is_needed &= each.writes != added.writes || !stands_in_for(each, added);
    else if (stands_in_for(added, each) || each.when < one_task)
      return true;
    alike += each.writes == added.writes;
    return false;
  });
  if (is_needed && alike == most_of_a_kind) {
    auto *oldest =
        std::ranges::find(accesses, added.writes, &guarded_access::writes);
    *std::copy(oldest + 1, accesses.end(), oldest) = added;
  } else if (is_needed) {
    accesses.push(added);
  }
}

/// Whether two stamps say all that a history does, so that the fast path can
/// have the cell back.
bool is_plain(const guarded_history &history) {
  return std::ranges::all_of(history.accesses, [&](const guarded_access &each) {
    return !each.is_atomic && each.locks.count == 0 &&
           each.when ==
               (each.writes ? history.latest.write : history.latest.read);
  });
}

} // namespace

void access_guarded(cell &history, const witness &access, uintptr_t address,
                    size_t bytes) {
  if (history.write != guarded_mark)
    history = make_guarded(history);
  guarded_history &known = self.guarded[history.read];
  guarded_access added{self.author() | access.where,
                       self.locks.snapshot(self.now), access.did != deed::read,
                       access.is_atomic};
  for (const guarded_access &each : known.accesses)
    if (const unjoined *tasks = self.order.parallel(each.when, address);
        tasks && conflicts(each, added, *tasks))
      report_race(each.when, each.writes, each.is_atomic, *tasks, access,
                  address);
  if (added.writes && access.did != deed::free)
    check_promises(known.latest, access, address, bytes);

  (added.writes ? known.latest.write : known.latest.read) = added.when;
  record(known.accesses, added, address);
  if (is_plain(known))
    discard(std::exchange(history, known.latest));
}

cell latest_at(uintptr_t address) {
  cell history = self.shadow.cell_at(address);
  return history.write == guarded_mark ? self.guarded[history.read].latest
                                       : history;
}

bool is_contended(uintptr_t address) {
  cell history = self.shadow.cell_at(address);
  return history.write == guarded_mark &&
         std::ranges::any_of(self.guarded[history.read].accesses,
                             [&](const guarded_access &each) {
                               return self.order.parallel(each.when, address);
                             });
}

cell duplicate(cell history) {
  if (history.write != guarded_mark)
    return history;
  cell copy = add_history(self.guarded[history.read].latest);
  for (const guarded_access &each : self.guarded[history.read].accesses)
    self.guarded[copy.read].accesses.push(each);
  return copy;
}

void discard(cell history) {
  if (history.write != guarded_mark)
    return;
  self.guarded[history.read].accesses.truncate(0);
  self.spare_guarded.push(history.read);
}

} // namespace cobra::check
