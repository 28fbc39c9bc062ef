// The checked process: its exit status, the ways out of a function that skip
// its join, and the functions of libcobra that differ here.
#include "check/running.h"
#include "check/sites.h"
#include "check/wrap.h"

#include <cobra.h>
#include <cstdio>
#include <cstdlib>
#include <sys/single_threaded.h>
#include <sysexits.h>

namespace cobra::check {
namespace {

int final_status(int status) {
  return has_reported() ? status_after_report : status;
}

void exit_if_reported() {
  if (has_reported())
    _Exit(status_after_report);
}

[[gnu::constructor]] void start_process() {
  // libstdc++ would count references without atomic operations.
  __libc_single_threaded = false;
  os::enlarge_main_stack(8); // every fork takes the frames of a real task
  // These are registered before the program's handlers, and so run after them.
  // on_exit, unlike atexit, also waits for the destructors of libraries.
  on_exit(
      [](int, void *) {
        if (has_reported())
          fflush(nullptr);
        exit_if_reported();
      },
      nullptr);
  at_quick_exit(exit_if_reported);
}

/// Nothing says which of the running task's frames a jump leaves, so the forks
/// of all of them count as joined.
void abandon_frames() {
  self.order.join_after(self.now);
  self.update_watch();
  fold_pending(nullptr, self.now);
}

[[noreturn]] void refuse_fork(const char *file, int line) {
  (os::message() << file << ":" << line
                 << ": this fork was compiled without --cobra-check, but the "
                    "program is linked with it")
      .exit(EX_USAGE);
}

} // namespace

/// Called by each checked object file before its other constructors.
COBRA_EXPORT void __tsan_init() {
  unwatched scope;
  add_checked_module(__builtin_return_address(0));
}

COBRA_WRAP(void, _exit, (int status)) { real__exit(final_status(status)); }
COBRA_WRAP(void, _Exit, (int status)) { real__Exit(final_status(status)); }
COBRA_BEFORE(void, quick_exit, (int status), (status)) { abandon_tasks(); }
COBRA_BEFORE(void, pthread_exit, (void *result), (result)) { abandon_frames(); }
COBRA_BEFORE(void, thrd_exit, (int result), (result)) { abandon_frames(); }

#define COBRA_JUMP(name)                                                       \
  COBRA_BEFORE(void, name, (void *target, int value), (target, value)) {       \
    abandon_frames();                                                          \
  }
COBRA_JUMP(longjmp)
COBRA_JUMP(_longjmp)
COBRA_JUMP(siglongjmp)
COBRA_JUMP(__longjmp_chk)

} // namespace cobra::check

using namespace cobra;
using namespace cobra::check;

/// Every fork is a real task.
[[gnu::visibility("default"),
  gnu::tls_model("initial-exec")]] thread_local int cobra_check_wanted[3] = {
    1, 1, 1};

// The dynamic linker finds these before libcobra's.

cobra_frame *cobra_fork(cobra_frame *, cobra_body *, const cobra_arg *,
                        unsigned, unsigned, const char *file, int line) {
  refuse_fork(file, line);
}

cobra_owned *cobra_loop(cobra_body *, const cobra_arg *, unsigned, unsigned,
                        const char *file, int line, cobra_count, cobra_count,
                        unsigned) {
  refuse_fork(file, line);
}

int cobra_workers() noexcept { return 1; }

int cobra_worker_id() noexcept { return 0; }

void cobra_fail() noexcept {
  os::message text;
  text << "unrecoverable fault: cobra_fail()";
  if (const task *failed = self.running)
    text << " in the task forked at " << failed->fork.file << ":"
         << failed->fork.line;
  (text << ": --cobra-check runs no task again")
      .exit(final_status(EX_TEMPFAIL));
}
