// The COBRA_ environment variables.
#pragma once

#include "os/clock.h"

#include <optional>

namespace cobra {

constexpr unsigned max_workers = 16384;

struct injection_plan {
  bool replay = false;
  unsigned faults = 0;
  os::nanoseconds over = 0;
  std::optional<uint64_t> seed;
  bool to_root = false;
};

struct runtime_settings {
  unsigned workers = 0; ///< 0: one for each usable processor
  bool stats = false;
  bool poison_by_protection = false;
  const char *trace_file = nullptr;
  injection_plan inject;
};

std::optional<injection_plan> parse_injection(const char *text);

/// Read when the library is loaded, before any constructor that could fork. A
/// bad value ends the process.
extern constinit runtime_settings loaded_settings;
inline const runtime_settings &settings() { return loaded_settings; }

} // namespace cobra
