// Shadow memory is mapped as tasks come to need it.
#include "check/shadow.h"

#include "os/mapping.h"

namespace cobra::check {

void shadow_memory::open() {
  chunks = static_cast<chunk **>(os::map_sparse(most_chunks * sizeof(void *)));
}

void shadow_memory::close() {
  for (chunk *each : mapped)
    os::unmap(each, sizeof(chunk));
  mapped.release();
  os::unmap(chunks, most_chunks * sizeof(void *));
  chunks = nullptr;
}

shadow_memory::chunk &shadow_memory::add(uintptr_t address) {
  auto *added = static_cast<chunk *>(os::map_sparse(sizeof(chunk)));
  chunks[index_of(address)] = mapped.push(added);
  return *added;
}

} // namespace cobra::check
