// Frames and their children: how nodes are made, awaited and retired.
#pragma once

#include "sched/worker.h"

namespace cobra {

cobra_frame &open_frame(worker &self);

enum class arguments {
  copied,  ///< the node outlives the forker's temporaries
  borrowed ///< they outlive the node
};

/// A new last child of `frame`, with a share of its own for each reduction.
node &add_child(worker &self, cobra_frame &frame, const task &task,
                arguments mode, void (*run)(worker &, node &));

/// Sets a node's shares to what they start as, for a new attempt.
void clear_shares(node &attempt);

void offer(worker &self, node &child);

/// Folds in the results of the children that have ended, as far as their order
/// allows.
void retire_ended(worker &self, cobra_frame &frame);

/// Memory that lasts as long as the frame.
void *scratch_memory(cobra_frame &frame, size_t bytes);

/// Waits for the children, folds in their results, and closes the frame.
/// Returns the first exception.
cobra_owned *join(worker &self, cobra_frame &frame);

/// Removes a child that has ended, and drops its results.
void discard_child(worker &self, cobra_frame &frame, node &child);

/// Closes a frame that has no children left, and drops what it has collected.
void discard_frame(worker &self, cobra_frame &frame);

/// Runs part of a task's user code. Returns the exception that ended it.
inline cobra_owned *call_body(worker &self, const task &task, cobra_count begin,
                              cobra_count end, bool save) {
  self.set_in_task(true);
  task.body(task.args.data(), begin, end, save);
  self.set_in_task(false);
  cobra_owned *thrown = self.thrown;
  self.thrown = nullptr;
  return thrown;
}

inline void destroy(cobra_owned *object) {
  if (object)
    object->destroy(object);
}

} // namespace cobra
