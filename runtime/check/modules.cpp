// Asks the dynamic linker for modules, and libbacktrace for their lines.
#include "check/modules.h"

#include <algorithm>
#include <backtrace.h>
#include <link.h>
#include <span>

using module_callback = int(dl_phdr_info *, size_t, void *);
extern "C" int __real_dl_iterate_phdr(module_callback *, void *);

namespace cobra::check {
namespace {

template <class Visitor> int for_each_module(Visitor visit) {
  return __real_dl_iterate_phdr(
      [](dl_phdr_info *info, size_t, void *data) -> int {
        return (*static_cast<Visitor *>(data))(*info);
      },
      &visit);
}

std::span<const ElfW(Phdr)> segments_of(const dl_phdr_info &info) {
  return {info.dlpi_phdr, info.dlpi_phnum};
}

os::address_range range_of(const dl_phdr_info &info) {
  os::address_range range{~uintptr_t{0}, 0};
  for (const auto &segment : segments_of(info))
    if (segment.p_type == PT_LOAD) {
      uintptr_t begin = info.dlpi_addr + segment.p_vaddr;
      range = {std::min(range.begin, begin),
               std::max<uintptr_t>(range.end, begin + segment.p_memsz)};
    }
  return range;
}

/// The module whose lines libbacktrace is being asked for.
[[gnu::tls_model("initial-exec")]] thread_local const module *being_read;

void ignore_error(void *, const char *, int) {}

} // namespace

module module_at(const void *address) {
  module found{};
  for_each_module([&](const dl_phdr_info &info) {
    os::address_range range = range_of(info);
    if (range.contains(reinterpret_cast<uintptr_t>(address)))
      found = {range, info.dlpi_addr, info.dlpi_name, info.dlpi_subs};
    return found.name != nullptr;
  });
  return found;
}

void find_thread_locals(list<os::address_range> &blocks) {
  blocks.truncate(0);
  for_each_module([&](const dl_phdr_info &info) {
    auto begin = reinterpret_cast<uintptr_t>(info.dlpi_tls_data);
    for (const auto &segment : segments_of(info))
      if (segment.p_type == PT_TLS && begin)
        blocks.push({begin, begin + segment.p_memsz});
    return false;
  });
}

void line_table::visit(const module &owner, uintptr_t address, visitor *each,
                       void *data) {
  if (!state)
    state = backtrace_create_state(nullptr, /*threaded=*/false, ignore_error,
                                   nullptr);
  std::pair request(each, data);
  being_read = &owner;
  backtrace_pcinfo(
      static_cast<backtrace_state *>(state), address,
      [](void *given, uintptr_t, const char *file, int line,
         const char *) -> int {
        auto [each, data] = *static_cast<decltype(request) *>(given);
        return file && each(data, file, line);
      },
      ignore_error, &request);
  being_read = nullptr;
}

} // namespace cobra::check

/// libbacktrace reads, once, the debug information of every module that this
/// shows it. That of the C library alone can take a second, so it sees only
/// one.
extern "C" [[gnu::visibility("hidden")]] int
__wrap_dl_iterate_phdr(module_callback *callback, void *data) {
  using namespace cobra::check;
  return for_each_module([&](dl_phdr_info &info) {
    return being_read && info.dlpi_addr != being_read->base
               ? 0
               : callback(&info, sizeof info, data);
  });
}
