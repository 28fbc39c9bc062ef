// The set of workers: how it starts, and how its threads find work or sleep.
#include "sched/pool.h"

#include "os/assertion.h"
#include "os/atomic.h"
#include "os/cpus.h"
#include "os/lifetime.h"
#include "os/mapping.h"
#include "os/message.h"
#include "os/signals.h"
#include "report/settings.h"
#include "report/trace.h"
#include "report/upcalls.h"
#include "sched/loop.h"
#include "sched/upcalls.h"

#include <cerrno>
#include <cobra.h>
#include <new>
#include <utility>

// A thread that has never forked has no restart point, so it starts with all
// flags set.
__thread int cobra_wanted[3] = {1, 1, 1};

namespace cobra {

constinit thread_local worker *this_worker = nullptr;

namespace {

/// How long a thread without work keeps looking. It spans the serial gap
/// between the loops of a typical time step.
constexpr os::nanoseconds search_time = 200 * os::microsecond;

struct roster {
  os::spin_lock lock;
  std::atomic<unsigned> count = 0;
  std::atomic<unsigned> pool_size = 0;
  unsigned cpus = 1;
  bool id_zero_taken = false; ///< by a user thread; any others get -1
  worker *workers[2 * max_workers];
};
roster roster;

/// The pool threads that sleep for want of work. Written only on the way to
/// sleep and back.
struct alignas(64) idle_threads {
  std::atomic<unsigned> sleepers = 0;
  std::atomic<uint32_t> wakeups = 0;
};
idle_threads idle_threads;

worker &make_worker(unsigned planned_size) {
  unsigned index = roster.count.load(relaxed);
  if (index == std::size(roster.workers))
    (os::message() << "too many threads fork at once").abort();
  unsigned capacity = std::bit_ceil(policy::most_offers(planned_size) + 1);
  auto *memory = static_cast<worker *>(
      os::map(sizeof(worker) + capacity * sizeof(std::atomic<node *>)));
  auto *slots = reinterpret_cast<std::atomic<node *> *>(memory + 1);
  auto *made = new (memory) worker(slots, capacity);
  made->random = index * 2654435761U + 1;
  roster.workers[index] = made;
  return *made;
}

void publish_worker() {
  roster.count.fetch_add(1); // [roster] [beat]
}

/// Called with the roster locked.
void adopt(worker &self) {
  self.wanted = cobra_wanted;
  self.stack = os::thread_stack();
  self.exceptions = os::thread_exception_state();
  self.signal_stack = os::prepare_thread_signals();
  self.pool_size = pool_size();
  self.at_once = std::min(self.pool_size, std::max(roster.cpus, 2U));
  self.thread_id.store(os::thread_id(), relaxed);
  this_worker = &self;
}

unsigned awake_workers() {
  return pool_size() - idle_threads.sleepers.load(relaxed);
}

bool take_sleeper() {
  unsigned sleepers = idle_threads.sleepers.load(relaxed);
  while (sleepers && !idle_threads.sleepers.compare_exchange_weak(
                         sleepers, sleepers - 1, relaxed)) {
  }
  return sleepers != 0;
}

void sleep() {
  idle_threads.sleepers.fetch_add(1, relaxed); // [sleep]
  for (unsigned index = 0; index < worker_count(); ++index)
    if (worker_at(index).offers.size() && awake_workers() < roster.cpus &&
        take_sleeper())
      return;
  os::signals_blocked asleep;
  for (;;) {
    uint32_t wakeups = idle_threads.wakeups.load(relaxed);
    if (wakeups == 0)
      os::futex_wait(idle_threads.wakeups, 0);
    else if (idle_threads.wakeups.compare_exchange_weak(wakeups, wakeups - 1,
                                                        relaxed))
      return;
  }
}

/// Of the first few workers, from a random one on, whose oldest offer suits:
/// the one where that is likely the largest.
template <class Predicate>
worker *choose_victim(worker &self, Predicate suits) {
  unsigned count = worker_count(), compared = 0;
  self.random = self.random * 1664525 + 1013904223;
  auto index = static_cast<unsigned>(uint64_t{self.random} * count >> 32);
  worker *best = nullptr;
  const node *largest = nullptr;
  for (unsigned tried = 0; tried < count && compared < policy::victims_compared;
       ++tried) {
    index = index + 1 == count ? 0 : index + 1;
    const node *oldest = worker_at(index).offers.peek();
    if (!oldest || !suits(*oldest))
      continue;
    if (compared++ == 0 ||
        oldest->rank.load(relaxed) < largest->rank.load(relaxed)) {
      best = &worker_at(index);
      largest = oldest;
    }
  }
  if (best) {
    os::prefetch_to_write(&best->offers, &best->offers + 1);
    largest->prefetch_to_run();
  }
  return best;
}

bool is_ripe(const node &offer) {
  os::nanoseconds ripe_at = offer.ripe_at.load(relaxed);
  return !ripe_at || ripe_at <= os::now();
}

template <class Predicate> node *steal(worker &self, Predicate allowed) {
  auto suits = [&](const node &offer) {
    return is_ripe(offer) && allowed(offer);
  };
  worker *victim = choose_victim(self, suits);
  node *stolen = victim ? victim->offers.steal(suits) : nullptr;
  if (!stolen)
    return nullptr;
  // Ask the victim for more offers, unless it is in a loop, which makes them
  // unasked. Its thread is alive: it must still join the stolen node.
  if (runs_user_code(*stolen))
    victim->call_in();
  if (victim->offers.size())
    announce_offer(self);
  self.record.steals.add();
  self.unstolen = 0;
  trace(self, trace_event::steal, stolen->task);
  return stolen;
}

/// Calls `found` until it returns true or it is time to sleep.
template <class Probe> bool search(Probe found) {
  os::nanoseconds deadline = 0;
  for (unsigned turn = 1; !found(); ++turn) {
    os::relax();
    if (turn % 64 != 0)
      continue;
    os::nanoseconds now = os::now();
    if (!deadline)
      deadline = now + search_time;
    if (now > deadline || awake_workers() > roster.cpus)
      return false;
    // Whoever is awaited may be waiting for this processor.
    if (turn % 512 == 0)
      os::yield();
  }
  return true;
}

/// Not with the roster locked: this takes the dynamic loader's lock.
void complete_tasks_at_exit() {
  os::before_exit([](void *) { cobra_leave(nullptr); });
}

void *pool_thread(void *argument) {
  os::own_thread ours;
  complete_tasks_at_exit();
  auto &self = *static_cast<worker *>(argument);
  {
    os::locked hold(roster.lock);
    adopt(self);
  }
  for (node *stolen = nullptr;;)
    if (search([&] {
          return stolen = steal(self, [](const node &) { return true; });
        }))
      run_stolen(self, *stolen);
    else
      sleep();
}

bool descends_from(const node &offer, const cobra_frame &frame) {
  unsigned child_depth = frame.owner ? frame.owner->depth.load(relaxed) + 1 : 0;
  const node *ancestor = &offer;
  for (unsigned depth = offer.depth.load(relaxed);
       ancestor && depth > child_depth; --depth)
    ancestor = ancestor->up();
  return ancestor && ancestor->frame.load(relaxed) == &frame;
}

void detach_user_thread(void *argument) {
  auto &self = *static_cast<worker *>(argument);
  if (self.frames)
    (os::message() << "a thread ended before joining its tasks").abort();
  os::locked hold(roster.lock);
  if (self.id == 0)
    roster.id_zero_taken = false;
  self.thread_id.store(0, relaxed);
  self.wanted = nullptr;
  os::release_thread_signals(self.signal_stack);
  this_worker = nullptr;
}

/// Only the thread that called fork() lives on. It gets a new pool when it
/// next starts a tree.
void forget_other_threads() {
  worker *self = this_worker;
  bool in_tree = self && (self->frames || self->current);
  for (unsigned index = 0; index < worker_count(); ++index)
    if (&worker_at(index) != self)
      worker_at(index).thread_id.store(-1, relaxed);
  roster.lock.unlock();
  roster.count.store(0, relaxed);
  roster.id_zero_taken = in_tree;
  roster.pool_size.store(in_tree ? 1 : 0, relaxed);
  idle_threads.sleepers.store(0, relaxed);
  idle_threads.wakeups.store(0, relaxed);
  os::forget_own_threads();
  forget_beat();
  forget_fault_locks();
  if (!in_tree) {
    this_worker = nullptr;
    return;
  }
  // Its open tasks keep their worker, which then stays alone.
  self->thread_id.store(os::thread_id(), relaxed);
  self->id = 0;
  self->is_abandoned = true;
  self->pool_size = self->at_once = 1;
  roster.workers[0] = self;
  publish_worker();
}

/// Called with the roster locked, which holds the new threads back until the
/// size of the pool is known.
void start_pool() {
  static bool prepared;
  if (!prepared)
    os::in_forked_child(forget_other_threads);
  prepared = true;
  install_fault_handlers();

  roster.cpus = os::usable_cpus();
  unsigned planned = settings().workers ? settings().workers : roster.cpus;
  unsigned size = 1;
  start_beat();
  for (; size < planned; ++size) {
    worker &made = make_worker(planned);
    made.id = static_cast<int>(size);
    made.thread_id.store(-1, relaxed);
    if (!os::start_thread(os::thread_role::worker, "cobra worker", pool_thread,
                          &made))
      break;
    publish_worker();
  }
  roster.pool_size.store(size, relaxed);
}

} // namespace

unsigned worker_count() {
  return roster.count.load(); // [roster] [beat]
}
worker &worker_at(unsigned index) { return *roster.workers[index]; }
os::spin_lock &roster_lock() { return roster.lock; }
unsigned pool_size() { return roster.pool_size.load(relaxed); }

unsigned expected_pool_size() {
  if (pool_size())
    return pool_size();
  return settings().workers ? settings().workers : os::usable_cpus();
}
const worker_record *record_of_worker(unsigned index) {
  return index < worker_count() ? &worker_at(index).record : nullptr;
}
int id_of_worker(unsigned index) { return worker_at(index).id; }

worker &attach_user_thread() {
  int saved = errno;
  complete_tasks_at_exit();
  os::locked hold(roster.lock);
  if (pool_size() == 0)
    start_pool();
  worker *self = nullptr;
  for (unsigned index = 0; !self && index < worker_count(); ++index)
    if (worker_at(index).thread_id.load(relaxed) == 0)
      self = &worker_at(index);
  if (!self) {
    self = &make_worker(pool_size());
    publish_worker();
  }
  self->id = roster.id_zero_taken ? -1 : 0;
  roster.id_zero_taken = true;
  adopt(*self);
  os::at_thread_exit(detach_user_thread, self);
  errno = saved;
  return *self;
}

void wake_spare_worker() {
  if (!take_sleeper())
    return;
  idle_threads.wakeups.fetch_add(1, relaxed);
  os::futex_wake(idle_threads.wakeups);
}

void announce_offer(worker &self) {
  if (self.victim && self.victim->parked.load(relaxed))
    unpark(*self.victim);
  else if (idle_threads.sleepers.load(relaxed) && // [sleep]
           awake_workers() < roster.cpus)
    wake_spare_worker();
}

void park(worker &self, node &child) {
  worker *runner = child.runner.load(relaxed);
  if (runner && runner->thread_id.load(relaxed) < 0 && pool_size() == 1)
    (os::message() << child.task.file << ":" << child.task.line
                   << ": this task was running in the parent process when it "
                      "called fork(), so the child cannot join it")
        .abort();
  self.parked.store(1, std::memory_order_seq_cst); // [park]
  if (child.state.load(std::memory_order_seq_cst) < node_state::done)
    os::futex_wait(self.parked, 1, os::millisecond);
  self.parked.store(0, relaxed);
}

void unpark(worker &sleeper) {
  if (sleeper.parked.exchange(0, relaxed))
    os::futex_wake(sleeper.parked);
}

void end_node(worker &self, node &ended, node_state state) {
  // Its runner ends a node, or else its forker discards it unclaimed.
  COBRA_ASSERT(ended.state.load(relaxed) == node_state::busy
                   ? ended.runner.load(relaxed) == &self
                   : ended.state.load(relaxed) == node_state::free &&
                         ended.forker == &self &&
                         state == node_state::inactive);
  worker &forker = *ended.forker;
  if (&forker == &self)
    return ended.state.store(state, relaxed);
  os::announce_release(&ended);
  ended.state.store(state, std::memory_order_seq_cst); // [end] [park]
  if (forker.parked.load(std::memory_order_seq_cst))
    unpark(forker);
}

node *steal_or_wait(worker &self, cobra_frame &frame, node &child) {
  ++self.waits;
  auto suits = [&](const node &offer) { return descends_from(offer, frame); };
  node *stolen = nullptr;
  if (!search([&] {
        return child.has_ended() || self.attention.load(relaxed) ||
               (stolen = steal(self, suits));
      }))
    park(self, child);
  return stolen;
}

void run_stolen(worker &self, node &stolen) {
  worker *earlier_victim = std::exchange(self.victim, stolen.forker);
  run_claimed(self, stolen);
  self.victim = earlier_victim;
}

} // namespace cobra

int cobra_workers() noexcept {
  using namespace cobra;
  return static_cast<int>(
      (this_worker ? *this_worker : attach_user_thread()).pool_size);
}

int cobra_worker_id() noexcept {
  using namespace cobra;
  return (this_worker ? *this_worker : attach_user_thread()).id;
}
