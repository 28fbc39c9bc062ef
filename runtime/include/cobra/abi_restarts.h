/* Part of cobra/abi.h: the inline code behind `preserve` and the overlap check.
   None of it reaches the runtime, so it may change. */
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

/* The extent of the bytes whose offsets are `fixed` plus anything between 0
   and each of some numbers, for the overlap check. */
#define COBRA_BELOW(n) ((__INT64_TYPE__)(n) < 0 ? (cobra_count)(n) : 0)
#define COBRA_ABOVE(n) ((__INT64_TYPE__)(n) > 0 ? (cobra_count)(n) : 0)

COBRA_INLINE int cobra_overlap(cobra_count begin, cobra_count end,
                               cobra_count other_begin, cobra_count other_end) {
  return begin < other_end && other_begin < end;
}

/* The integer or pointer that is stored at an address. */
COBRA_INLINE cobra_count cobra_peek(cobra_count address, unsigned type) {
  union {
    __UINT32_TYPE__ narrow;
    cobra_count wide;
  } value;
  __builtin_memcpy(&value, (const void *)(__UINTPTR_TYPE__)address, type & 255);
  if ((type & 255) == 8)
    return value.wide;
  return type & COBRA_SIGNED ? (cobra_count)(__INT32_TYPE__)value.narrow
                             : value.narrow;
}

#endif
