/* What generated code calls. Compiled objects depend on every layout and
   constant here, so they can be added to but not changed.

   This comes before the first line of the user's file, which may still define
   feature-test macros. It therefore includes no system header, and is valid
   from C89 to C++23. */
#ifndef COBRA_ABI_H
#define COBRA_ABI_H
#pragma GCC system_header

#include <cobra/abi_check.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef __SIZE_TYPE__ cobra_size;
typedef __UINT64_TYPE__ cobra_count;

/* The tasks that one function call has forked and not yet joined. Null as long
   as all of them ran in place. */
typedef struct cobra_frame cobra_frame;

/* The head of an object that the runtime may have to dispose of. */
struct cobra_owned {
  void (*destroy)(struct cobra_owned *);
};

/* One variable of a task. */
struct cobra_arg {
  void *address;
  cobra_size bytes;
  unsigned kind; /* a COBRA_ARG_ value; a reduction adds a number's type */
};

enum {
  COBRA_ARG_SHARED = 0,
  COBRA_ARG_COPIED = 1 << 16,
  COBRA_ARG_OWNED = 2 << 16,
  COBRA_ARG_ADD = 3 << 16,
  COBRA_ARG_MULTIPLY = 4 << 16,
  COBRA_ARG_BIT_AND = 5 << 16,
  COBRA_ARG_BIT_OR = 6 << 16,
  COBRA_ARG_BIT_XOR = 7 << 16,
  COBRA_ARG_AND = 8 << 16,
  COBRA_ARG_OR = 9 << 16,
  COBRA_ARG_MIN = 10 << 16,
  COBRA_ARG_MAX = 11 << 16
};

/* A share of the last four is followed by as many bytes again, which hold what
   it started as. These say how a task updates a floating-point minimum or
   maximum. */
enum {
  COBRA_TAKES_TIES = 1 << 24, /* of two zeros, it keeps the later */
  /* It takes a NaN, and then whatever comes next. See COBRA_NOTE_NAN. */
  COBRA_FORGETS_NAN = 2 << 24
};

/* A number's type is one of these plus its size in bytes. */
enum {
  COBRA_UNSIGNED = 0,
  COBRA_SIGNED = 1 << 8,
  COBRA_BOOLEAN = 2 << 8,
  COBRA_REAL = 3 << 8,
  COBRA_COMPLEX = 4 << 8
};

enum {
  COBRA_RESTARTABLE = 1,
  COBRA_ONCE = 2, /* neither this task nor any around it may run again */
  COBRA_NOW = 4,  /* not to be stolen */
  COBRA_MAY_FAIL = 8,
  COBRA_PRESERVES = 16,
  COBRA_FOLD_AT_JOIN = 32, /* the forker, too, uses the reduced variables */
  COBRA_UNTESTED =
      64 /* restartable by an assumption that no check has tested */
};

/* A task's code. A loop's runs the iterations from begin to end. With save
   set, it first hands what it preserves to cobra_preserve. */
typedef void cobra_body(const struct cobra_arg *args, cobra_count begin,
                        cobra_count end, int save);

/* Nonzero when the next fork should become a real task. The index is the
   task's COBRA_RESTARTABLE or COBRA_ONCE, or 0 if it has neither. */
extern __thread int cobra_wanted[3]
    __attribute__((__tls_model__("initial-exec"), __visibility__("default")));

#define COBRA_ENTRY __attribute__((__nothrow__, __visibility__("default")))

COBRA_ENTRY __attribute__((__returns_nonnull__)) cobra_frame *
cobra_fork(cobra_frame *frame, cobra_body *body, const struct cobra_arg *args,
           unsigned arg_count, unsigned flags, const char *file, int line);

/* Ends a frame. Returns the first exception of its tasks, or null. */
COBRA_ENTRY struct cobra_owned *cobra_join(cobra_frame *frame);

/* Runs a whole loop, and returns its first exception or null. A stride above 0
   says that so many iterations take about a microsecond, whatever the data. */
COBRA_ENTRY struct cobra_owned *
cobra_loop(cobra_body *body, const struct cobra_arg *args, unsigned arg_count,
           unsigned flags, const char *file, int line, cobra_count count,
           cobra_count grain, unsigned stride);

