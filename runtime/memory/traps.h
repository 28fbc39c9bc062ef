// The handlers for memory errors and for touches of the pages they took.
#pragma once

namespace cobra {

/// Installs the handlers for SIGSEGV and SIGFPE, which a program that loses and
/// protects nothing never needs. Call it under the page lock.
void install_trap_handler();

} // namespace cobra
