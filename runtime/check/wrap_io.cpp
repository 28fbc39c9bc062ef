// The functions of <stdio.h> and <unistd.h>, as far as they touch the program's
// buffers. A stream has a lock of its own, so its state is in no race.
#include "check/formats.h"
#include "check/wrap.h"

#include <cstdio>
#include <sys/types.h>

namespace cobra::check {
namespace {

using text = const char *;

/// Runs a call that prints into a buffer.
template <class Call>
int print_into(char *to, size_t room, text format, va_list list, Call call) {
  if (is_watching())
    note_printed(format, list);
  int length = call();
  if (length >= 0)
    writes(to, std::min<size_t>(length + size_t{1}, room));
  return length;
}

template <class Call> int scan(text format, va_list list, Call call) {
  va_list unread;
  va_copy(unread, list);
  int assigned = call();
  if (is_watching())
    note_scanned(format, unread, assigned);
  va_end(unread);
  return assigned;
}

} // namespace

/// Defines a function with variable arguments by the one that takes their list.
#define COBRA_VARIADIC(name, with_list, parameters, arguments)                 \
  COBRA_EXPORT int __wrap_##name(COBRA_UNPACK parameters, ...) {               \
    va_list list;                                                              \
    va_start(list, format);                                                    \
    int result = __wrap_##with_list(COBRA_UNPACK arguments, list);             \
    va_end(list);                                                              \
    return result;                                                             \
  }
#define COBRA_PRINT(name, with_list, parameters, arguments)                    \
  COBRA_BEFORE(int, with_list, (COBRA_UNPACK parameters, va_list list),        \
               (COBRA_UNPACK arguments, list)) {                               \
    note_printed(format, list);                                                \
  }                                                                            \
  COBRA_VARIADIC(name, with_list, parameters, arguments)
#define COBRA_PRINT_INTO(name, with_list, room, parameters, arguments)         \
  COBRA_WRAP(int, with_list, (COBRA_UNPACK parameters, va_list list)) {        \
    return print_into(to, room, format, list, [&] {                            \
      return real_##with_list(COBRA_UNPACK arguments, list);                   \
    });                                                                        \
  }                                                                            \
  COBRA_VARIADIC(name, with_list, parameters, arguments)
#define COBRA_PRINT_NEW(name, with_list, parameters, arguments)                \
  COBRA_BEFORE(int, with_list, (COBRA_UNPACK parameters, va_list list),        \
               (COBRA_UNPACK arguments, list)) {                               \
    note_printed(format, list);                                                \
    writes_object(to);                                                         \
  }                                                                            \
  COBRA_VARIADIC(name, with_list, parameters, arguments)
#define COBRA_SCAN(name, with_list, input, parameters, arguments)              \
  COBRA_WRAP(int, with_list, (COBRA_UNPACK parameters, va_list list)) {        \
    if (is_watching())                                                         \
      reads_string<char>(input);                                               \
    return scan(format, list, [&] {                                            \
      return real_##with_list(COBRA_UNPACK arguments, list);                   \
    });                                                                        \
  }                                                                            \
  COBRA_VARIADIC(name, with_list, parameters, arguments)
#define COBRA_SCANS(standard)                                                  \
  COBRA_SCAN(standard##sscanf, standard##vsscanf, from,                        \
             (text from, text format), (from, format))                         \
  COBRA_SCAN(standard##fscanf, standard##vfscanf, nullptr,                     \
             (FILE * from, text format), (from, format))                       \
  COBRA_SCAN(standard##scanf, standard##vscanf, nullptr, (text format),        \
             (format))

COBRA_PRINT(printf, vprintf, (text format), (format))
COBRA_PRINT(fprintf, vfprintf, (FILE * to, text format), (to, format))
COBRA_PRINT(dprintf, vdprintf, (int to, text format), (to, format))
COBRA_PRINT(__printf_chk, __vprintf_chk, (int level, text format),
            (level, format))
COBRA_PRINT(__fprintf_chk, __vfprintf_chk, (FILE * to, int level, text format),
            (to, level, format))
COBRA_PRINT_INTO(sprintf, vsprintf, unlimited, (char *to, text format),
                 (to, format))
