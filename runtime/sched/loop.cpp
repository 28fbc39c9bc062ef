// Parallel loops. A range node splits off halves on demand and runs the rest
// as slices, each a restart point of about one beat. A slice calls the body on
// pieces, between which it looks at the world.
#include "sched/loop.h"

#include "os/assertion.h"
#include "os/atomic.h"
#include "os/mapping.h"
#include "sched/frame.h"
#include "sched/reduction.h"
#include "sched/upcalls.h"

#include <alloca.h>
#include <utility>

namespace cobra {

/// Iterations are handed out in units. If the order of folding matters, each
/// unit has a partial result, and its size depends on nothing but the loop.
struct alignas(64) loop {
  cobra::task task;
  cobra_count first, count; ///< the iterations left to the tree
  cobra_count unit = 1, units = 0;
  cobra_count stride = 0; ///< units in a piece, or 0 if their cost is unknown

  /// Units in a crumb, as expected. A loop that outlives a beat may be skewed,
  /// and no longer goes by it.
  cobra_count crumb = 0;
  int64_t lead = 0;
  beat_time began = 0;

  /// For each reduction whose order matters, a result for each unit.
  char *partials = nullptr;

  os::spin_lock lock = {};
  std::atomic<cobra_count> threw_at = ~cobra_count{0};
  cobra_owned *thrown = nullptr;

