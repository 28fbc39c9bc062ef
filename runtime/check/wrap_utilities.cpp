// The functions of <stdlib.h>, <math.h>, <time.h> and <sys/mman.h> that take
// pointers.
#include "check/wrap.h"

#include <cstdlib>
#include <ctime>
#include <sys/mman.h>
#include <sys/time.h>

namespace cobra::check {
namespace {

using text = const char *;
using comparison = void *;

/// A number is read up to the first character that is no part of it.
void note_parsed(text begin, char *end, char **end_wanted) {
  reads(begin, end - begin + 1);
  writes_object(end_wanted);
  if (end_wanted)
    *end_wanted = end;
}

} // namespace

#define COBRA_PARSE_INTEGER(type, name)                                        \
  COBRA_WRAP(type, name, (text from, char **end_wanted, int base)) {           \
    char *end = const_cast<char *>(from);                                      \
    type value = real_##name(from, &end, base);                                \
    note_parsed(from, end, end_wanted);                                        \
    return value;                                                              \
  }
#define COBRA_PARSE_INTEGERS(standard)                                         \
  COBRA_PARSE_INTEGER(long, standard##strtol)                                  \
  COBRA_PARSE_INTEGER(long long, standard##strtoll)                            \
  COBRA_PARSE_INTEGER(intmax_t, standard##strtoimax)                           \
  COBRA_PARSE_INTEGER(unsigned long, standard##strtoul)                        \
  COBRA_PARSE_INTEGER(unsigned long long, standard##strtoull)                  \
  COBRA_PARSE_INTEGER(uintmax_t, standard##strtoumax)
#define COBRA_PARSE_REAL(type, name)                                           \
  COBRA_WRAP(type, name, (text from, char **end_wanted)) {                     \
    char *end;                                                                 \
    type value = real_##name(from, &end);                                      \
    note_parsed(from, end, end_wanted);                                        \
    return value;                                                              \
  }
COBRA_PARSE_INTEGERS()
#if __GLIBC_PREREQ(2, 38)
COBRA_PARSE_INTEGERS(__isoc23_)
#endif
COBRA_PARSE_REAL(float, strtof)
COBRA_PARSE_REAL(double, strtod)
COBRA_PARSE_REAL(long double, strtold)

COBRA_EXPORT int __wrap_atoi(text from) {
  return static_cast<int>(__wrap_strtol(from, nullptr, 10));
}
COBRA_EXPORT long __wrap_atol(text from) {
  return __wrap_strtol(from, nullptr, 10);
}
COBRA_EXPORT long long __wrap_atoll(text from) {
  return __wrap_strtoll(from, nullptr, 10);
}
COBRA_EXPORT double __wrap_atof(text from) {
  return __wrap_strtod(from, nullptr);
}

COBRA_BEFORE(char *, getenv, (text name), (name)) { reads_string(name); }

COBRA_BEFORE(void, qsort,
             (void *items, size_t count, size_t size, comparison compare),
             (items, count, size, compare)) {
  if (count > 1)
    updates(items, count * size);
}
COBRA_BEFORE(void, qsort_r,
             (void *items, size_t count, size_t size, comparison compare,
              void *data),
             (items, count, size, compare, data)) {
  before_qsort(items, count, size, compare);
}

COBRA_BEFORE(int, rand_r, (unsigned *seed), (seed)) {
  updates(seed, sizeof *seed);
}
#define COBRA_RAND48(type, name)                                               \
  COBRA_BEFORE(type, name, (unsigned short *seed), (seed)) {                   \
    updates(seed, 3 * sizeof *seed);                                           \
  }
COBRA_RAND48(double, erand48)
COBRA_RAND48(long, nrand48)
COBRA_RAND48(long, jrand48)

// These keep their state in the C library, so a variable here stands in for it.
// rand and random hold a lock meanwhile, and the others do not.
static int random_state, rand48_state;
#define COBRA_DRAW(type, name, state, is_locked)                               \
  COBRA_BEFORE(type, name, (), ()) {                                           \
    access(&(state), sizeof(state), {deed::update, no_site, is_locked});       \
  }
#define COBRA_SEED(type, name, state, is_locked)                               \
  COBRA_BEFORE(void, name, (type seed), (seed)) {                              \
    access(&(state), sizeof(state), {deed::write, no_site, is_locked});        \
  }
COBRA_DRAW(int, rand, random_state, true)
COBRA_DRAW(long, random, random_state, true)
COBRA_DRAW(double, drand48, rand48_state, false)
COBRA_DRAW(long, lrand48, rand48_state, false)
COBRA_DRAW(long, mrand48, rand48_state, false)
COBRA_SEED(unsigned, srand, random_state, true)
COBRA_SEED(unsigned, srandom, random_state, true)
COBRA_SEED(long, srand48, rand48_state, false)

// NOLINTBEGIN(bugprone-macro-parentheses)
#define COBRA_MATH(real, suffix)                                               \
  COBRA_BEFORE(real, frexp##suffix, (real x, int *exponent), (x, exponent)) {  \
    writes_object(exponent);                                                   \
  }                                                                            \
  COBRA_BEFORE(real, modf##suffix, (real x, real * whole), (x, whole)) {       \
    writes_object(whole);                                                      \
  }                                                                            \
  COBRA_BEFORE(real, remquo##suffix, (real x, real y, int *quotient),          \
               (x, y, quotient)) {                                             \
    writes_object(quotient);                                                   \
  }                                                                            \
  COBRA_BEFORE(real, lgamma##suffix##_r, (real x, int *sign), (x, sign)) {     \
    writes_object(sign);                                                       \
  }                                                                            \
  COBRA_BEFORE(void, sincos##suffix, (real x, real * sine, real * cosine),     \
               (x, sine, cosine)) {                                            \
    writes_object(sine);                                                       \
    writes_object(cosine);                                                     \
  }
// NOLINTEND(bugprone-macro-parentheses)
COBRA_MATH(float, f)
COBRA_MATH(double, )
COBRA_MATH(long double, l)

COBRA_BEFORE(time_t, time, (time_t *now), (now)) { writes_object(now); }
COBRA_BEFORE(int, clock_gettime, (clockid_t clock, timespec *now),
             (clock, now)) {
  writes_object(now);
}
COBRA_BEFORE(int, gettimeofday, (timeval * now, struct timezone *zone),
             (now, zone)) {
  writes_object(now);
  writes_object(zone);
}
COBRA_AFTER(tm *, gmtime_r, (const time_t *when, tm *parts), (when, parts)) {
  reads(when, sizeof *when);
  writes_object(result);
}
COBRA_AFTER(tm *, localtime_r, (const time_t *when, tm *parts), (when, parts)) {
  after_gmtime_r(result, when, parts);
}
COBRA_AFTER(tm *, gmtime, (const time_t *when), (when)) {
  after_gmtime_r(result, when, result);
}
COBRA_AFTER(tm *, localtime, (const time_t *when), (when)) {
  after_gmtime_r(result, when, result);
}
COBRA_BEFORE(time_t, mktime, (tm * parts), (parts)) {
  updates(parts, sizeof *parts);
}
COBRA_AFTER(size_t, strftime,
            (char *to, size_t room, text format, const tm *parts),
            (to, room, format, parts)) {
  reads_string(format);
  reads(parts, sizeof *parts);
  writes(to, std::min(result + 1, room));
}

#define COBRA_MAP(name)                                                        \
  COBRA_AFTER(void *, name,                                                    \
              (void *hint, size_t bytes, int rights, int flags, int file,      \
               off_t offset),                                                  \
              (hint, bytes, rights, flags, file, offset)) {                    \
    if (result != MAP_FAILED)                                                  \
      note_mapped(result, bytes);                                              \
  }
COBRA_MAP(mmap)
COBRA_MAP(mmap64)
COBRA_BEFORE(int, munmap, (void *begin, size_t bytes), (begin, bytes)) {
  updates(begin, bytes);
}

} // namespace cobra::check