/* Called by a body that ends with an exception. */
COBRA_ENTRY void cobra_threw(struct cobra_owned *exception);

/* Waits for a frame's tasks if an exception is leaving the code that forked
   them. The frame stays open. */
COBRA_ENTRY void cobra_wait_if_unwinding(cobra_frame *frame);

/* Completes the tasks of the running code that is about to be left: by a jump
   to this jmp_buf, or if it is null, for good. */
COBRA_ENTRY void cobra_leave(const void *jump_buffer);

/* Saves so many bytes at `begin`, and at each `stride` further, short of `end`.
 */
COBRA_ENTRY void cobra_preserve(__UINTPTR_TYPE__ begin, __UINTPTR_TYPE__ end,
                                cobra_size bytes, cobra_size stride);

/* Between these two the running task cannot be abandoned. */
COBRA_ENTRY void cobra_hold(void);
COBRA_ENTRY void cobra_release(void);

enum {
  COBRA_LESS,
  COBRA_LESS_EQUAL,
  COBRA_GREATER,
  COBRA_GREATER_EQUAL,
  COBRA_NOT_EQUAL
};

/* How often a loop whose condition holds at first runs. The counter wraps as
   its type does, and is compared in the type `compared`. A loop that would
   never end stops the program. */
COBRA_ENTRY cobra_count cobra_count_trips(cobra_count first, unsigned counter,
                                          int relation, cobra_count bound,
                                          unsigned compared, cobra_count step,
                                          const char *file, int line);
COBRA_ENTRY cobra_count cobra_count_trips_real(
    cobra_count first, unsigned counter, int relation, long double bound,
    unsigned compared, cobra_count step, const char *file, int line);

/* One of the operations that lead from a loop's counter to what its condition
   compares. Both operands are converted to `type` first. */
struct cobra_operation {
  unsigned kind, type;
  cobra_count operand;
};

enum {
  COBRA_PLUS, /* with 0, a mere conversion */
  COBRA_MINUS,
  COBRA_TAKEN_FROM,
  COBRA_TIMES,
  COBRA_DIVIDED_BY,
  COBRA_SHIFTED_LEFT,
  COBRA_SHIFTED_RIGHT
};

/* As cobra_count_trips, for a condition like `2 * i + 1 < n`. */
COBRA_ENTRY cobra_count cobra_count_trips_through(
    const struct cobra_operation *operations, unsigned operation_count,
    cobra_count first, unsigned counter, int relation, cobra_count bound,
    unsigned compared, cobra_count step, const char *file, int line);

/* These have no lines of their own, in a debugger or in coverage. */
#ifdef __clang__
#define COBRA_UNSEEN __attribute__((__nodebug__))
#define COBRA_INLINE                                                           \
  static __inline__ __attribute__((__always_inline__)) COBRA_UNSEEN
#else
#define COBRA_UNSEEN                                                           \
  __attribute__((__artificial__, __no_profile_instrument_function__))
/* GCC cannot inline these into a function that it counts the lines of. */
#define COBRA_INLINE static __inline__ COBRA_UNSEEN
#endif

COBRA_INLINE cobra_count cobra_trips(cobra_count first, unsigned counter,
                                     int relation, cobra_count bound,
                                     unsigned compared, cobra_count step,
                                     const char *file, int line) {
  unsigned bytes = compared & 255;
  if (relation == COBRA_LESS && step == 1 &&
      ((counter & 255) == bytes || counter == (COBRA_SIGNED | sizeof(int))))
    return (bound - first) & (~(cobra_count)0 >> (64 - 8 * bytes));
  return cobra_count_trips(first, counter, relation, bound, compared, step,
                           file, line);
}

#include <cobra/abi_restarts.h>