  policy::range rest(const node &range, cobra_count at) const {
    bool is_young = began == beat_now();
    return {range.end - at,
            units,
            is_young && crumb ? crumb : stride,
            is_young ? lead : 0,
            at - range.begin,
            !stride};
  }
  cobra_count iteration(cobra_count at) const {
    cobra_count offset;
    return first + (__builtin_mul_overflow(at, unit, &offset)
                        ? count
                        : std::min(offset, count));
  }
};

namespace {

/// A slice ends when it has preserved so much, to keep the log in cache.
constexpr size_t most_preserved = 16 << 10;

/// Partial results that take no more than this are kept on the stack.
constexpr size_t most_on_stack = 1 << 10;

size_t partials_size(const loop &loop, const cobra_arg &arg) {
  return is_reduction(arg) ? os::align_up(loop.units * share_bytes(arg), 64)
                           : 0;
}

/// Pieces of known cost are counted in steps of a stride.
cobra_count next_piece(cobra_count piece, cobra_count step) {
  return policy::next_piece(piece / step) * step;
}

void note_exception(loop &loop, cobra_count at, cobra_owned *thrown) {
  {
    os::locked hold(loop.lock);
    if (at < loop.threw_at.load(relaxed)) {
      loop.threw_at.store(at, relaxed);
      std::swap(loop.thrown, thrown);
    }
  }
  destroy(thrown);
}

/// Runs iterations one by one, so that cobra_fail is charged to the right one.
cobra_owned *run_singly(worker &self, node &slice, cobra_count begin,
                        cobra_count end, bool save) {
  for (cobra_count at = begin; at != end; ++at) {
    if (at > slice.iteration) {
      self.set_in_task(false); // a signal handler may take the same lock
      slice.iteration = at;
      forget_failure(slice);
    }
    if (cobra_owned *thrown = call_body(self, slice.task, at, at + 1, save))
      return thrown;
  }
  return nullptr;
}

[[gnu::always_inline]] inline cobra_owned *
run_iterations(worker &self, node &slice, cobra_count begin, cobra_count end,
               bool save) {
  return slice.task.flags & COBRA_MAY_FAIL
             ? run_singly(self, slice, begin, end, save)
             : call_body(self, slice.task, begin, end, save);
}

cobra_owned *run_piece(worker &self, node &slice, cobra_count begin,
                       cobra_count end) {
  const loop &loop = *slice.loop;
  const bool save = slice.is_restartable();
  const cobra_count stop = loop.iteration(end);
  if (!loop.partials)
    return run_iterations(self, slice, loop.iteration(begin), stop, save);
  // The slice's own copy of the arguments points at one unit's results.
  std::span args(const_cast<cobra_arg *>(slice.task.args.data()),
                 slice.task.args.size());
  char *partials = loop.partials;
  cobra_arg *first = args.data() + args.size(), *last = first;
  for (size_t index = 0; const cobra_arg &given : loop.task.args) {
    cobra_arg &own = args[index++];
    if (!is_reduction(given))
      continue;
    own = given;
    own.address = partials + begin * share_bytes(given);
    seed_shares(given, own.address, end - begin);
    clear_share(given, own.address, end - begin);
    partials += partials_size(loop, given);
    first = std::min(first, &own);
    last = &own + 1;
  }
  for (cobra_count at = loop.iteration(begin), next; at != stop; at = next) {
    next = at + std::min(loop.unit, stop - at);
    if (cobra_owned *thrown = run_iterations(self, slice, at, next, save))
      return thrown;
    for (cobra_arg &own : std::span(first, last))
      if (is_reduction(own))
        own.address = static_cast<char *>(own.address) + share_bytes(own);
  }
  return nullptr;
}

void run_range(worker &self, node &range);

node &add_part(worker &self, cobra_frame &frame, loop &loop, task task,
               void (*run)(worker &, node &), cobra_count begin,
               cobra_count end) {
  task.flags = loop.task.flags;
  if (run == run_range)
    task.flags &= ~unsigned{COBRA_RESTARTABLE};
  node &part = add_child(self, frame, task, arguments::borrowed, run);
  part.loop = &loop;
  part.begin = begin;
  part.end = end;
  part.iteration = 0;
  return part;
}

void split(worker &self, node &range, cobra_frame &frame, cobra_count at) {
  loop &loop = *range.loop;
  if (loop.task.flags & COBRA_NOW)
    return;
  for (;;) {
    policy::range left = loop.rest(range, at);
    cobra_count size = policy::split(self.outlook(), left);
    if (size == 0)
      return;
    // The slice that asks must be left something to run.
    COBRA_ASSERT(size < range.end - at);
    node &half = add_part(self, frame, loop, range.task, run_range,
                          range.end - size, range.end);
    range.end -= size;
    if (size < left.crumb) // it is worth stealing only if that is wrong
      half.ripe_at.store(os::now() + 2 * policy::crumb_ns, relaxed);
    offer(self, half);
  }
}

/// The first attempt decides how far the slice goes. Later ones repeat that.
void run_slice(worker &self, node &slice) {
  loop &loop = *slice.loop;
  node &range = *slice.up();
  const cobra_count step = std::max<cobra_count>(loop.stride, 1);
  cobra_count piece = step, at = slice.begin;
  bool is_timed = at == 0 && slice.version == 0;
  os::nanoseconds began = 0;
  do {
    cobra_count end = at + std::min(piece, slice.end - at);
    if (at == slice.end) {
      split(self, range, *slice.frame.load(relaxed), at);
      if (is_timed && at == 0)
        began = os::now();
      end = slice.end +=
          policy::piece_within(piece, step, self.at_once, loop.rest(range, at));
    }
    self.resume_user_code();
    if (cobra_owned *thrown = run_piece(self, slice, at, end)) {
      slice.iteration = at;
      slice.thrown = thrown;
      return;
    }
    at = end;
    poll(self);
    piece = next_piece(piece, step);
  } while (at < slice.end ||
           (slice.version == 0 && at < range.end && !self.has_outlived_beat() &&
            at < loop.threw_at.load(relaxed) &&
            self.log.size() - slice.log_mark < most_preserved));
  if (is_timed)
    self.paces[loop.task.body].note(loop.iteration(at) - loop.first,
                                    os::now() - began);
}

void run_range(worker &self, node &range) {
  loop &loop = *range.loop;
  os::prefetch_to_read(&loop, &loop + 1);
  for (const cobra_arg &arg : range.task.args)
    __builtin_prefetch(arg.address);
  if (range.version > 0) { // only the whole loop is ever run again
    range.end = loop.units;
    loop.threw_at.store(~cobra_count{0}, relaxed);
    destroy(std::exchange(loop.thrown, nullptr));
  }
  cobra_frame &frame = open_frame(self);
  for (cobra_count at = range.begin;
       at < range.end && at < loop.threw_at.load(relaxed);) {
    node &slice = add_part(self, frame, loop, range.task, run_slice, at, at);
    run_in_place(self, slice);
    at = slice.end;
    if (slice.thrown)
      note_exception(loop, slice.iteration,
                     std::exchange(slice.thrown, nullptr));
    retire_ended(self, frame);
  }
  join(self, frame);
}

/// Runs iterations as part of the current task until the runtime is wanted.
cobra_owned *run_inline(worker &self, loop &loop, unsigned stride) {
  const int &wanted =
      cobra_wanted[loop.task.flags & (COBRA_RESTARTABLE | COBRA_ONCE)];
  const cobra_count step = std::max(stride, 1U);
  cobra_count piece = step;
  while (loop.count && !__atomic_load_n(&wanted, __ATOMIC_RELAXED)) {
    cobra_count size = std::min(piece, loop.count);
    if (cobra_owned *thrown =
            call_body(self, loop.task, loop.first, loop.first + size, false))
      return thrown;
    loop.first += size;
    loop.count -= size;
    piece = next_piece(piece, step);
  }
  return nullptr;
}

void fold_partials(const loop &loop) {
  const char *partials = loop.partials;
  for (const cobra_arg &given : loop.task.args) {
    if (is_reduction(given))
      fold_shares(given, partials, loop.units);
    partials += partials_size(loop, given);
  }
}

cobra_owned *run_tree(worker &self, loop &loop, cobra_count grain,
                      unsigned stride, bool ordered) {
  poll(self);
  loop.unit = std::max<cobra_count>(
      grain, ordered ? ordered_unit(loop.task.args, loop.count, stride) : 1);
  loop.units = (loop.count - 1) / loop.unit + 1;
  loop.stride = stride ? std::max<cobra_count>(stride / loop.unit, 1) : 0;
  const pace &expected = self.paces[loop.task.body];
  loop.crumb = expected.crumb() / loop.unit;
  loop.lead = static_cast<int64_t>(expected.crumb()) * expected.lead / 16 /
              static_cast<int64_t>(loop.unit);

  // The frame owns the partial results, so that an abandoned loop frees them.
  cobra_frame &frame = open_frame(self);
  loop.began = beat_now();
  task parts = loop.task;
  if (ordered) {
    size_t partials = 0;
    for (const cobra_arg &given : parts.args)
      partials += partials_size(loop, given);
    size_t bytes = partials + parts.args.size_bytes();
    loop.partials = static_cast<char *>(bytes <= most_on_stack
                                            ? alloca(bytes + 64)
                                            : scratch_memory(frame, bytes));
    loop.partials += -reinterpret_cast<uintptr_t>(loop.partials) % 64;
    auto *args = reinterpret_cast<cobra_arg *>(loop.partials + partials);
    std::ranges::transform(parts.args, args, [](const cobra_arg &arg) {
      return is_reduction(arg) ? cobra_arg{} : arg;
    });
    parts.args = {args, parts.args.size()};
  }
  node &root = add_part(self, frame, loop, parts, run_range, 0, loop.units);
  int64_t stolen = self.offers.stolen();
  unsigned waits = self.waits;
  run_in_place(self, root);
  // A thief that came back for more was early, whoever ended last.
  if (stolen = self.offers.stolen() - stolen; stolen > 0) {
    int &lead = self.paces[loop.task.body].lead;
    lead = policy::next_lead(lead, self.waits != waits &&
                                       stolen <= policy::log2_of(self.at_once));
  }
  if (ordered && !loop.thrown)
    fold_partials(loop);
  join(self, frame);
  return loop.thrown;
}

} // namespace

bool runs_user_code(const node &candidate) {
  return candidate.run != run_range;
}

bool is_repeatable_loop(const node &candidate) {
  if (runs_user_code(candidate) || candidate.pinned.load(relaxed))
    return false;
  const node *parent = candidate.up();
  unsigned flags = candidate.loop->task.flags;
  return (!parent || parent->loop != candidate.loop) &&
         (flags & COBRA_RESTARTABLE) && !(flags & COBRA_PRESERVES);
}

} // namespace cobra

cobra_owned *cobra_loop(cobra_body *body, const cobra_arg *args,
                        unsigned arg_count, unsigned flags, const char *file,
                        int line, cobra_count count, cobra_count grain,
                        unsigned stride) {
  using namespace cobra;
  worker &self = enter_runtime();
  loop loop{.task = {body, {args, arg_count}, flags, file, line},
            .first = 0,
            .count = count};
  bool ordered = std::ranges::any_of(loop.task.args, [](const cobra_arg &arg) {
    return is_ordered(arg) && arg.bytes > 0;
  });
  cobra_owned *thrown = nullptr;
  if (!ordered && !(flags & COBRA_MAY_FAIL))
    thrown = run_inline(self, loop, stride);
  if (thrown || loop.count == 0) {
    self.leave_runtime();
    return thrown;
  }
  thrown = run_tree(self, loop, grain, stride, ordered);
  self.resume_user_code();
  return thrown;
}
