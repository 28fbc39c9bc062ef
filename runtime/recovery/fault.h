// From a fault to the task that runs again. See runtime/sched/README.md.
#pragma once

#include "sched/worker.h"

#include <cobra.h>

namespace cobra {

struct fault {
  cobra_cause cause;
  /// Equal for faults that have the same cause; 0 if it matches no other.
  uint64_t identity = 0;
  void *address = nullptr;
  size_t bytes = 0;
  const char *detail = nullptr; ///< why parity did not help
};

/// The identity of every cobra_fail. Those of lost pages are larger.
constexpr uint64_t failure_identity = 1;

/// The part of install_fault_handlers that lets one worker interrupt another.
/// Only one thread may call it at a time.
void install_poke_handler();
void forget_recovery_lock(); ///< in the child of a fork()

/// Fails the current task: chooses the one that restarts, and tells the workers
/// concerned. Returns the oldest node on this worker that must be abandoned.
node &percolate(worker &self, const fault &fault);

[[noreturn]] void unrecoverable(const fault &fault, const char *reason);

/// Asks a stolen child to stop. Repeat until it has.
void cancel(node &child);

/// Whether a node that was abandoned should run again, rather than end.
bool accept_restart(node &abandoned);

/// Makes a running node and its ancestors unfit to run again. If one of them
/// is about to, the node is abandoned instead.
void pin(worker &self, node &running);

} // namespace cobra
