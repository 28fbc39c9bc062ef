// Which earlier tasks may run at the same time as the code that is running.
// README.md has the argument.
#pragma once

#include "check/containers.h"
#include "check/stamp.h"

#include <algorithm>
#include <cobra/abi.h>

namespace cobra::check {

struct place {
  const char *file;
  int line;
  bool operator==(const place &) const = default;
};

/// Tasks that have ended but have not been joined, with their descendants.
struct unjoined {
  stamp begin, end;
  /// The stack below this was the tasks' own, and has been reused since.
  uintptr_t stack;
  const cobra_frame *frame; ///< null for the earlier iterations of a loop
  place fork;
  /// No more than the `stack` of this range or of any older one.
  uintptr_t lowest_stack = UINTPTR_MAX;

  bool contains(stamp access) const { return access - begin < end - begin; }
  bool owned(uintptr_t address, uintptr_t stack_pointer) const {
    return address - stack_pointer < stack - stack_pointer &&
           stack_pointer < stack;
  }
};

/// Below all the stack frames that are in use.
[[gnu::always_inline]] inline uintptr_t stack_pointer() {
  uintptr_t pointer;
#if defined(__x86_64__)
  asm("mov %%rsp, %0" : "=r"(pointer));
#else
  pointer = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
#endif
  return pointer;
}

/// The unjoined tasks, in disjoint ranges from the oldest to the newest.
class task_order {
public:
  /// The first range is an empty one, so that there always is a newest.
  void open() { ranges.push({}); }
  void close() { ranges.release(); }

  bool is_serial() const { return oldest == end_of_time; }
  bool precedes_all(stamp access) const { return access < oldest; }
  /// True for most accesses that come before the running code, and no others.
  bool surely_precedes(stamp access) const {
    return precedes_all(access) || access >= newest().end;
  }

  /// The tasks that made an earlier access to an address, if they may run at
  /// the same time as the running code.
  [[gnu::always_inline]] const unjoined *parallel(stamp access,
                                                  uintptr_t address) const {
    if (surely_precedes(access))
      return nullptr;
    const unjoined *found =
        access >= newest().begin ? &newest() : search(access);
    return found && !found->owned(address, stack_pointer()) ? found : nullptr;
  }

  unjoined &newest() const { return ranges.back(); }

  /// The end of the newest range, or 0.
  stamp unjoined_until() const { return is_serial() ? 0 : newest().end; }

  void push(const unjoined &tasks) {
    if (is_serial())
      oldest = tasks.begin;
    uintptr_t lowest = std::min(tasks.stack, newest().lowest_stack);
    ranges.push(tasks).lowest_stack = lowest;
  }

  /// Adds a forked task. False if that took no new range.
  bool add(const unjoined &task) {
    unjoined &last = newest();
    if (last.frame != task.frame || last.end != task.begin ||
        last.stack != task.stack ||
        (last.fork != task.fork && ranges.size() < most_told_apart)) {
      push(task);
      return true;
    }
    last.end = task.end;
    return false;
  }

  void pop() {
    ranges.pop();
    if (ranges.size() == 1)
      oldest = end_of_time;
  }

  /// Removes a frame's ranges, of which there are at most `count`.
  void join(const cobra_frame *frame, size_t count) {
    for (; count && newest().frame == frame; --count)
      pop();
    if (count) [[unlikely]] // two cobra::groups can end out of order
      erase_if([&](const unjoined &each) { return each.frame == frame; });
  }

  /// Removes the ranges that begin after a task has.
  void join_after(stamp task) {
    erase_if([&](const unjoined &each) { return each.begin > task; });
  }

private:
  /// Beyond this many ranges, neighbours in a frame share one even if their
  /// forks differ. That bounds the memory of a loop that forks without end.
  static constexpr size_t most_told_apart = 1 << 18;

  const unjoined *search(stamp access) const {
    const unjoined *found = ranges.begin();
    for (size_t count = ranges.size() - 1; count > 1; count -= count / 2)
      found += found[count / 2].begin <= access ? count / 2 : 0;
    return found->contains(access) ? found : nullptr;
  }

  template <class Test> void erase_if(Test goes) {
    ranges.erase_if(goes);
    oldest = ranges.size() > 1 ? ranges[1].begin : end_of_time;
  }

  stamp oldest = end_of_time;
  list<unjoined> ranges;
};

} // namespace cobra::check
