// The locks of POSIX and C, on which those of C++ are built, and one-time
// initializers.
#include "check/wrap.h"

#include <ctime>

namespace cobra::check {
namespace {

/// Each of these functions gives 0 for success.
int taken(int error, const void *lock, lock_kind kind) {
  if (error == 0 && is_watching()) {
    unwatched scope;
    self.locks.acquire(reinterpret_cast<uintptr_t>(lock), kind, self.now,
                       self.newest);
  }
  return error;
}

void give_back(const void *lock) {
  if (self.locks.empty())
    return;
  unwatched scope;
  self.locks.release(reinterpret_cast<uintptr_t>(lock),
                     self.order.unjoined_until());
}

} // namespace

#define COBRA_LOCK(name, kind)                                                 \
  COBRA_WRAP(int, name, (void *lock)) {                                        \
    return taken(real_##name(lock), lock, lock_kind::kind);                    \
  }
#define COBRA_TIMED_LOCK(name, kind)                                           \
  COBRA_WRAP(int, name, (void *lock, const timespec *until)) {                 \
    return taken(real_##name(lock, until), lock, lock_kind::kind);             \
  }
#define COBRA_LOCKS(family, verb, kind)                                        \
  COBRA_LOCK(family##verb, kind)                                               \
  COBRA_LOCK(family##try##verb, kind)                                          \
  COBRA_TIMED_LOCK(family##timed##verb, kind)                                  \
  COBRA_WRAP(int, family##clock##verb,                                         \
             (void *lock, clockid_t clock, const timespec *until)) {           \
    return taken(real_##family##clock##verb(lock, clock, until), lock,         \
                 lock_kind::kind);                                             \
  }
#define COBRA_UNLOCK(name)                                                     \
  COBRA_WRAP(int, name, (void *lock)) {                                        \
    give_back(lock);                                                           \
    return real_##name(lock);                                                  \
  }

COBRA_LOCKS(pthread_mutex_, lock, exclusive)
COBRA_UNLOCK(pthread_mutex_unlock)
COBRA_LOCKS(pthread_rwlock_, wrlock, exclusive)
COBRA_LOCKS(pthread_rwlock_, rdlock, shared)
COBRA_UNLOCK(pthread_rwlock_unlock)
COBRA_LOCK(pthread_spin_lock, exclusive)
COBRA_LOCK(pthread_spin_trylock, exclusive)
COBRA_UNLOCK(pthread_spin_unlock)
COBRA_LOCK(mtx_lock, exclusive)
COBRA_LOCK(mtx_trylock, exclusive)
COBRA_TIMED_LOCK(mtx_timedlock, exclusive)
COBRA_UNLOCK(mtx_unlock)
// Like an atomic variable, a semaphore is a lock if its taker gives it back.
COBRA_LOCK(sem_wait, spun)
COBRA_LOCK(sem_trywait, spun)
COBRA_UNLOCK(sem_post)

COBRA_WRAP(void, flockfile, (void *stream)) {
  real_flockfile(stream);
  taken(0, stream, lock_kind::exclusive);
}
COBRA_WRAP(void, funlockfile, (void *stream)) {
  give_back(stream);
  real_funlockfile(stream);
}

// Checked code calls these around an initializer: see linked/. One that
// begins outside any task may itself fork, and is checked like other code.
COBRA_EXPORT void cobra_check_begin_initializer() {
  if (!is_watching())
    return;
  ++self.initializers;
  self.update_watch();
}

COBRA_EXPORT void cobra_check_end_initializer() {
  if (!self.initializers)
    return;
  --self.initializers;
  self.update_watch();
}

} // namespace cobra::check
