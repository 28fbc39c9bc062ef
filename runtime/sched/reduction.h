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

/// Whether a share starts from the variable's value: for `&&`, `||`, `min` and
/// `max`, whose updates look at that to decide what they do.
inline bool is_seeded(const cobra_arg &arg) {
  return arg_role(arg.kind) >= COBRA_ARG_AND;
}

/// Such a share also holds what it started as.
inline cobra_size share_bytes(const cobra_arg &reduction) {
  return is_seeded(reduction) ? 2 * reduction.bytes : reduction.bytes;
}

/// How many iterations of a loop have one share, if the order of folding
/// matters: enough units for a large pool, but few enough that their partial
/// results cost little time and memory.
inline cobra_count ordered_unit(std::span<const cobra_arg> args,
                                cobra_count count, unsigned stride) {
  size_t partial_bytes = 0;
  for (const cobra_arg &given : args)
    partial_bytes += is_reduction(given) ? share_bytes(given) : 0;
  cobra_count units = std::clamp<cobra_count>(count / 32, 64, 16384);
  cobra_count affordable = (size_t{8} << 20) / partial_bytes;
  units = std::min(units, std::max<cobra_count>(affordable, 16));
  cobra_count least =
      stride ? std::max<size_t>(stride / 4, partial_bytes / 8) : 1;
  return std::max((count - 1) / units + 1, least);
}

// Each of these takes `count` shares that lie side by side.

/// Has new shares note what they need of the variable's present value.
void seed_shares(const cobra_arg &reduction, void *shares,
                 cobra_size count = 1);

/// Readies seeded shares for an attempt. It does not read the variable.
void clear_share(const cobra_arg &reduction, void *shares,
                 cobra_size count = 1);

/// Folds shares into the variable.
void fold_shares(const cobra_arg &reduction, const void *shares,
                 cobra_size count = 1);

/// Makes `earlier` stand for both shares.
void merge_shares(const cobra_arg &reduction, void *earlier, const void *later);

} // namespace cobra
