// What printf and scanf do through their variable arguments.
#pragma once

#include <cstdarg>

namespace cobra::check {

/// Each takes a copy of `arguments`, and stops at one that is named by its
/// position.
void note_printed(const char *format, va_list arguments);
/// After a call that has assigned so many of them.
void note_scanned(const char *format, va_list arguments, int assigned);

} // namespace cobra::check
