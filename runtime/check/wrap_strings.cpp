// The functions of <string.h> and <wchar.h>. One that searches or compares
// reads as far as it must for its result.
#include "check/wrap.h"

#include <cctype>

namespace cobra::check {
namespace {

using bytes_in = const void *;
using text = const char *;
using wide = const wchar_t *;

void copies(void *to, bytes_in from, size_t bytes) {
  reads(from, bytes);
  writes(to, bytes);
}

template <class Char> void copies_string(Char *to, const Char *from) {
  copies(to, from, bytes_of(from));
}

template <class Char>
void copies_padded(Char *to, const Char *from, size_t count) {
  reads_string(from, count);
  writes(to, count * sizeof(Char));
}

template <class Char>
void appends(Char *to, const Char *from, size_t most = unlimited) {
  reads_string(to);
  reads_string(from, most);
  writes(to + length_of(to), (length_of(from, most) + 1) * sizeof(Char));
}

/// Up to and including what was found; or, if nothing was, all.
template <class T>
void searches(const T *begin, const void *found, size_t bytes) {
  reads(begin, found ? (static_cast<const T *>(found) - begin + 1) * sizeof(T)
                     : bytes);
}

template <class Char>
void searches_string(const Char *begin, const Char *found) {
  searches(begin, found, found ? 0 : bytes_of(begin));
}

template <class Char>
void searches_for(const Char *begin, const Char *part, const Char *found) {
  reads_string(part);
  reads(begin, found ? (found - begin + length_of(part)) * sizeof(Char)
                     : bytes_of(begin));
}

template <class Char>
void compares(
    const Char *one, const Char *other, size_t most = unlimited,
    int (*fold)(int) = [](int same) { return same; }) {
  size_t same = 0;
  while (same < most && one[same] && fold(one[same]) == fold(other[same]))
    ++same;
  size_t bytes = std::min(same + 1, most) * sizeof(Char);
  reads(one, bytes);
  reads(other, bytes);
}

int lower(int letter) { return tolower(static_cast<unsigned char>(letter)); }

/// A token is read up to the character after it, which is overwritten if it is
/// a separator.
void cuts_token(char *begin, size_t skipped, text separators) {
  char *end = begin + skipped + strcspn(begin + skipped, separators);
  reads_string(separators);
  reads(begin, end - begin + 1);
  if (*end)
    writes(end, 1);
}

} // namespace

// Compilers call these three on their own too, for copies that they have
// already told the check of. So the program's calls come under other names.
COBRA_EXPORT void *__tsan_memcpy(void *to, bytes_in from, size_t bytes) {
  copies(to, from, bytes);
  return memmove(to, from, bytes);
}
COBRA_EXPORT void *__tsan_memmove(void *to, bytes_in from, size_t bytes) {
  copies(to, from, bytes);
  return memmove(to, from, bytes);
}
COBRA_EXPORT void *__tsan_memset(void *to, int value, size_t bytes) {
  writes(to, bytes);
  return memset(to, value, bytes);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define COBRA_COPY_LIKE(type, name, effect)                                    \
  COBRA_BEFORE(type *, name, (type * to, const type *from), (to, from)) {      \
    effect(to, from);                                                          \
  }                                                                            \
  COBRA_BEFORE(type *, __##name##_chk,                                         \
               (type * to, const type *from, size_t room), (to, from, room)) { \
    effect(to, from);                                                          \
  }
#define COBRA_FORTIFIED_COUNT(type, name, effect)                              \
  COBRA_BEFORE(type *, __##name##_chk,                                         \
               (type * to, const type *from, size_t count, size_t room),       \
               (to, from, count, room)) {                                      \
    effect(to, from, count);                                                   \
  }
#define COBRA_COUNT_LIKE(type, name, effect)                                   \
  COBRA_BEFORE(type *, name, (type * to, const type *from, size_t count),      \
               (to, from, count)) {                                            \
    effect(to, from, count);                                                   \
  }                                                                            \
  COBRA_FORTIFIED_COUNT(type, name, effect)
// NOLINTEND(bugprone-macro-parentheses)

static void copies_wide(wchar_t *to, wide from, size_t count) {
  copies(to, from, count * sizeof(wchar_t));
}

COBRA_FORTIFIED_COUNT(void, memcpy, copies)
COBRA_FORTIFIED_COUNT(void, memmove, copies)
COBRA_COUNT_LIKE(void, mempcpy, copies)
COBRA_COUNT_LIKE(wchar_t, wmemcpy, copies_wide)
COBRA_COUNT_LIKE(wchar_t, wmemmove, copies_wide)
COBRA_COUNT_LIKE(wchar_t, wmempcpy, copies_wide)
COBRA_COUNT_LIKE(char, strncpy, copies_padded)
COBRA_COUNT_LIKE(char, stpncpy, copies_padded)
COBRA_COUNT_LIKE(wchar_t, wcsncpy, copies_padded)
COBRA_COUNT_LIKE(char, strncat, appends)
COBRA_COUNT_LIKE(wchar_t, wcsncat, appends)
COBRA_COPY_LIKE(char, strcpy, copies_string)
COBRA_COPY_LIKE(char, stpcpy, copies_string)
COBRA_COPY_LIKE(wchar_t, wcscpy, copies_string)
COBRA_COPY_LIKE(char, strcat, appends)
COBRA_COPY_LIKE(wchar_t, wcscat, appends)

COBRA_BEFORE(void, bcopy, (bytes_in from, void *to, size_t bytes),
             (from, to, bytes)) {
  copies(to, from, bytes);
}
COBRA_AFTER(void *, memccpy, (void *to, bytes_in from, int last, size_t bytes),
            (to, from, last, bytes)) {
  copies(to, from,
         result ? static_cast<text>(result) - static_cast<text>(to) : bytes);
}
COBRA_BEFORE(char *, strdup, (text from), (from)) { reads_string(from); }
COBRA_BEFORE(wchar_t *, wcsdup, (wide from), (from)) { reads_string(from); }
COBRA_BEFORE(char *, strndup, (text from, size_t most), (from, most)) {
  reads_string(from, most);
}
COBRA_AFTER(size_t, strxfrm, (char *to, text from, size_t room),
            (to, from, room)) {
  reads_string(from);
  writes(to, std::min(result + 1, room));
}

COBRA_BEFORE(void *, __memset_chk,
             (void *to, int value, size_t bytes, size_t room),
             (to, value, bytes, room)) {
  writes(to, bytes);
}
COBRA_BEFORE(void, bzero, (void *to, size_t bytes), (to, bytes)) {
  writes(to, bytes);
}
COBRA_BEFORE(void, explicit_bzero, (void *to, size_t bytes), (to, bytes)) {
  writes(to, bytes);
}
COBRA_BEFORE(void, __explicit_bzero_chk, (void *to, size_t bytes, size_t room),
             (to, bytes, room)) {
  writes(to, bytes);
}
COBRA_BEFORE(wchar_t *, wmemset, (wchar_t * to, wchar_t value, size_t count),
             (to, value, count)) {
  writes(to, count * sizeof(wchar_t));
}
COBRA_BEFORE(wchar_t *, __wmemset_chk,
             (wchar_t * to, wchar_t value, size_t count, size_t room),
             (to, value, count, room)) {
  writes(to, count * sizeof(wchar_t));
}

COBRA_BEFORE(size_t, strlen, (text string), (string)) { reads_string(string); }
COBRA_BEFORE(size_t, wcslen, (wide string), (string)) { reads_string(string); }
COBRA_BEFORE(size_t, strnlen, (text string, size_t most), (string, most)) {
  reads_string(string, most);
}
COBRA_BEFORE(size_t, wcsnlen, (wide string, size_t most), (string, most)) {
  reads_string(string, most);
}

// The standard lets memcmp read past the first difference.
COBRA_BEFORE(int, memcmp, (bytes_in one, bytes_in other, size_t bytes),
             (one, other, bytes)) {
  reads(one, bytes);
  reads(other, bytes);
}
COBRA_BEFORE(int, bcmp, (bytes_in one, bytes_in other, size_t bytes),
             (one, other, bytes)) {
  before_memcmp(one, other, bytes);
}
COBRA_BEFORE(int, wmemcmp, (wide one, wide other, size_t count),
             (one, other, count)) {
  before_memcmp(one, other, count * sizeof(wchar_t));
}
COBRA_BEFORE(int, strcmp, (text one, text other), (one, other)) {
  compares(one, other);
}
COBRA_BEFORE(int, wcscmp, (wide one, wide other), (one, other)) {
  compares(one, other);
}
COBRA_BEFORE(int, strcoll, (text one, text other), (one, other)) {
  compares(one, other);
}
COBRA_BEFORE(int, strncmp, (text one, text other, size_t most),
             (one, other, most)) {
  compares(one, other, most);
}
COBRA_BEFORE(int, wcsncmp, (wide one, wide other, size_t most),
             (one, other, most)) {
  compares(one, other, most);
}
COBRA_BEFORE(int, strcasecmp, (text one, text other), (one, other)) {
  compares(one, other, unlimited, lower);
}
COBRA_BEFORE(int, strncasecmp, (text one, text other, size_t most),
             (one, other, most)) {
  compares(one, other, most, lower);
}

COBRA_AFTER(void *, memchr, (text begin, int wanted, size_t bytes),
            (begin, wanted, bytes)) {
  searches(begin, result, bytes);
}
COBRA_AFTER(void *, rawmemchr, (text begin, int wanted), (begin, wanted)) {
  searches(begin, result, 0);
}
COBRA_AFTER(wide, wmemchr, (wide begin, wchar_t wanted, size_t count),
            (begin, wanted, count)) {
  searches(begin, result, count * sizeof(wchar_t));
}
COBRA_AFTER(text, memrchr, (text begin, int wanted, size_t bytes),
            (begin, wanted, bytes)) {
  text first = result ? result : begin;
  reads(first, begin + bytes - first);
}
COBRA_AFTER(text, memmem, (text begin, size_t bytes, text part, size_t length),
            (begin, bytes, part, length)) {
  reads(part, length);
  reads(begin, result ? result - begin + length : bytes);
}
COBRA_AFTER(text, strchr, (text string, int wanted), (string, wanted)) {
  searches_string(string, result);
}
COBRA_AFTER(text, strchrnul, (text string, int wanted), (string, wanted)) {
  searches_string(string, result);
}
COBRA_AFTER(wide, wcschr, (wide string, wchar_t wanted), (string, wanted)) {
  searches_string(string, result);
}
COBRA_BEFORE(text, strrchr, (text string, int wanted), (string, wanted)) {
  reads_string(string);
}
COBRA_BEFORE(wide, wcsrchr, (wide string, wchar_t wanted), (string, wanted)) {
  reads_string(string);
}
COBRA_AFTER(text, strstr, (text string, text part), (string, part)) {
  searches_for(string, part, result);
}
COBRA_AFTER(text, strcasestr, (text string, text part), (string, part)) {
  searches_for(string, part, result);
}
COBRA_AFTER(wide, wcsstr, (wide string, wide part), (string, part)) {
  searches_for(string, part, result);
}
COBRA_AFTER(text, strpbrk, (text string, text set), (string, set)) {
  reads_string(set);
  searches_string(string, result);
}
COBRA_AFTER(size_t, strspn, (text string, text set), (string, set)) {
  after_strpbrk(string + result, string, set);
}
COBRA_AFTER(size_t, strcspn, (text string, text set), (string, set)) {
  after_strpbrk(string + result, string, set);
}

COBRA_BEFORE(char *, strtok_r, (char *string, text separators, char **rest),
             (string, separators, rest)) {
  if (!string)
    reads(rest, sizeof *rest);
  if (char *begin = string ? string : *rest)
    cuts_token(begin, strspn(begin, separators), separators);
  writes_object(rest);
}
COBRA_BEFORE(char *, strsep, (char **rest, text separators),
             (rest, separators)) {
  reads(rest, sizeof *rest);
  if (!*rest)
    return;
  cuts_token(*rest, 0, separators);
  writes_object(rest);
}

/// Its hidden state is kept here, where the check can see it.
COBRA_EXPORT char *__wrap_strtok(char *string, text separators) {
  static char *rest;
  return __wrap_strtok_r(string, separators, &rest);
}

} // namespace cobra::check
