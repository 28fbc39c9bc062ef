// The locks that a thread holds, and which accesses they protect.
#include "check/locks.h"

namespace cobra::check {

bool lock_set::includes(const lock_set &other) const {
  return count >= other.count &&
         std::ranges::all_of(other.known(), [&](const lock_use &use) {
           return std::ranges::find(known(), use) != known().end();
         });
}

lock_set held_locks::snapshot(stamp now) const {
  lock_set set{};
  for (const holding &each : held) {
    if (set.count++ == lock_set::room)
      break;
    lock_use &use = set.uses[set.count - 1] = each.use;
    use.inherited = each.holder != now;
  }
  return set;
}

bool held_locks::is_doubtful(const lock_use &use) const {
  return use.spun && !(facts.at(use.address) & was_released);
}

bool held_locks::covers(const lock_use &use) const {
  return !is_doubtful(use) &&
         !(use.inherited && facts.at(use.address) & was_outlived);
}

bool held_locks::has_in_common(const lock_use &ours,
                               const lock_set &theirs) const {
  if (theirs.count > lock_set::room)
    return !is_doubtful(ours);
  return std::ranges::any_of(theirs.known(), [&](const lock_use &use) {
    return use.address == ours.address && !(use.shared && ours.shared) &&
           covers(use);
  });
}

held_locks::holding *held_locks::find(uintptr_t address) const {
  for (holding *each = held.end(); each != held.begin();)
    if ((--each)->use.address == address)
      return each;
  return nullptr;
}

/// A task may claim any number of things by compare-and-swap, and never give
/// them back. Only the last few can be locks whose release is still to come.
void held_locks::limit_doubtful() {
  auto doubted = [&](const holding &each) { return is_doubtful(each.use); };
  ptrdiff_t excess = std::ranges::count_if(held, doubted) - lock_set::room;
  held.erase_if(
      [&](const holding &each) { return doubted(each) && excess-- > 0; });
}

void held_locks::acquire(uintptr_t address, lock_kind kind, stamp now,
                         stamp newest, uint64_t free) {
  bool spun = kind == lock_kind::spun;
  if (spun && find(address))
    return;
  held.push({{address, kind == lock_kind::shared, spun, false},
             now,
             newest + one_task,
             free});
  if (held.size() > lock_set::room)
    limit_doubtful();
}

void held_locks::release(uintptr_t address, stamp unjoined_until) {
  holding *found = find(address);
  if (!found)
    return;
  if (found->use.spun)
    facts[address] |= was_released;
  if (unjoined_until > found->since)
    facts[address] |= was_outlived;
  std::copy(found + 1, held.end(), found);
  held.pop();
}

bool held_locks::is_freed_by(uintptr_t address, uint64_t value) const {
  const holding *found = find(address);
  return found && found->free == value;
}

void held_locks::drop_spun(stamp task) {
  held.erase_if([&](const holding &each) {
    return each.use.spun && each.holder >= task;
  });
}

void held_locks::close() {
  held.release();
  facts.release();
}

} // namespace cobra::check