COBRA_PRINT_INTO(snprintf, vsnprintf, most,
                 (char *to, size_t most, text format), (to, most, format))
COBRA_PRINT_INTO(__sprintf_chk, __vsprintf_chk, unlimited,
                 (char *to, int level, size_t room, text format),
                 (to, level, room, format))
COBRA_PRINT_INTO(__snprintf_chk, __vsnprintf_chk, most,
                 (char *to, size_t most, int level, size_t room, text format),
                 (to, most, level, room, format))
COBRA_PRINT_NEW(asprintf, vasprintf, (char **to, text format), (to, format))
COBRA_PRINT_NEW(__asprintf_chk, __vasprintf_chk,
                (char **to, int level, text format), (to, level, format))
COBRA_SCANS()
COBRA_SCANS(__isoc99_)
#if __GLIBC_PREREQ(2, 38)
COBRA_SCANS(__isoc23_)
#endif

COBRA_BEFORE(int, puts, (text line), (line)) { reads_string(line); }
COBRA_BEFORE(int, fputs, (text line, FILE *to), (line, to)) {
  reads_string(line);
}
COBRA_BEFORE(FILE *, fopen, (text path, text mode), (path, mode)) {
  reads_string(path);
  reads_string(mode);
}
COBRA_BEFORE(size_t, fwrite,
             (const void *from, size_t size, size_t count, FILE *to),
             (from, size, count, to)) {
  reads(from, size * count);
}
COBRA_AFTER(size_t, fread, (void *to, size_t size, size_t count, FILE *from),
            (to, size, count, from)) {
  writes(to, size * result);
}
COBRA_AFTER(size_t, __fread_chk,
            (void *to, size_t room, size_t size, size_t count, FILE *from),
            (to, room, size, count, from)) {
  writes(to, size * result);
}
COBRA_AFTER(char *, fgets, (char *to, int most, FILE *from), (to, most, from)) {
  writes_string(result);
}
COBRA_AFTER(char *, __fgets_chk, (char *to, size_t room, int most, FILE *from),
            (to, room, most, from)) {
  writes_string(result);
}

#define COBRA_GET_LINE(name, parameters, arguments)                            \
  COBRA_WRAP(ssize_t, name, parameters) {                                      \
    reads(line, sizeof *line);                                                 \
    size_t old_room = *line ? *room : 0;                                       \
    ssize_t length = real_##name arguments;                                    \
    if (*room != old_room) {                                                   \
      writes_object(line);                                                     \
      writes_object(room);                                                     \
    }                                                                          \
    writes(*line, length + 1);                                                 \
    return length;                                                             \
  }
COBRA_GET_LINE(getline, (char **line, size_t *room, FILE *from),
               (line, room, from))
COBRA_GET_LINE(getdelim, (char **line, size_t *room, int last, FILE *from),
               (line, room, last, from))
COBRA_GET_LINE(__getdelim, (char **line, size_t *room, int last, FILE *from),
               (line, room, last, from))

#define COBRA_TRANSFER(name, effect, parameters, arguments)                    \
  COBRA_AFTER(ssize_t, name, parameters, arguments) {                          \
    effect(buffer, std::max<ssize_t>(result, 0));                              \
  }
#define COBRA_TRANSFER_AT(name, effect)                                        \
  COBRA_TRANSFER(name, effect,                                                 \
                 (int file, void *buffer, size_t bytes, off_t offset),         \
                 (file, buffer, bytes, offset))
COBRA_TRANSFER(read, writes, (int file, void *buffer, size_t bytes),
               (file, buffer, bytes))
COBRA_TRANSFER(write, reads, (int file, void *buffer, size_t bytes),
               (file, buffer, bytes))
COBRA_TRANSFER(__read_chk, writes,
               (int file, void *buffer, size_t bytes, size_t room),
               (file, buffer, bytes, room))
COBRA_TRANSFER(__pread_chk, writes,
               (int file, void *buffer, size_t bytes, off_t offset,
                size_t room),
               (file, buffer, bytes, offset, room))
COBRA_TRANSFER_AT(pread, writes)
COBRA_TRANSFER_AT(pread64, writes)
COBRA_TRANSFER_AT(pwrite, reads)
COBRA_TRANSFER_AT(pwrite64, reads)

} // namespace cobra::check
