// The allocator. Unlike the C library's other functions it is replaced for the
// whole process: any library may hand out a block that a task has used before.
#include "check/access.h"
#include "check/modules.h"

#include <cerrno>
#include <malloc.h>
#include <sys/auxv.h>
#include <sysexits.h>
#include <unistd.h>

namespace cobra::check {
namespace {

os::address_range c_library, dynamic_linker;
std::atomic<bool> has_been_called;

[[gnu::constructor]] void take_over_heap() {
  c_library = module_at(reinterpret_cast<void *>(__libc_malloc)).range;
  dynamic_linker =
      module_at(reinterpret_cast<void *>(getauxval(AT_BASE))).range;
  // The C library calls whichever malloc the dynamic linker found first.
  char *(*volatile duplicate)(const char *) = strdup;
  char *probe = duplicate("");
  if (!has_been_called)
    (os::message() << "code built with --cobra-check cannot watch this "
                      "program's heap; link the program itself with "
                      "--cobra-check and no other malloc, or run it with "
                      "LD_PRELOAD="
                   << module_at(&c_library).name)
        .exit(EX_USAGE);
  __libc_free(probe);
}

void *fresh(void *block) {
  if (block && is_watching())
    note_allocated(block, malloc_usable_size(block));
  return block;
}

/// What the C library frees for itself, it has kept under locks of its own.
void give_up(void *block, const void *caller) {
  auto address = reinterpret_cast<uintptr_t>(caller);
  if (block && is_watching() && !c_library.contains(address) &&
      !dynamic_linker.contains(address))
    note_freed(block, malloc_usable_size(block));
}

void *resize(void *block, size_t bytes, const void *caller) {
  give_up(block, caller);
  return fresh(__libc_realloc(block, bytes));
}

} // namespace
} // namespace cobra::check

using namespace cobra::check;

COBRA_EXPORT void *malloc(size_t bytes) noexcept {
  if (!has_been_called.load(std::memory_order_relaxed))
    has_been_called = true;
  return fresh(__libc_malloc(bytes));
}

COBRA_EXPORT void *calloc(size_t count, size_t bytes) noexcept {
  return fresh(__libc_calloc(count, bytes));
}

COBRA_EXPORT void *memalign(size_t alignment, size_t bytes) noexcept {
  return fresh(__libc_memalign(alignment, bytes));
}

COBRA_EXPORT void *aligned_alloc(size_t alignment, size_t bytes) noexcept {
  return fresh(__libc_memalign(alignment, bytes));
}

COBRA_EXPORT void *valloc(size_t bytes) noexcept {
  return fresh(__libc_memalign(getpagesize(), bytes));
}

COBRA_EXPORT int posix_memalign(void **result, size_t alignment,
                                size_t bytes) noexcept {
  if (alignment < sizeof(void *) || (alignment & (alignment - 1)))
    return EINVAL;
  void *block = fresh(__libc_memalign(alignment, bytes));
  if (!block)
    return ENOMEM;
  writes(result, sizeof *result);
  *result = block;
  return 0;
}

COBRA_EXPORT void *realloc(void *block, size_t bytes) noexcept {
  return resize(block, bytes, __builtin_return_address(0));
}

COBRA_EXPORT void *reallocarray(void *block, size_t count,
                                size_t bytes) noexcept {
  if (!__builtin_mul_overflow(count, bytes, &bytes))
    return resize(block, bytes, __builtin_return_address(0));
  errno = ENOMEM;
  return nullptr;
}

COBRA_EXPORT void free(void *block) noexcept {
  give_up(block, __builtin_return_address(0));
  __libc_free(block);
}
