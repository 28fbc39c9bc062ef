// The beat. Besides splitting long tasks, it is the backstop for every message
// between workers that is sent without a fence and may be missed.
#include "sched/beat.h"

#include "os/assertion.h"
#include "os/atomic.h"
#include "os/lifetime.h"
#include "os/signals.h"
#include "report/stats.h"
#include "sched/pool.h"
#include "sched/upcalls.h"

#include <utility>

namespace cobra {

beat_state beat;

namespace {

void read_clock() {
  beat.time.store(static_cast<beat_time>(os::now() / shortest_beat), relaxed);
}

/// Odd if a tree is running, and different once another has begun.
uint64_t tree_activity() {
  uint64_t trees = 0, running = 0;
  for (unsigned index = 0; index < worker_count(); ++index) {
    uint64_t own = worker_at(index).trees.load(); // [beat]
    trees += own;
    running |= own & 1;
  }
  return 2 * trees + running;
}

void tick() {
  read_clock();
  os::locked hold(roster_lock());
  for (unsigned index = 0; index < worker_count(); ++index) {
    worker &each = worker_at(index);
    if (!each.wanted)
      continue;
    each.call_in();

    int64_t oldest = each.offers.size() ? each.offers.position() : -1;
    if (oldest >= 0 && oldest == each.watched_offer)
      wake_spare_worker();
    each.watched_offer = oldest;

    if (each.in_task.load(relaxed) &&
        (each.attention.load(relaxed) || each.injections.load(relaxed)))
      os::poke(each.thread_id.load(relaxed));
  }
}

/// A fault loses half a beat of work, so frequent faults pay for shorter beats.
/// The best length is the root of twice the cost of a beat times the time
/// between one worker's faults (Young, CACM 1974).
class tempo {
public:
  os::nanoseconds next_beat() {
    constexpr os::nanoseconds window = 16 * os::millisecond,
                              cost = 15 * os::microsecond;
    if ((elapsed += length) < window)
      return length;
    long long total = counters.faults.load(relaxed);
    long long recent = total - std::exchange(faults, total);
    elapsed = 0;
    length = os::millisecond;
    while (recent && length > shortest_beat &&
           length * length / 2 > 2 * cost * window * worker_count() / recent)
      length /= 2;
    return length;
  }

private:
  os::nanoseconds length = os::millisecond, elapsed = 0;
  long long faults = 0;
};

void *beat_thread(void *) {
  os::own_thread ours;
  tempo tempo;
  for (uint64_t before = 0;;) {
    uint64_t activity = tree_activity();
    if (activity == before && activity % 2 == 0) {
      beat.asleep.store(1); // [beat]
      if (tree_activity() == before)
        os::futex_wait(beat.asleep, 1);
      beat.asleep.store(0, relaxed);
      continue;
    }
    before = activity;
    os::sleep_until(os::now() + tempo.next_beat());
    tick();
  }
}

} // namespace

void start_beat() {
  read_clock();
  // Without the thread, restarts lose more work, and missed news waits for the
  // next fork or join.
  os::start_thread(os::thread_role::helper, "cobra beat", beat_thread, nullptr);
}

void forget_beat() { beat.asleep.store(0, relaxed); }

void begin_tree(worker &self) {
  uint64_t before = self.trees.fetch_add(1); // [beat]
  COBRA_ASSERT(before % 2 == 0);
  if (beat.asleep.load()) [[unlikely]] {
    read_clock();
    beat.asleep.store(0, relaxed);
    os::futex_wake(beat.asleep);
  }
  if (before == 0) [[unlikely]]
    start_injection();
}

void end_tree(worker &self) {
  COBRA_ASSERT(self.trees.load(relaxed) % 2 == 1);
  self.trees.store(self.trees.load(relaxed) + 1, relaxed);
  self.log.trim();
}

} // namespace cobra
