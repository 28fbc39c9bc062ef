// The timeline that COBRA_TRACE asks for.
#pragma once

#include "report/settings.h"
#include "report/worker_record.h"

namespace cobra {

enum class trace_event : uint8_t { task, steal, fault, restart };

void open_trace(const char *path);

/// Safe in a signal handler.
void write_trace();

/// Records an event that ends now, in the task forked at `file` and `line`.
/// `began` is 0 for all events but `task`. The room for events is divided among
/// `pool_size` workers.
void record_event(worker_record &own, unsigned pool_size, trace_event event,
                  const char *file, int line, os::nanoseconds began);

inline bool is_tracing() { return settings().trace_file != nullptr; }

} // namespace cobra
