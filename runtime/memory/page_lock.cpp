// The lock on every record of lost and protected pages.
#include "memory/page_lock.h"

#include "os/assertion.h"

#include <utility>

namespace cobra {
namespace {

os::spin_lock lock;
uint64_t openings;

[[gnu::tls_model("initial-exec")]] thread_local bool held_here;
[[gnu::tls_model("initial-exec")]] thread_local uint64_t openings_seen;

} // namespace

bool lock_pages() {
  if (std::exchange(held_here, true))
    return false;
  lock.lock();
  return true;
}

void unlock_pages() {
  COBRA_ASSERT(held_here);
  lock.unlock();
  held_here = false;
}

void forget_page_lock() {
  lock.unlock();
  held_here = false;
}

bool holds_page_lock() { return held_here; }

void note_page_opened() {
  COBRA_ASSERT(held_here);
  ++openings;
}

bool page_opened_meanwhile() {
  return std::exchange(openings_seen, openings) != openings;
}

} // namespace cobra
