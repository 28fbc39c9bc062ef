// The handlers for memory errors and for touches of the pages they took.
#include "memory/traps.h"

#include "memory/lost_pages.h"
#include "memory/page_lock.h"
#include "memory/parity.h"
#include "memory/poison.h"
#include "memory/step.h"
#include "os/assertion.h"
#include "os/call_stack.h"
#include "os/signals.h"
#include "recovery/attempt.h"
#include "report/stats.h"
#include "sched/upcalls.h"

namespace cobra {
namespace {

/// The bytes below the stack pointer that a leaf function may use.
constexpr uintptr_t red_zone = 128;

/// Set while a handler reads a byte only to see what becomes of its page.
[[gnu::tls_model("initial-exec")]] thread_local sigjmp_buf *probe_escape;

[[noreturn]] void stop(uintptr_t address, size_t bytes, const char *reason) {
  ++counters.faults;
  unrecoverable(
      {COBRA_CAUSE_MEMORY, 0, reinterpret_cast<void *>(address), bytes},
      reason);
}

/// Called with the page lock, like all that follow.
void take_loss(uintptr_t address, size_t bytes,
               const std::optional<os::mapping> &mapping) {
  install_trap_handler();
  uintptr_t begin = os::align_down(address, bytes);
  if (const char *reason = mapping ? lose({begin, begin + bytes}, *mapping)
                                   : "its mapping cannot be found") {
    unlock_pages();
    stop(address, bytes, reason);
  }
}

bool take_if_poisoned(uintptr_t address) {
  std::optional<os::mapping> mapping = take_poisoned(address);
  if (mapping)
    take_loss(address, os::page_size(), mapping);
  return mapping.has_value();
}

/// Several threads may fault on a page before the first has dealt with it.
bool was_dealt_with(uintptr_t address) {
  return lost_page_at(address) || os::is_readable(address);
}

/// Fails the task whose instruction needs a lost byte. Releases the lock.
[[noreturn]] void fail_reader(const interruption &state, ucontext_t &context,
                              uintptr_t address) {
  const lost_page &page = *lost_page_at(address);
  fault lost = page.as_fault(address);
  lost.detail = page.not_rebuilt;
  unlock_pages();
  if (probe_escape)
    siglongjmp(*probe_escape, 1);
  os::abandon_stack_walk();

  worker *self = state.self;
  const char *reason = nullptr;
  if (!self || !self->current)
    reason = "lost data was read outside any task";
  else if (!state.was_in_task)
    reason = "the runtime needed the lost data";
  else if (!os::can_abandon(context, self->current->stack_base,
                            reinterpret_cast<void *>(self->current->task.body),
                            os::interruption::cannot_wait))
    reason = "lost data was read by library code that may hold a lock";
  if (reason) {
    ++counters.faults;
    unrecoverable(lost, reason);
  }

  node &oldest = percolate(*self, lost);
  unwind_to(*self, oldest);
  lock_pages();
  forget_dead_stack({self->stack.begin, oldest.stack_base});
  unlock_pages();
  os::restore_signal_mask(context);
  resume_current(*self);
}

/// An emulated instruction also reaches a page that would fault. Returns
/// whether that has been dealt with, by Cobra or by the program's own handler.
bool meet_other_page(uintptr_t address) {
  if (take_if_poisoned(address))
    return true;
  if (was_dealt_with(address))
    return false; // it may not be written
  // Reading it raises whatever signal is due.
  unlock_pages();
  sigjmp_buf escape;
  if (sigsetjmp(escape, 0) == 0) {
    probe_escape = &escape;
    *reinterpret_cast<volatile char *>(address);
  }
  probe_escape = nullptr;
  lock_pages();
  return true;
}

/// Returns whether the trap was Cobra's. Releases the lock, or leaves that to
/// the end of a step.
bool handle_touch(const interruption &state, ucontext_t &context,
                  uintptr_t address) {
  if (state.self && state.self->stack.contains(address) &&
      state.self->stack.contains(os::stack_pointer(context)))
    forget_dead_stack(
        {state.self->stack.begin, os::stack_pointer(context) - red_zone});

  bool lost = lost_page_at(address), handled = true;
  if (!lost && !is_guarded(address)) {
    handled = page_opened_meanwhile();
  } else if (!lost && !os::is_program_code(os::program_counter(context))) {
    // The allocator, say, whose new block a system call may fill next.
    drop_guard(address);
  } else {
    switch (outcome result = step(context); result.what) {
    case outcome::done:
      break;
    case outcome::running:
      return true;
    case outcome::reads_lost:
      fail_reader(state, context, result.address);
    case outcome::touches_bad:
      handled = meet_other_page(result.address);
      break;
    case outcome::unknown:
      if (lost)
        fail_reader(state, context, address);
      drop_guard(address);
    }
  }
  unlock_pages();
  return handled;
}

bool on_segmentation_fault(siginfo_t &info, ucontext_t &context) {
  interruption state;
  if (info.si_code == SI_KERNEL && is_end_of_step(context)) {
    finish_step(context);
    unlock_pages();
    return true;
  }
  if (info.si_code != SEGV_ACCERR)
    return false;
  auto address = reinterpret_cast<uintptr_t>(info.si_addr);
  if (!lock_pages()) {
    if (!is_poisoned(address) && !lost_page_at(address))
      return false;
    stop(address, os::page_size(), "the runtime needed the lost data");
  }
  if (!take_if_poisoned(address))
    return handle_touch(state, context, address);
  unlock_pages();
  return true;
}

/// It is the program's, but must not find the lock held.
bool on_arithmetic_error(siginfo_t &, ucontext_t &context) {
  if (cancel_step(context))
    unlock_pages();
  return false;
}

/// The instruction that caused it is simply run again: it then finds its page
/// rebuilt, or traps on it.
bool on_bus_error(siginfo_t &info, ucontext_t &context) {
  interruption state;
  bool reported =
      info.si_code == BUS_MCEERR_AR || info.si_code == BUS_MCEERR_AO;
  if (!reported && info.si_code != BUS_ADRERR)
    return false;
  auto address = reinterpret_cast<uintptr_t>(info.si_addr);
  size_t bytes = os::page_size();
  if (reported && info.si_addr_lsb > 0 && info.si_addr_lsb < 48)
    bytes = std::max(bytes, size_t{1} << info.si_addr_lsb);
  if (!lock_pages()) {
    if (!reported && !is_poisoned(address))
      return false;
    stop(address, bytes, "it struck while another lost page was being handled");
  }

  bool handled = true;
  if (take_if_poisoned(address)) {
    // A kernel without CONFIG_MEMORY_FAILURE calls this an address error.
  } else if (!reported) {
    handled = lost_page_at(address) ||
              (page_opened_meanwhile() && was_dealt_with(address));
  } else if (info.si_code == BUS_MCEERR_AO ||
             !is_page_fault_at(context, address) || !was_dealt_with(address)) {
    take_loss(address, bytes, os::mapping_at(address));
  }
  unlock_pages();
  return handled;
}

/// Also runs when the library is loaded, since a page can be lost long before
/// the first fork.
[[gnu::constructor(102)]] void install_bus_handler() {
  os::intercept(SIGBUS, on_bus_error);
}

} // namespace

void install_fault_handlers() {
  pages_locked hold; // keeps two threads from installing at once
  install_poke_handler();
  install_bus_handler();
}

void forget_fault_locks() {
  forget_recovery_lock();
  forget_page_lock();
}

void install_trap_handler() {
  COBRA_ASSERT(holds_page_lock());
  os::intercept(SIGSEGV, on_segmentation_fault);
  os::intercept(SIGFPE, on_arithmetic_error);
}

} // namespace cobra
