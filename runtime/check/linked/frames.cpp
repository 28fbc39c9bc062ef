// Fork and join. A task runs at its fork, and then counts as parallel to all
// that follows until its join.
#include "check/frames.h"

#include "check/running.h"

#include <algorithm>
#include <alloca.h>
#include <utility>

namespace cobra::check {
namespace {

unsigned exceptions_under_way() {
  return self.exceptions ? self.exceptions->under_way : 0;
}

cobra_frame &open_frame() {
  if (!self.spare_frames) [[unlikely]] {
    if (!self.is_open)
      self.open();
    self.spare_frames = allocate_zeroed<cobra_frame>();
  }
  cobra_frame &frame = *self.spare_frames;
  self.spare_frames = frame.next_spare;
  frame.exceptions_under_way = exceptions_under_way();
  return frame;
}

void wait_for_tasks(cobra_frame &frame) {
  self.order.join(&frame, std::exchange(frame.ranges, 0));
  if (!self.running)
    self.update_watch();
}

void destroy_owned(std::span<const cobra_arg> given) {
  for (const cobra_arg &arg : given)
    if (arg.kind == COBRA_ARG_OWNED) {
      auto *object = static_cast<cobra_owned *>(arg.address);
      object->destroy(object);
    }
}

void *total_for(cobra_frame &frame, const cobra_arg &target,
                const task &ended) {
  for (const pending_fold &each : self.folds)
    if (each.frame == &frame && each.target.address == target.address &&
        each.target.bytes == target.bytes && each.target.kind == target.kind)
      return each.total;
  void *total = allocate_zeroed<char>(share_bytes(target) + 1);
  seed_shares(target, total);
  clear_share(target, total);
  frame.has_folds = true;
  stamp forker = ended.parent ? ended.parent->begin : 0;
  return self.folds.push({&frame, forker, target, total, ended.fork}).total;
}

void fold_task(cobra_frame &frame, const task &ended,
               std::span<const cobra_arg> given, const cobra_arg *own) {
  for (size_t index = 0; const cobra_arg &target : given) {
    const void *share = own[index++].address;
    if (!is_reduction(target))
      continue;
    if (ended.flags & COBRA_FOLD_AT_JOIN)
      merge_shares(target, total_for(frame, target, ended), share);
    else
      fold_shares(target, share);
  }
}

bool is_plain(const cobra_arg &arg) { return arg.kind <= COBRA_ARG_COPIED; }

/// Returns the task's range in the order.
[[gnu::always_inline]] inline unjoined
run_task(cobra_frame &frame, cobra_body *body, std::span<const cobra_arg> given,
         bool are_plain, unsigned flags, place fork) {
  running_task child(flags, fork);
  size_t bytes = room_for(given);
  const cobra_arg *own = copy_arguments(
      given, bytes <= most_on_stack ? alloca(bytes) : allocate_storage(bytes));
  if (!are_plain)
    clear_shares(given, own);
  body(own, 0, 0, flags & COBRA_RESTARTABLE);
  frame.thrown = child.thrown;
  if (!are_plain) {
    if (!child.thrown)
      fold_task(frame, child, given, own);
    child.flags = 0; // no attempt destroys what the task was given
    destroy_owned(given);
  }
  if (bytes > most_on_stack)
    release_storage();
  auto below_forker = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return {child.begin, self.newest + one_task, below_forker, &frame, fork};
}

} // namespace

COBRA_EXPORT cobra_frame *cobra_check_fork(cobra_frame *open, cobra_body *body,
                                           const cobra_arg *args,
                                           unsigned arg_count, unsigned flags,
                                           const char *file, int line) {
  cobra_frame &frame = open ? *open : open_frame();
  std::span given(args, arg_count);
  if (frame.thrown) { // the serial program would not have come this far
    destroy_owned(given);
    return &frame;
  }
  bool are_plain = std::ranges::all_of(given, is_plain);
  uint64_t reduced = are_plain ? 0 : fingerprint_of_reduced(given);
  unjoined ended = run_task(frame, body, given, are_plain, flags, {file, line});
  if (!are_plain && !frame.thrown && !(flags & COBRA_FOLD_AT_JOIN))
    note_folds(given, reduced);
  if (!(flags & COBRA_NOW))
    frame.ranges += self.order.add(ended);
  else
    self.update_watch();
  return &frame;
}

COBRA_EXPORT cobra_owned *cobra_check_join(cobra_frame *frame) {
  wait_for_tasks(*frame);
  if (std::exchange(frame->has_folds, false))
    fold_pending(frame, 0);
  frame->next_spare = std::exchange(self.spare_frames, frame);
  return std::exchange(frame->thrown, nullptr);
}

COBRA_EXPORT void cobra_check_wait_if_unwinding(cobra_frame *frame) {
  if (exceptions_under_way() > frame->exceptions_under_way)
    wait_for_tasks(*frame);
}

} // namespace cobra::check
