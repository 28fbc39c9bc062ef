// The beginning and the end of a thread's check.
#include "check/checker.h"

#include "check/frames.h"
#include "check/running.h"
#include "os/lifetime.h"

#include <cerrno>

namespace cobra::check {

constinit thread_local checker self;

namespace {

void release_spare_frames() {
  while (cobra_frame *spare = self.spare_frames) {
    self.spare_frames = spare->next_spare;
    __libc_free(spare);
  }
}

void close_checker(void *) {
  self.watch = vigilance::none;
  self.order.close();
  self.shadow.close();
  self.preserved.release();
  self.locks.close();
  for (guarded_history &each : self.guarded)
    each.accesses.release();
  self.guarded.release();
  self.spare_guarded.release();
  self.thread_locals.release();
  release_spare_frames();
  self.folds.release();
  self = {};
}

} // namespace

void checker::open() {
  unwatched scope;
  order.open();
  shadow.open();
  exceptions = os::thread_exception_state();
  is_open = true;
  os::before_exit([](void *) { abandon_tasks(); });
  os::at_thread_exit(close_checker, this);
}

unwatched::unwatched() : saved_errno(errno) { self.watch = vigilance::none; }

unwatched::~unwatched() {
  errno = saved_errno;
  self.update_watch();
}

} // namespace cobra::check
