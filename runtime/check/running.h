// What forks and loops have in common: a running task, and its arguments.
#pragma once

#include "check/access.h"
#include "check/sites.h"
#include "sched/reduction.h"

namespace cobra::check {

/// The stamp of a task that begins now.
inline stamp next_task() { return self.now = self.newest += one_task; }

/// Makes a task the running one for as long as it exists.
class [[nodiscard]] running_task : public task {
public:
  running_task(unsigned flags, place fork)
      : task{self.running,          next_task(), flags,  fork,
             self.preserved.size(), {},          nullptr},
        outer_promise(self.promised_from) {
    if (flags & COBRA_ONCE)
      self.pinned_until = begin;
    if (flags & COBRA_RESTARTABLE && outer_promise == end_of_time)
      self.promised_from = begin;
    self.running = this;
    if (self.watch == vigilance::none)
      self.update_watch();
  }
  running_task(const running_task &) = delete;

  ~running_task() {
    end_iteration();
    self.running = parent;
    self.now = parent ? parent->begin : 0;
    self.promised_from = outer_promise;
  }

  void end_iteration() {
    self.preserved.truncate(first_preserved);
    if (self.watch == vigilance::careful) [[unlikely]]
      drop_suspicions();
  }

private:
  void drop_suspicions() const;

  stamp outer_promise;
};

/// Arguments that take no more room than this are copied to the stack.
constexpr size_t most_on_stack = 2 << 10;

inline bool needs_room(const cobra_arg &arg) {
  return arg.kind == COBRA_ARG_COPIED || is_reduction(arg);
}

/// Rounds `at` up to suit an object of this size.
inline uintptr_t align_for(uintptr_t at, size_t bytes) {
  size_t alignment = (bytes | 64) & -(bytes | 64);
  return (at + alignment - 1) & -alignment;
}

/// Enough for the list that a body gets, with its copies and shares.
inline size_t room_for(std::span<const cobra_arg> given) {
  size_t bytes = given.size_bytes();
  for (const cobra_arg &arg : given)
    if (needs_room(arg))
      bytes += align_for(1, arg.bytes) + share_bytes(arg);
  return bytes;
}

/// Most variables are a scalar or an empty closure, and need no call.
inline void copy_bytes(void *to, const void *from, size_t bytes) {
  if (bytes == sizeof(uint64_t))
    memcpy(to, from, sizeof(uint64_t));
  else if (bytes == sizeof(uint32_t))
    memcpy(to, from, sizeof(uint32_t));
  else if (bytes == 1)
    memcpy(to, from, 1);
  else
    memcpy(to, from, bytes);
}

/// Builds the list that a body gets. Its shares are still to be cleared.
inline cobra_arg *copy_arguments(std::span<const cobra_arg> given, void *room) {
  auto *own = static_cast<cobra_arg *>(room);
  auto next = reinterpret_cast<uintptr_t>(own + given.size());
  for (size_t index = 0; const cobra_arg &arg : given) {
    cobra_arg &copy = own[index++] = arg;
    if (!needs_room(arg))
      continue;
    next = align_for(next, arg.bytes);
    copy.address = reinterpret_cast<void *>(next);
    next += share_bytes(arg);
    if (!is_reduction(arg))
      copy_bytes(copy.address, arg.address, arg.bytes);
  }
  return own;
}

/// Room on the heap, which is the running task's own until it is released.
void *allocate_storage(size_t bytes);
void release_storage();

void clear_shares(std::span<const cobra_arg> given, const cobra_arg *own);
/// The forker folds the shares, and so it is the one that writes the variables.
/// Shares that have left the fingerprint as it was have overwritten nothing.
void note_folds(std::span<const cobra_arg> given, uint64_t old_fingerprint);
uint64_t fingerprint_of_reduced(std::span<const cobra_arg> given);
/// Folds the pending shares of one frame or, without one, of all frames that
/// the task `since` and later ones have opened.
void fold_pending(const cobra_frame *frame, stamp since);

/// The exit handlers are serial code again.
void abandon_tasks();

} // namespace cobra::check
