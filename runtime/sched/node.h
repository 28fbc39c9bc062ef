// The task tree: nodes, and the frames that hold a function's children.
#pragma once

#include "os/clock.h"
#include "os/fp_env.h"
#include "os/peers.h"
#include "os/prefetch.h"
#include "report/settings.h"
#include "sched/policy.h"

#include <cobra/abi.h>

#include <atomic>
#include <csetjmp>
#include <span>

namespace cobra {

struct worker;
struct loop;
struct accumulator;

/// A fork as generated code describes it.
struct task {
  cobra_body *body;
  std::span<const cobra_arg> args;
  unsigned flags;
  const char *file;
  int line;
};

enum class node_state : uint8_t {
  free,    ///< offered and unclaimed
  busy,    ///< claimed; stays so across restarts
  done,    ///< its effects are complete
  inactive ///< abandoned because an ancestor restarts
};

/// What recovery has decided for a busy node's running attempt.
enum class node_fate : uint8_t { run_on, restart, cancel };

/// The time as the beat last read it, in units of the shortest beat.
using beat_time = uint32_t;
constexpr os::nanoseconds shortest_beat = 250 * os::microsecond;

/// A cause that made a node restart, and when it first struck below.
struct struck_by {
  uint64_t cause;
  beat_time since;
};

/// The fields are grouped into cache lines by who touches them, since every
/// line that a thief shares with the forker is a delay for both.
struct alignas(64) node {
  // Read by thieves before they own the node, when it may be in reuse.
  std::atomic<node *> parent;
  std::atomic<cobra_frame *> frame;
  std::atomic<os::nanoseconds> ripe_at; ///< if set, not to be stolen earlier
  std::atomic<unsigned> depth;
  std::atomic<unsigned> rank; ///< see policy::rank

  // What the forker learns of its end.
  std::atomic<node_state> state;
  std::atomic<node_fate> fate;
  std::atomic<worker *> runner;
  os::fp_env fp; ///< the forker's; afterwards what a thief left
  cobra_owned *thrown;

  // The task. Its arguments point into `storage` or `overflow`.
  alignas(64) cobra::task task;
  worker *forker;
  void (*run)(worker &, node &);
  bool reduces, owns;

  // The forker's own.
  alignas(64) node *previous;
  node *next;
  void *overflow;

  // For the parts of a loop.
  alignas(64) cobra::loop *loop;
  cobra_count begin, end;
  cobra_count iteration;

  // The runner's record of how to start again.
  unsigned forks; ///< children so far
  node *below;    ///< what the runner was running before
  cobra_frame *outer_frames;
  size_t log_mark;
  uintptr_t stack_base;
  os::exception_state exceptions;
  os::nanoseconds began; ///< if a trace is being written
  unsigned version;
  bool doomed;    ///< an injected fault is waiting for a safe point
  bool in_replay; ///< this or an ancestor is on its second run
  std::atomic<beat_time> started;
  std::atomic<unsigned> holds; ///< static initializers under way

  // Written under the recovery lock, where another thread could care.
  std::atomic<bool> pinned; ///< can no longer run again
  unsigned cause_count;
  struck_by causes[4];

  sigjmp_buf restart_point;
  alignas(64) char storage[384];

  /// These two start to fetch the lines that a thief and the forker have in
  /// common, so that the misses overlap.
  void prefetch_to_run() const {
    os::prefetch_to_write(this, &task);
    os::prefetch_to_read(&task, &previous);
    os::prefetch_to_write(&loop, storage);
    os::prefetch_to_read(storage, storage + 128);
  }
  void prefetch_to_reuse() const {
    os::prefetch_to_write(this, &previous);
    os::prefetch_to_write(&loop, storage);
    os::prefetch_to_write(storage, storage + 128);
  }

  node *up() const { return parent.load(std::memory_order_relaxed); }
  bool has_ended() const {
    return state.load(std::memory_order_acquire) >= node_state::done; // [end]
  }
  bool is_restartable() const {
    return (task.flags & COBRA_RESTARTABLE) &&
           !pinned.load(std::memory_order_relaxed);
  }
  /// Whether COBRA_INJECT=replay asks that this node and its children each run
  /// twice. Nothing is replayed within a replay: the cost would double with
  /// each level.
  bool wants_replay() const { return settings().inject.replay && !in_replay; }
};

} // namespace cobra

struct cobra_frame {
  cobra_frame *outer; ///< the worker's previous frame, or the next spare one
  cobra::node *owner; ///< null at the top of a tree
  cobra::node *first, *last; ///< children not yet retired, in serial order
  unsigned children;
  unsigned exceptions_under_way;
  cobra_owned *thrown;
  cobra::accumulator *accumulators;
  cobra::policy::fork_stream stream{0};
  /// The forker's stack pointer, or less. A jump to below it stays in a callee.
  uintptr_t forker_stack = 0;
  /// Empty, and off its worker's list: a jump has probably left its forker.
  bool is_set_aside = false;
};
