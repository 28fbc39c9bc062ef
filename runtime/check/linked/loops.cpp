// Forked loops. Every iteration is a task, and parallel to those before it.
#include "check/running.h"

#include <algorithm>
#include <alloca.h>

namespace cobra::check {
namespace {

[[gnu::always_inline]] inline void next_iteration(task &loop) {
  loop.begin = next_task();
  if (!(loop.flags & COBRA_NOW))
    self.order.newest().end = loop.begin;
}

/// Apart from cobra_check_iteration, which then has no registers to save.
[[gnu::noinline]] void end_and_begin(running_task &loop) {
  loop.end_iteration();
  next_iteration(loop);
}

struct loop_run {
  cobra_body *body;
  std::span<const cobra_arg> given;
  const cobra_arg *own;
  running_task &iteration;

  void run(cobra_count begin, cobra_count end) const {
    if (iteration.flags & COBRA_CHECK_MARKS_ITERATIONS)
      return body(own, begin, end, false);
    for (cobra_count at = begin; at != end && !iteration.thrown; ++at) {
      iteration.end_iteration();
      next_iteration(iteration);
      body(own, at, at + 1, iteration.flags & COBRA_RESTARTABLE);
    }
  }

  /// Shares cover the same iterations as they do in a real run, and are folded
  /// in the same order, so that floating-point results have the same bits.
  void run_in_units(cobra_count count, cobra_count unit) const {
    for (cobra_count at = 0, next; at != count; at = next) {
      next = at + std::min(unit, count - at);
      clear_shares(given, own);
      run(at, next);
      if (iteration.thrown)
        return;
      for (size_t index = 0; index < given.size(); ++index)
        if (is_reduction(given[index]))
          fold_shares(given[index], own[index].address);
    }
  }
};

cobra_count unit_of(std::span<const cobra_arg> given, cobra_count count,
                    cobra_count grain, unsigned stride) {
  bool ordered = std::ranges::any_of(given, [](const cobra_arg &arg) {
    return is_ordered(arg) && arg.bytes > 0;
  });
  return ordered ? std::max(grain, ordered_unit(given, count, stride)) : count;
}

cobra_owned *run_loop(cobra_body *body, std::span<const cobra_arg> given,
                      unsigned flags, place fork, cobra_count count,
                      cobra_count unit) {
  running_task iteration(flags, fork);
  size_t bytes = room_for(given);
  const cobra_arg *own = copy_arguments(
      given, bytes <= most_on_stack ? alloca(bytes) : allocate_storage(bytes));
  self.order.push(
      {iteration.begin, iteration.begin, iteration.stack(), nullptr, fork});
  loop_run{body, given, own, iteration}.run_in_units(count, unit);
  self.order.pop();
  if (bytes > most_on_stack)
    release_storage();
  return iteration.thrown;
}

} // namespace

COBRA_EXPORT cobra_owned *
cobra_check_loop(cobra_body *body, const cobra_arg *args, unsigned arg_count,
                 unsigned flags, const char *file, int line, cobra_count count,
                 cobra_count grain, unsigned stride) {
  if (count == 0)
    return nullptr;
  if (!self.is_open)
    self.open();
  std::span given(args, arg_count);
  uint64_t reduced = fingerprint_of_reduced(given);
  cobra_owned *thrown = run_loop(body, given, flags, {file, line}, count,
                                 unit_of(given, count, grain, stride));
  self.update_watch();
  if (!thrown)
    note_folds(given, reduced);
  return thrown;
}

COBRA_EXPORT void cobra_check_iteration() {
  auto &loop = static_cast<running_task &>(*self.running);
  if (self.watch == vigilance::careful) [[unlikely]]
    return end_and_begin(loop);
  next_iteration(loop);
}

} // namespace cobra::check
