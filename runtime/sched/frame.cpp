// Frames and their children: how nodes are made, awaited and retired.
#include "sched/frame.h"

#include "os/assertion.h"
#include "os/atomic.h"
#include "os/lifetime.h"
#include "os/mapping.h"
#include "os/message.h"
#include "sched/pool.h"
#include "sched/reduction.h"
#include "sched/upcalls.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

namespace cobra {

/// The shares so far of a reduction whose variable the forker still uses;
/// or, without a target, scratch memory.
struct alignas(64) accumulator {
  accumulator *next;
  cobra_arg target;
  void *value() { return this + 1; }
};

namespace {

/// Children that may wait to be retired behind an unfinished one.
constexpr unsigned most_children = 2048;

void *allocate(size_t bytes) {
  void *memory = aligned_alloc(64, os::align_up(bytes, 64));
  if (!memory)
    (os::message() << "out of memory").abort();
  return memory;
}

/// Takes from a free list, which is refilled from pages that are never
/// returned: a thief may still read a node that has been retired.
template <class T> T &take_spare(T *&spare, T *T::*link) {
  if (!spare) [[unlikely]] {
    constexpr size_t bytes = 16 << 10;
    auto *items = static_cast<T *>(os::map(bytes));
    for (size_t index = bytes / sizeof(T); index-- > 0;) {
      T *item = new (items + index) T;
      item->*link = spare;
      spare = item;
    }
  }
  T &taken = *spare;
  spare = taken.*link;
  return taken;
}

/// Rounds `offset` up to suit an object of this size: no type is aligned beyond
/// the lowest set bit of its size.
size_t place(size_t offset, size_t bytes) {
  size_t alignment = (bytes | 64) & -(bytes | 64);
  return (offset + alignment - 1) & -alignment;
}

/// A node keeps two lists: what its body gets, then what the forker gave.
std::span<const cobra_arg> given_args(const node &child) {
  return {child.task.args.data() + child.task.args.size(),
          child.task.args.size()};
}

void store_arguments(node &child, std::span<const cobra_arg> given,
                     arguments mode) {
  auto needs_room = [mode](const cobra_arg &arg) {
    return is_reduction(arg) ||
           (arg.kind == COBRA_ARG_COPIED && mode == arguments::copied);
  };
  size_t bytes = 2 * given.size_bytes();
  for (const cobra_arg &arg : given)
    if (needs_room(arg))
      bytes = place(bytes, arg.bytes) + share_bytes(arg);
  child.overflow = bytes > sizeof child.storage ? allocate(bytes) : nullptr;
  char *memory =
      child.overflow ? static_cast<char *>(child.overflow) : child.storage;

  auto *args = reinterpret_cast<cobra_arg *>(memory);
  size_t offset = 2 * given.size_bytes();
  child.reduces = child.owns = false;
  for (size_t index = 0; index < given.size(); ++index) {
    const cobra_arg &arg = given[index];
    args[index] = args[given.size() + index] = arg;
    child.owns |= arg.kind == COBRA_ARG_OWNED && mode == arguments::copied;
    if (!needs_room(arg))
      continue;
    offset = place(offset, arg.bytes);
    args[index].address = memory + offset;
    child.reduces |= is_reduction(arg);
    if (is_reduction(arg))
      seed_shares(arg, memory + offset);
    else
      memcpy(memory + offset, arg.address, arg.bytes);
    offset += share_bytes(arg);
  }
  child.task.args = {args, given.size()};
}

void destroy_owned(std::span<const cobra_arg> args) {
  for (const cobra_arg &arg : args)
    if (arg.kind == COBRA_ARG_OWNED)
      destroy(static_cast<cobra_owned *>(arg.address));
}

void remove_child(worker &self, cobra_frame &frame, node &child) {
  COBRA_ASSERT(child.forker == &self && child.frame.load(relaxed) == &frame);
  COBRA_ASSERT(child.state.load(relaxed) >= node_state::done);
  (child.previous ? child.previous->next : frame.first) = child.next;
  (child.next ? child.next->previous : frame.last) = child.previous;
  --frame.children;
  if (child.owns)
    destroy_owned(child.task.args);
  if (child.overflow)
    free(child.overflow);
  child.next = self.spare_nodes;
  self.spare_nodes = &child;
}

void *accumulator_for(cobra_frame &frame, const cobra_arg &target) {
  accumulator **link = &frame.accumulators;
  for (; *link; link = &(*link)->next)
    if (const cobra_arg &known = (*link)->target;
        known.address == target.address && known.bytes == target.bytes &&
        known.kind == target.kind)
      return (*link)->value();
  *link = new (allocate(sizeof(accumulator) + share_bytes(target)))
      accumulator{nullptr, target};
  seed_shares(target, (*link)->value());
  clear_share(target, (*link)->value());
  return (*link)->value();
}

void fold_child(cobra_frame &frame, const node &child) {
  for (size_t index = 0; const cobra_arg &target : given_args(child)) {
    const void *share = child.task.args[index++].address;
    if (!is_reduction(target))
      continue;
    if (child.task.flags & COBRA_FOLD_AT_JOIN)
      merge_shares(target, accumulator_for(frame, target), share);
    else
      fold_shares(target, share);
  }
}

/// Whether a child that has ended must wait for the ones before it.
bool retires_in_order(const node &child) {
  return child.thrown ||
         (child.reduces && std::ranges::any_of(child.task.args, is_ordered));
}

[[gnu::noinline]] void retire(worker &self, cobra_frame &frame, node &child) {
  os::announce_acquire(&child);
  if (frame.thrown || child.state.load(relaxed) == node_state::inactive)
    destroy(child.thrown);
  else if (child.thrown)
    frame.thrown = child.thrown;
  else if (child.reduces)
    fold_child(frame, child);
  if (child.runner.load(relaxed) != &self) {
    child.fp.raise_flags();
    child.prefetch_to_reuse();
  }
  remove_child(self, frame, child);
}

void retire_oldest(worker &self, cobra_frame &frame) {
  while (frame.first && frame.first->has_ended())
    retire(self, frame, *frame.first);
}

void wait_for_children(worker &self, cobra_frame &frame) {
  for (node *child = frame.last; child; child = child->previous) {
    while (!child->has_ended()) {
      poll(self);
      if (node *own = self.offers.pop())
        run_claimed(self, *own);
      else if (node *stolen = steal_or_wait(self, frame, *child))
        run_stolen(self, *stolen);
    }
  }
  poll(self); // a child may have ended only because this task must restart
  retire_oldest(self, frame);
}

/// Keeps a frame that forks without end in bounded memory.
void make_room(worker &self, cobra_frame &frame) {
  retire_oldest(self, frame);
  unsigned limit = most_children + 2 * policy::most_offers(self.pool_size);
  if (frame.children < limit)
    return;
  retire_ended(self, frame);
  if (frame.children > limit / 2)
    wait_for_children(self, frame);
}

void link_frame(worker &self, cobra_frame &frame) {
  if (!self.frames && !self.current)
    begin_tree(self);
  frame.outer = std::exchange(self.frames, &frame);
  frame.is_set_aside = false;
}

void unlink_frame(worker &self, cobra_frame &frame, bool keep_shares) {
  COBRA_ASSERT(!frame.first && frame.children == 0);
  while (accumulator *held = frame.accumulators) {
    if (keep_shares && is_reduction(held->target))
      fold_shares(held->target, held->value());
    frame.accumulators = held->next;
    free(held);
  }
  cobra_frame **link = &self.frames;
  while (*link != &frame) // only two cobra::groups can end out of order
    link = &(*link)->outer;
  *link = frame.outer;
  if (!self.frames && !self.current)
    end_tree(self);
}

void close_frame(worker &self, cobra_frame &frame, bool keep_shares) {
  if (!frame.is_set_aside)
    unlink_frame(self, frame, keep_shares);
  frame.outer = std::exchange(self.spare_frames, &frame);
}

/// Whether a jump to `stack` lands outside a running task, on the stack of its
/// own thread or of one that waits for it.
bool leaves(const node &task, uintptr_t stack) {
  const worker *runner = task.runner.load(relaxed);
  if (runner->stack.contains(stack))
    return runner->stack.contains(task.stack_base) && stack >= task.stack_base;
  const node *above = &task;
  while (above && !above->forker->stack.contains(stack))
    above = above->up();
  return above != nullptr;
}

/// Completes the running code's frames, as far as a jump to `stack` abandons
/// what their forkers were doing. It may land in one of those, which then goes
/// on to use its frame, so none can be closed.
void set_frames_aside(worker &self, uintptr_t stack) {
  while (cobra_frame *frame = self.frames) {
    if (frame->owner != self.current || stack < frame->forker_stack)
      return;
    wait_for_children(self, *frame);
    unlink_frame(self, *frame, /*keep_shares=*/true);
    frame->is_set_aside = true;
  }
}

void run_fork(worker &self, node &attempt) {
  self.resume_user_code();
  attempt.thrown =
      call_body(self, attempt.task, 0, 0, attempt.is_restartable());
}

/// The first half of cobra_fork, which is off the stack before the child runs.
/// Returns the frame, and the child if it is to run now.
[[gnu::noinline]] std::pair<cobra_frame *, node *>
fork_child(worker &self, cobra_frame *frame, cobra_body *body,
           const cobra_arg *args, unsigned arg_count, unsigned flags,
           const char *file, int line) {
  poll(self);
  bool broad = frame != nullptr;
  if (!broad)
    frame = &open_frame(self);
  else if (frame->is_set_aside) [[unlikely]]
    link_frame(self, *frame);
  else
    make_room(self, *frame);

  if (frame->thrown) { // the serial program would not have come this far
    destroy_owned({args, arg_count});
    return {frame, nullptr};
  }
  node &child =
      add_child(self, *frame, {body, {args, arg_count}, flags, file, line},
                arguments::copied, run_fork);
  bool long_or_broad = broad || self.has_outlived_beat();
  if ((flags & COBRA_NOW) || frame->stream.keeps_next(beat_now()) ||
      !policy::offers(self.outlook(), long_or_broad) ||
      (!long_or_broad && self.is_deep()))
    return {frame, &child};
  offer(self, child);
  return {frame, nullptr};
}

[[gnu::noinline]] cobra_frame *finish_fork(worker &self, cobra_frame &frame,
                                           node *to_run) {
  if (to_run) {
    run_in_place(self, *to_run);
    if (frame.first == to_run || !retires_in_order(*to_run))
      retire(self, frame, *to_run);
  }
  self.resume_user_code();
  return &frame;
}

} // namespace

cobra_frame &open_frame(worker &self) {
  cobra_frame &frame = take_spare(self.spare_frames, &cobra_frame::outer);
  frame = {.outer = nullptr,
           .owner = self.current,
           .first = nullptr,
           .last = nullptr,
           .children = 0,
           .exceptions_under_way =
               self.exceptions ? self.exceptions->under_way : 0,
           .thrown = nullptr,
           .accumulators = nullptr,
           .stream = policy::fork_stream(beat_now())};
  link_frame(self, frame);
  return frame;
}

node &add_child(worker &self, cobra_frame &frame, const task &task,
                arguments mode, void (*run)(worker &, node &)) {
  node &child = take_spare(self.spare_nodes, &node::next);
  node *parent = frame.owner;
  child.parent.store(parent, relaxed);
  child.frame.store(&frame, relaxed);
  child.depth.store(parent ? parent->depth.load(relaxed) + 1 : 0, relaxed);
  child.rank.store(
      parent ? policy::rank(parent->rank.load(relaxed), ++parent->forks) : 0,
      relaxed);
  child.ripe_at.store(0, relaxed);
  child.in_replay = parent && parent->in_replay;
  child.state.store(node_state::free, relaxed);
  child.fate.store(node_fate::run_on, relaxed);
  child.runner.store(nullptr, relaxed);
  child.forker = &self;
  child.run = run;
  child.task = task;
  child.fp = os::fp_env::current();
  child.thrown = nullptr;
  child.loop = nullptr;
  store_arguments(child, task.args, mode);

  child.previous = frame.last;
  child.next = nullptr;
  (frame.last ? frame.last->next : frame.first) = &child;
  frame.last = &child;
  ++frame.children;
  return child;
}

void clear_shares(node &attempt) {
  for (const cobra_arg &arg : attempt.task.args)
    if (is_reduction(arg))
      clear_share(arg, arg.address);
}

void offer(worker &self, node &child) {
  COBRA_ASSERT(child.state.load(relaxed) == node_state::free);
  os::announce_release(&child);
  self.offers.push(&child);
  announce_offer(self);
}

void retire_ended(worker &self, cobra_frame &frame) {
  for (node *child = frame.first, *next; child; child = next) {
    next = child->next;
    if (child->has_ended() &&
        (child == frame.first || !retires_in_order(*child)))
      retire(self, frame, *child);
  }
}

void *scratch_memory(cobra_frame &frame, size_t bytes) {
  frame.accumulators = new (allocate(sizeof(accumulator) + bytes))
      accumulator{frame.accumulators, {}};
  return frame.accumulators->value();
}

cobra_owned *join(worker &self, cobra_frame &frame) {
  wait_for_children(self, frame);
  cobra_owned *thrown = frame.thrown;
  close_frame(self, frame, true);
  return thrown;
}

void discard_child(worker &self, cobra_frame &frame, node &child) {
  os::announce_acquire(&child);
  destroy(child.thrown);
  remove_child(self, frame, child);
}

void discard_frame(worker &self, cobra_frame &frame) {
  destroy(frame.thrown);
  close_frame(self, frame, false);
}

void worker::resume_user_code() {
  bool for_work = !current || attention.load(relaxed) ||
                  (policy::wants_offers(outlook()) && !is_deep());
  bool for_safety = for_work || !current->is_restartable() ||
                    has_outlived_beat() || current->wants_replay();
  __atomic_store_n(&cobra_wanted[0], for_work, __ATOMIC_RELAXED);
  __atomic_store_n(&cobra_wanted[COBRA_RESTARTABLE], for_safety,
                   __ATOMIC_RELAXED);
  __atomic_store_n(&cobra_wanted[COBRA_ONCE],
                   for_work || !current->pinned.load(relaxed),
                   __ATOMIC_RELAXED);
  leave_runtime();
}

} // namespace cobra

