// How the C library's functions are watched. The linker sends the calls that a
// checked program or library makes of NAME to __wrap_NAME, for each of those
// that this library defines. Calls from elsewhere are left alone: such code may
// have locks that the check cannot see.
#pragma once

#include "check/access.h"

#include <cwchar>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define COBRA_UNPACK(...) __VA_ARGS__

/// Declares the real function as real_NAME.
#define COBRA_REAL(type, name, parameters)                                     \
  extern "C" type real_##name parameters __asm__(#name)

/// Begins a definition that replaces the function.
#define COBRA_WRAP(type, name, parameters)                                     \
  COBRA_REAL(type, name, parameters);                                          \
  COBRA_EXPORT type __wrap_##name parameters

/// Begins a definition that notes the function's accesses before it is called.
#define COBRA_BEFORE(type, name, parameters, arguments)                        \
  static void before_##name parameters;                                        \
  COBRA_WRAP(type, name, parameters) {                                         \
    if (is_watching())                                                         \
      before_##name arguments;                                                 \
    return real_##name arguments;                                              \
  }                                                                            \
  static void before_##name parameters

/// The same after the call, whose value is `result`.
#define COBRA_AFTER(type, name, parameters, arguments)                         \
  static void after_##name(type result, COBRA_UNPACK parameters);              \
  COBRA_WRAP(type, name, parameters) {                                         \
    type result = real_##name arguments;                                       \
    if (is_watching())                                                         \
      after_##name(result, COBRA_UNPACK arguments);                            \
    return result;                                                             \
  }                                                                            \
  static void after_##name(type result, COBRA_UNPACK parameters)
// NOLINTEND(bugprone-macro-parentheses)

// What notes a function's accesses seldom needs all its parameters.
#pragma GCC diagnostic ignored "-Wunused-parameter"

namespace cobra::check {

constexpr size_t unlimited = SIZE_MAX / sizeof(wchar_t);

inline size_t length_of(const char *text, size_t most = unlimited) {
  return most == unlimited ? strlen(text) : strnlen(text, most);
}
inline size_t length_of(const wchar_t *text, size_t most = unlimited) {
  return most == unlimited ? wcslen(text) : wcsnlen(text, most);
}

/// With its terminator, if that is among the first `most` characters.
template <class Char>
size_t bytes_of(const Char *text, size_t most = unlimited) {
  return text ? std::min(length_of(text, most) + 1, most) * sizeof(Char) : 0;
}

template <class Char>
void reads_string(const Char *text, size_t most = unlimited) {
  reads(text, bytes_of(text, most));
}
template <class Char> void writes_string(const Char *text) {
  writes(text, bytes_of(text));
}
template <class T> void writes_object(const T *object) {
  writes(object, sizeof(T));
}

} // namespace cobra::check
