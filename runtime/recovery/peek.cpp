// Lets the overlap check look through a pointer that may lead nowhere.
#include "os/mapping.h"

#include <cobra/abi.h>

#include <algorithm>
#include <bit>

namespace {

/// The live part of the thread's own stack needs no system call, and is where
/// closures and what they refer to mostly are.
bool is_on_stack(uintptr_t address, size_t bytes) {
  static thread_local cobra::os::address_range stack;
  if (!stack.end)
    stack = cobra::os::thread_stack();
  auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return stack.contains(here) && here <= address &&
         address <= stack.end - bytes;
}

cobra_count from_bytes(const unsigned char (&bytes)[sizeof(cobra_count)],
                       unsigned type) {
  auto bits = std::bit_cast<cobra_count>(bytes);
  const unsigned spare = 64 - 8 * (type & 255);
  if constexpr (std::endian::native == std::endian::little)
    bits <<= spare;
  return type & COBRA_SIGNED
             ? static_cast<cobra_count>(static_cast<int64_t>(bits) >> spare)
             : bits >> spare;
}

} // namespace

__attribute__((no_sanitize("address", "thread"))) cobra_count
cobra_try_peek(cobra_count address, unsigned type) {
  using namespace cobra;
  const size_t bytes = type & 255;
  unsigned char copy[sizeof(cobra_count)] = {};
  if (is_on_stack(address, bytes))
    // Not memcpy, which a sanitizer in the program would check.
    std::copy_n(reinterpret_cast<const volatile unsigned char *>(address),
                bytes, copy);
  else if (address < os::page_size() ||
           !os::read_if_mapped(copy, address, bytes))
    return 0;
  return from_bytes(copy, type);
}

int cobra_is_readable(cobra_count address) {
  char byte;
  return cobra::os::read_if_mapped(&byte, address, 1);
}

int cobra_in_one_string(cobra_count one, cobra_count other) {
  auto [first, last] = std::minmax(one, other);
  char between[1024];
  const size_t length = last - first;
  return first && length <= sizeof between &&
         cobra::os::read_if_mapped(between, first, length) &&
         std::count(between, between + length, 0) == 0;
}
