// Ends the program after a fault that no restart can repair: calls the user's
// hook, writes the reports, and says why.
#include "os/message.h"
#include "recovery/fault.h"
#include "report/stats.h"
#include "sched/upcalls.h"

#include <sysexits.h>

namespace cobra {
namespace {

struct hook {
  void (*function)(const cobra_fault *, void *);
  void *data;
};
os::spin_lock hook_lock;
hook user_hook;

std::atomic<int> reporting_thread;
cobra_fault report;
const char *report_reason, *report_detail;

void describe(os::message &line) {
  constexpr const char *causes[] = {"", "memory error", "cobra_fail()",
                                    "injected fault"};
  line << "unrecoverable fault: " << causes[report.cause];
  if (report.address)
    line << " at address " << report.address << " ("
         << static_cast<long long>(report.bytes) << " bytes lost)";
  if (report.file)
    line << " in the task forked at " << report.file << ":" << report.line;
  line << ": " << report_reason;
  if (report_detail)
    line << "; the page was protected, but " << report_detail;
}

} // namespace

void unrecoverable(const fault &fault, const char *reason) {
  worker *self = this_worker;
  if (self) // the hook may call exit()
    self->is_abandoned = true;
  int nobody = 0;
  if (reporting_thread.compare_exchange_strong(nobody, os::thread_id())) {
    report = {fault.cause, fault.address, fault.bytes, nullptr, 0};
    report_reason = reason;
    report_detail = fault.detail;
    // A second fault from here on, say in the hook, enters this function again
    // and skips to the message.
    if (self && self->current) {
      self->set_in_task(false);
      report.line = self->current->task.line;
      report.file = self->current->task.file;
    }
    hook_lock.lock();
    hook chosen = user_hook;
    hook_lock.unlock();
    if (chosen.function)
      chosen.function(&report, chosen.data);
  } else if (nobody != os::thread_id()) {
    for (;;)
      os::sleep_until(os::now() + os::second);
  }

  write_reports();
  os::message line;
  describe(line);
  line.exit(EX_TEMPFAIL);
}

} // namespace cobra

void cobra_on_unrecoverable(void (*handler)(const cobra_fault *, void *),
                            void *data) noexcept {
  using namespace cobra;
  cobra_hold();
  {
    os::locked hold(hook_lock);
    user_hook = {handler, data};
  }
  cobra_release();
  install_fault_handlers();
}