/* A pointer's bound may lie inside an element. */
COBRA_INLINE cobra_count cobra_pointer_trips(const volatile void *first,
                                             cobra_size size, int relation,
                                             const volatile void *bound,
                                             cobra_count step, const char *file,
                                             int line) {
  cobra_count bytes = (__UINTPTR_TYPE__)bound - (__UINTPTR_TYPE__)first;
  if (relation == COBRA_LESS || relation == COBRA_GREATER_EQUAL)
    bytes += size - 1;
  return cobra_trips(0, COBRA_SIGNED + 8, relation, cobra_floor(bytes, size),
                     COBRA_SIGNED + 8, step, file, line);
}

#ifdef __cplusplus
}
#endif

#if defined(__clang__) || defined(__SANITIZE_THREAD__)
#define COBRA_LOAD(flag) __atomic_load_n(&(flag), __ATOMIC_RELAXED)
#else
/* GCC's inliner prices an atomic load like a call. A stale value is harmless,
   and the call on the other branch keeps the load inside any loop. */
#define COBRA_LOAD(flag) (flag)
#endif

#define COBRA_RARELY(condition) __builtin_expect(!!(condition), 0)

/* Once one task of a frame is real the rest are too, which keeps their
   exceptions and floating-point shares in serial order. */
#define COBRA_REAL_FORK(frame, kind)                                           \
  COBRA_RARELY(COBRA_LOAD(cobra_wanted[kind]) || (frame))

/* Always true. Register allocation is quadratic in a basic block's length. */
#define COBRA_OWN_BLOCK if (COBRA_LOAD(cobra_wanted[0]) >= 0)

/* Keeps the compiler from merging arithmetic on either side, which it could
   not do if the task were real. */
#define COBRA_OPAQUE(variable) __asm__ __volatile__("" : "+m"(variable))

/* A body that the optimizer cannot look into. */
#define COBRA_HIDDEN(body) (((cobra_body *volatile[]){body})[0])

#define COBRA_UNUSED __attribute__((__unused__))
#define COBRA_ALWAYS_INLINE __attribute__((__always_inline__))
#define COBRA_COLD __attribute__((__noinline__, __cold__))
#ifdef __clang__
#define COBRA_OPTIMIZE(...)
#else
#define COBRA_OPTIMIZE(...) __attribute__((__optimize__(__VA_ARGS__)))
#endif

#define COBRA_PARAMETERS                                                       \
  COBRA_UNUSED const struct cobra_arg *_cobra_args,                            \
      COBRA_UNUSED cobra_count _cobra_begin,                                   \
      COBRA_UNUSED cobra_count _cobra_end, COBRA_UNUSED int _cobra_save

#ifdef __cplusplus
#define COBRA_ADDRESS(x) ((void *)__builtin_addressof(x))
#else
#define COBRA_ADDRESS(x) ((void *)&(x))
#endif

/* The entries of an array of cobra_arg. */
#define COBRA_SHARE(x) {COBRA_ADDRESS(x), 0, COBRA_ARG_SHARED}
#define COBRA_COPY_BYTES(x) {COBRA_ADDRESS(x), sizeof(x), COBRA_ARG_COPIED}
/* This leaves the address of x untaken, and x in a register. */
#define COBRA_COPY(x)                                                          \
  {COBRA_TEMPORARY(x), sizeof(COBRA_VALUE(x)), COBRA_ARG_COPIED}
