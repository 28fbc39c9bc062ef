// The arithmetic of reductions, on numbers that generated code describes.
#pragma once

#include <algorithm>
#include <cobra/abi.h>
#include <span>

namespace cobra {

constexpr unsigned number_bytes(unsigned type) { return type & 0xff; }
constexpr unsigned number_class(unsigned type) { return type & 0xff00; }
constexpr unsigned arg_role(unsigned kind) { return kind & 0xff0000; }

inline bool is_reduction(const cobra_arg &arg) {
  return arg.kind >= COBRA_ARG_ADD;
}

/// Whether the result depends on the order in which shares are folded.
inline bool is_ordered(const cobra_arg &arg) {
  return is_reduction(arg) && number_class(arg.kind) >= COBRA_REAL;
}

/// How many iterations of a loop have one share, if the order of folding
/// matters: enough units for a large pool, but few enough that their partial
/// results cost little time and memory.
inline cobra_count ordered_unit(std::span<const cobra_arg> args,
                                cobra_count count, unsigned stride) {
  size_t partial_bytes = 0;
  for (const cobra_arg &given : args)
    partial_bytes += is_reduction(given) ? given.bytes : 0;
  cobra_count units = std::clamp<cobra_count>(count / 32, 64, 16384);
  cobra_count affordable = (size_t{8} << 20) / partial_bytes;
  units = std::min(units, std::max<cobra_count>(affordable, 16));
  cobra_count least =
      stride ? std::max<size_t>(stride / 4, partial_bytes / 8) : 1;
  return std::max((count - 1) / units + 1, least);
}

/// Fills `count` shares, side by side, with the reduction's identity.
void clear_share(const cobra_arg &reduction, void *shares,
                 cobra_size count = 1);

/// Folds `count` shares, side by side, into the reduction's address.
void fold_shares(const cobra_arg &reduction, const void *shares,
                 cobra_size count = 1);

} // namespace cobra
