// What forks and loops have in common, and what a running task can call.
#include "check/running.h"

namespace cobra::check {

void running_task::drop_suspicions() const {
  self.locks.drop_spun(begin);
  self.last_reference = 0;
  self.update_watch();
}

void *allocate_storage(size_t bytes) {
  void *room = allocated<void>(__libc_malloc(bytes));
  auto begin = reinterpret_cast<uintptr_t>(room);
  self.running->storage = {begin, begin + bytes};
  if (is_watching())
    note_allocated(room, bytes);
  return room;
}

void release_storage() {
  __libc_free(reinterpret_cast<void *>(self.running->storage.begin));
}

void clear_shares(std::span<const cobra_arg> given, const cobra_arg *own) {
  for (size_t index = 0; index < given.size(); ++index)
    if (is_reduction(given[index])) {
      seed_shares(given[index], own[index].address);
      clear_share(given[index], own[index].address);
    }
}

uint64_t fingerprint_of_reduced(std::span<const cobra_arg> given) {
  uint64_t hash = 0;
  for (const cobra_arg &arg : given)
    if (is_reduction(arg))
      for (uint8_t byte :
           std::span(static_cast<const uint8_t *>(arg.address), arg.bytes))
        hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

void note_folds(std::span<const cobra_arg> given, uint64_t old_fingerprint) {
  if (!is_watching() || fingerprint_of_reduced(given) == old_fingerprint)
    return;
  for (const cobra_arg &arg : given)
    if (is_reduction(arg))
      updates(arg.address, arg.bytes);
}

void fold_pending(const cobra_frame *frame, stamp since) {
  self.folds.erase_if([&](const pending_fold &each) {
    if (frame ? each.frame != frame : each.forker < since)
      return false;
    if (is_watching()) {
      unwatched scope;
      access(each.target.address, each.target.bytes,
             {deed::update, site_at(each.fork)});
    }
    fold_shares(each.target, each.total);
    __libc_free(each.total);
    return true;
  });
}

void abandon_tasks() {
  self.order.join_after(0);
  self.running = nullptr;
  self.now = 0;
  self.promised_from = end_of_time;
  self.update_watch();
  fold_pending(nullptr, 0);
}

COBRA_EXPORT void cobra_check_threw(cobra_owned *exception) {
  self.running->thrown = exception;
}

COBRA_EXPORT void cobra_check_preserve(uintptr_t begin, uintptr_t end,
                                       cobra_size bytes, cobra_size stride) {
  if (bytes)
    self.preserved.push({begin, end, bytes, stride});
}

} // namespace cobra::check