#define COBRA_REDUCE(op, type, x, count)                                       \
  {COBRA_ADDRESS(x), sizeof(x) * (cobra_size)(count),                          \
   (unsigned)COBRA_ARG_##op | (unsigned)(type)}
#define COBRA_ARG(index) (_cobra_args[index].address)
/* A share that has been a NaN owes nothing to the shares before it. A task
   says so by making its start a NaN. */
#define COBRA_NOTE_NAN(value, in_share, index)                                 \
  if (COBRA_RARELY((value) != (value)))                                        \
  *(COBRA_VALUE(value) *)((char *)(in_share) + _cobra_args[index].bytes) = value
#define COBRA_ARGS(array) array, sizeof array / sizeof array[0]

#define COBRA_PRAGMA(text) _Pragma(#text)
#define COBRA_IGNORE(flag) COBRA_PRAGMA(GCC diagnostic ignored flag)

/* Generated code stands between these two; the user's own does not. */
#ifdef __clang__
#define COBRA_QUIET                                                            \
  COBRA_PRAGMA(GCC diagnostic push) COBRA_IGNORE("-Weverything")
#else
#ifdef __cplusplus
#define COBRA_IGNORE_FOR_LANGUAGE                                              \
  COBRA_IGNORE("-Wold-style-cast")                                             \
  COBRA_IGNORE("-Wuseless-cast")                                               \
  COBRA_IGNORE("-Wzero-as-null-pointer-constant")                              \
  COBRA_IGNORE("-Wclass-memaccess")                                            \
  COBRA_IGNORE("-Wdeprecated-copy") COBRA_IGNORE("-Wdeprecated")
#else
#define COBRA_IGNORE_FOR_LANGUAGE                                              \
  COBRA_IGNORE("-Wdeclaration-after-statement")                                \
  COBRA_IGNORE("-Wc++-compat")                                                 \
  COBRA_IGNORE("-Wnested-externs")                                             \
  COBRA_IGNORE("-Wbad-function-cast") COBRA_IGNORE("-Wstrict-prototypes")
#endif
#define COBRA_QUIET                                                            \
  COBRA_PRAGMA(GCC diagnostic push)                                            \
  COBRA_IGNORE_FOR_LANGUAGE COBRA_IGNORE("-Wpedantic")                         \
      COBRA_IGNORE("-Wshadow") COBRA_IGNORE("-Wshadow=local")                  \
          COBRA_IGNORE("-Wshadow=compatible-local")                            \
              COBRA_IGNORE("-Wconversion") COBRA_IGNORE_MORE
#define COBRA_IGNORE_MORE                                                      \
  COBRA_IGNORE("-Wsign-conversion")                                            \
  COBRA_IGNORE("-Wfloat-conversion")                                           \
  COBRA_IGNORE("-Wsign-compare")                                               \
  COBRA_IGNORE("-Wtype-limits")                                                \
  COBRA_IGNORE("-Wcast-qual")                                                  \
  COBRA_IGNORE("-Wcast-align")                                                 \
  COBRA_IGNORE("-Wvla")                                                        \
  COBRA_IGNORE("-Wlong-long")                                                  \
  COBRA_IGNORE("-Wredundant-decls")                                            \
  COBRA_IGNORE("-Wunused-variable")                                            \
  COBRA_IGNORE("-Wunused-but-set-variable")                                    \
  COBRA_IGNORE("-Wunused-local-typedefs")                                      \
  COBRA_IGNORE("-Wuninitialized")                                              \
  COBRA_IGNORE("-Wmaybe-uninitialized")                                        \
  COBRA_IGNORE("-Wmisleading-indentation")                                     \
  COBRA_IGNORE("-Wparentheses")                                                \
  COBRA_IGNORE("-Wdeprecated-declarations")
#endif
#define COBRA_LOUD COBRA_PRAGMA(GCC diagnostic pop)

#ifdef __cplusplus
#include <cobra/abi_cxx.h>
#else
#define COBRA_AUTO __auto_type
#define COBRA_MOVE_TO(address, pointer)                                        \
  (__typeof__(pointer))__builtin_memcpy(address, (const void *)pointer,        \
                                        sizeof *pointer)
#define COBRA_JOIN(frame) (cobra_join(frame), (frame) = 0)
#define COBRA_VALUE(x) __typeof__(x)
#define COBRA_TEMPORARY(x) ((void *)(__typeof__(x)[]){x})
#define COBRA_LIST(...) ((const struct cobra_arg[]){__VA_ARGS__})
#define COBRA_BITS(x) ((cobra_count)(x))
#define COBRA_EXISTS(x) cobra_exists(x)
#define COBRA_WRITE_BACK(address, old, now)                                    \
  if (__builtin_memcmp(COBRA_TEMPORARY(old), COBRA_TEMPORARY(now),             \
                       sizeof(now)))                                           \
  __builtin_memcpy((void *)(address), COBRA_TEMPORARY(now), sizeof(now))
/* The length of a variable-length array. */
#define COBRA_LENGTH(x) (sizeof((x)[0]) ? sizeof(x) / sizeof((x)[0]) : 0)
#endif

#endif
