// Who touched memory, and on which line, in one word.
#pragma once

#include <cstdint>

/// A function that the program calls.
#define COBRA_EXPORT extern "C" [[gnu::visibility("default")]]

namespace cobra::check {

/// The number of one of the user's source lines.
using site = uint32_t;
constexpr unsigned site_bits = 20;
constexpr site most_sites = site{1} << site_bits;
/// Stands in the stamp of memory that was allocated, and not yet written.
constexpr site no_site = 0;

/// A task's number above a site. Tasks are numbered as they begin, so a task's
/// descendants have the numbers right after its own. Code outside any task has
/// number 0.
using stamp = uint64_t;
constexpr stamp one_task = most_sites;
/// No task has a stamp as high as this.
constexpr stamp end_of_time = stamp{1} << 63;

constexpr site site_of(stamp access) { return access % one_task; }
constexpr stamp task_of(stamp access) { return access - site_of(access); }

} // namespace cobra::check
