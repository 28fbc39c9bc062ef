// All that report/ calls in the folders above it: it reads the list of workers,
// which sched/pool.cpp keeps. None of these takes a lock.
#pragma once

#include "report/worker_record.h"

namespace cobra {

/// The size of the pool, or the size it would have if it started now.
unsigned expected_pool_size();

/// Workers are numbered from 0 in the order they were made. Null past the last.
const worker_record *record_of_worker(unsigned index);

/// What cobra_worker_id returns on that worker's thread.
int id_of_worker(unsigned index);

} // namespace cobra