using namespace cobra;

cobra_frame *cobra_fork(cobra_frame *frame, cobra_body *body,
                        const cobra_arg *args, unsigned arg_count,
                        unsigned flags, const char *file, int line) {
  worker &self = enter_runtime();
  auto [open, to_run] =
      fork_child(self, frame, body, args, arg_count, flags, file, line);
  open->forker_stack = reinterpret_cast<uintptr_t>(__builtin_dwarf_cfa());
  return finish_fork(self, *open, to_run);
}

cobra_owned *cobra_join(cobra_frame *frame) {
  worker &self = enter_runtime();
  cobra_owned *thrown = join(self, *frame);
  self.resume_user_code();
  return thrown;
}

void cobra_wait_if_unwinding(cobra_frame *frame) {
  worker &self = enter_runtime();
  if (self.exceptions &&
      self.exceptions->under_way > frame->exceptions_under_way)
    wait_for_children(self, *frame);
  self.resume_user_code();
}

void cobra_leave(const void *jump_buffer) {
  worker *self = this_worker;
  if (!self || !self->may_join || self->is_abandoned)
    return;
  int saved = errno;
  self->set_in_task(false);
  uintptr_t stack = os::stack_after_jump(jump_buffer);
  if (const node *task = self->current; task && leaves(*task, stack))
    (os::message() << task->task.file << ":" << task->task.line
                   << ": cannot jump out of this task")
        .abort();
  set_frames_aside(*self, stack);
  self->resume_user_code();
  errno = saved;
}

void cobra_threw(cobra_owned *exception) { this_worker->thrown = exception; }
