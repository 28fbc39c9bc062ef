/* Part of cobra/abi.h: the inline code behind `preserve` and the overlap check.
   What does not reach the runtime may change. */
#ifndef COBRA_ABI_RESTARTS_H
#define COBRA_ABI_RESTARTS_H
#pragma GCC system_header

/* Evenly spaced things to preserve, gathered so that a loop saves them at once.
 */
struct cobra_span {
  __UINTPTR_TYPE__ begin, end;
  cobra_size bytes, stride;
};

COBRA_INLINE void cobra_span_save(const struct cobra_span *span) {
  if (span->begin != span->end)
    cobra_preserve(span->begin, span->end, span->bytes, span->stride);
}

COBRA_INLINE void cobra_span_add(struct cobra_span *span,
                                 const volatile void *object,
                                 cobra_size bytes) {
  __UINTPTR_TYPE__ address = (__UINTPTR_TYPE__)object;
  if (__builtin_expect(address != span->end || bytes != span->bytes, 0)) {
    if (bytes == span->bytes && span->end - span->begin == bytes &&
        address > span->end) {
      span->stride = address - span->begin;
    } else {
      cobra_span_save(span);
      span->begin = address;
      span->bytes = span->stride = bytes;
    }
  }
  span->end = address + span->stride;
}

COBRA_INLINE int cobra_exists(const volatile void *pointer) {
  return pointer != 0;
}

/* The overlap check computes in cobra_count, which cannot overflow, and means
   its numbers to be signed. */
#define COBRA_IS_NEGATIVE(n) ((__INT64_TYPE__)(n) < 0)
#define COBRA_IS_HUGE(n, is_signed)                                            \
  (((n) + ((cobra_count)(is_signed) << 48)) >> 49)

#ifdef __clang__
#define COBRA_UNDER_GCC(n) 0
#else
#define COBRA_UNDER_GCC(n) (n)
#endif

COBRA_INLINE cobra_count cobra_least(cobra_count a, cobra_count b) {
  return COBRA_IS_NEGATIVE(a - b) ? a : b;
}
COBRA_INLINE cobra_count cobra_most(cobra_count a, cobra_count b) {
  return COBRA_IS_NEGATIVE(a - b) ? b : a;
}

/* The task may never come to a division, so any divisor must do. */
COBRA_INLINE cobra_count cobra_quotient(cobra_count a, cobra_count b) {
  return b + 1 <= 1 ? a * b
                    : (cobra_count)((__INT64_TYPE__)a / (__INT64_TYPE__)b);
}
COBRA_INLINE cobra_count cobra_floor(cobra_count a, cobra_count b) {
  return cobra_quotient(COBRA_IS_NEGATIVE(a) ? a - b + 1 : a, b);
}

/* Whether two ranges meet, each given by its distances from a pointer. The task
   touches nothing through a null one. */
COBRA_INLINE int cobra_overlap(cobra_count one, cobra_count begin,
                               cobra_count end, cobra_count other,
                               cobra_count other_begin, cobra_count other_end) {
  /* A range that ends before it begins is empty, or its bounds have wrapped. */
  if (one == other && (COBRA_IS_NEGATIVE(end - begin) ||
                       COBRA_IS_NEGATIVE(other_end - other_begin)))
    return one != 0;
  return one + begin < other + other_end && other + other_begin < one + end &&
         one && other;
}
COBRA_INLINE int cobra_same(cobra_count one, cobra_count other) {
  return one == other && one;
}

/* The integer or pointer that is stored at an address. */
COBRA_INLINE cobra_count cobra_peek(cobra_count address, unsigned type) {
  const void *from = (const void *)(__UINTPTR_TYPE__)address;
  unsigned spare = 64 - 8 * (type & 255);
  cobra_count bits = 0;
  __builtin_memcpy(&bits, from, type & 255);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  bits <<= spare;
#endif
  return type & COBRA_SIGNED ? (cobra_count)((__INT64_TYPE__)bits >> spare)
                             : bits >> spare;
}

/* The same, or 0 if nothing can be read there. It causes no fault, and no
   sanitizer sees it. */
COBRA_ENTRY cobra_count cobra_try_peek(cobra_count address, unsigned type);
COBRA_ENTRY int cobra_is_readable(cobra_count address);
/* Whether two addresses are close, with no null character between them. */
COBRA_ENTRY int cobra_in_one_string(cobra_count one, cobra_count other);

#endif
