// The program and its shared libraries, as the dynamic linker has loaded them.
#pragma once

#include "check/containers.h"
#include "os/thread.h"

namespace cobra::check {

struct module {
  os::address_range range;
  uintptr_t base;
  const char *name; ///< empty for the program
  /// How many libraries had been unloaded when this one was found.
  uint64_t unloads;
};

/// One with an empty range if there is none.
module module_at(const void *address);

/// The blocks that hold the calling thread's thread-local variables.
void find_thread_locals(list<os::address_range> &blocks);

/// A reader of one module's debug information.
class line_table {
public:
  using visitor = bool(void *data, const char *file, int line);

  /// Visits the lines of an instruction, from the innermost inlined call
  /// outwards, until the visitor returns true.
  void visit(const module &owner, uintptr_t address, visitor *each, void *data);

private:
  void *state = nullptr;
};

} // namespace cobra::check
