// The arithmetic of reductions, on numbers that generated code describes.
#include "sched/reduction.h"

#include "os/message.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <type_traits>

namespace cobra {
namespace {

__extension__ using int128 = __int128;
__extension__ using uint128 = unsigned __int128;

template <class Real> struct complex {
  Real re, im;
  complex operator+(complex other) const {
    return {re + other.re, im + other.im};
  }
  complex operator*(complex other) const {
    return {re * other.re - im * other.im, re * other.im + im * other.re};
  }
};

template <class T> constexpr bool is_complex = std::is_class_v<T>;
template <class T>
constexpr bool is_integer = !is_complex<T> && !std::is_floating_point_v<T>;

/// Calls `visit` with a value of the C++ type that `type` describes.
template <class Visitor> void with_type(unsigned type, Visitor visit) {
  auto pick = [&]<class... Ts>(Ts...) {
    if (!((sizeof(Ts) == number_bytes(type) && (visit(Ts{}), true)) || ...))
      (os::message() << "a reduction has an unknown type").abort();
  };
  switch (number_class(type)) {
  case COBRA_BOOLEAN:
    return pick(bool{});
  case COBRA_SIGNED:
    return pick(int8_t{}, int16_t{}, int32_t{}, int64_t{}, int128{});
  case COBRA_UNSIGNED:
    return pick(uint8_t{}, uint16_t{}, uint32_t{}, uint64_t{}, uint128{});
  case COBRA_REAL:
    return pick(0.0F, 0.0, 0.0L);
  default:
    return pick(complex<float>{}, complex<double>{}, complex<long double>{});
  }
}

template <class T> T identity(unsigned op) {
  using limits = std::numeric_limits<T>;
  if constexpr (is_complex<T>) {
    using real = decltype(T::re);
    return {identity<real>(op), identity<real>(COBRA_ARG_ADD)};
  } else {
    switch (op) {
    case COBRA_ARG_MULTIPLY:
      return T{1};
    case COBRA_ARG_BIT_AND:
      return static_cast<T>(-1);
    case COBRA_ARG_MIN:
      return limits::has_infinity ? limits::infinity() : limits::max();
    case COBRA_ARG_MAX:
      return limits::has_infinity ? static_cast<T>(-limits::infinity())
                                  : limits::min();
    default:
      return static_cast<T>(-0.0); // unlike +0.0, it leaves either zero alone
    }
  }
}

/// Calls `visit` with the function that combines two values.
template <class T, class Visitor>
void with_operator(unsigned op, Visitor visit) {
  // Shares may overflow where the serial sum does not; wrapping cancels out.
  using wide = std::conditional_t<is_integer<T>, uint128, T>;
  if (op == COBRA_ARG_ADD)
    return visit([](T a, T b) { return wide(a) + wide(b); });
  if (op == COBRA_ARG_MULTIPLY)
    return visit([](T a, T b) {
      wide product = wide(a) * wide(b);
      return product;
    });
  if constexpr (is_integer<T>) {
    if (op == COBRA_ARG_BIT_AND)
      return visit([](T a, T b) { return a & b; });
    if (op == COBRA_ARG_BIT_OR)
      return visit([](T a, T b) { return a | b; });
    if (op == COBRA_ARG_BIT_XOR)
      return visit([](T a, T b) { return a ^ b; });
  }
  (os::message() << "a reduction has an unknown operator").abort();
}

/// A minimum or a maximum. Only the task's own statement knows what a NaN, or a
/// value that stands for "none yet", should do. So a share starts from the
/// variable's value, and counts only if that statement has changed it.
template <class T> class extremum {
public:
  explicit extremum(unsigned kind) : kind(kind) {}

  /// An equal value must count as a change if the statement would take it.
  T start_for(T variable) const {
    return forgets_nan() || (takes_ties() && !is_nan(variable))
               ? identity<T>(arg_role(kind))
               : variable;
  }

  void clear(T &share, T &start) const { share = start = start_for(start); }

  void fold(T &total, T share, T start) const {
    if (has_forgotten(start) ||
        (!is_same(share, start) && replaces(total, share, start)))
      total = share;
  }

  void merge(T &total, T &total_start, T share, T start) const {
    if (has_forgotten(start) ||
        (is_same(total, total_start) && !has_forgotten(total_start))) {
      total = share;
      total_start = start;
      return;
    }
    if (has_forgotten(total))
      total_start = total;
    fold(total, share, start);
  }

private:
  static bool is_nan(T value) {
    if constexpr (std::is_floating_point_v<T>)
      return std::isnan(value);
    return false;
  }
  static bool is_same(T one, T other) {
    if constexpr (std::is_floating_point_v<T>)
      if (std::signbit(one) != std::signbit(other))
        return false;
    return one == other || (is_nan(one) && is_nan(other));
  }

  bool takes_ties() const { return kind & COBRA_TAKES_TIES; }
  bool forgets_nan() const { return kind & COBRA_FORGETS_NAN; }
  bool has_forgotten(T start) const { return forgets_nan() && is_nan(start); }

  bool replaces(T total, T share, T start) const {
    if (is_same(total, start) || is_nan(share))
      return true;
    if (is_nan(total))
      return forgets_nan();
    if (share == total)
      return takes_ties();
    return (share < total) == (arg_role(kind) == COBRA_ARG_MIN);
  }

  unsigned kind;
};

/// `&&` or `||`. A share starts from the variable's value, so that a task skips
/// the operands that this value has decided in serial code.
template <class T> struct logical {
  bool is_and;

  void clear(T &share, T start) const { share = start; }
  void fold(T &total, T share, T) const {
    total =
        is_and ? total != T{} && share != T{} : total != T{} || share != T{};
  }
  void merge(T &total, T, T share, T start) const { fold(total, share, start); }
};

/// Calls `visit` for each number of each seeded share: with the rules, the
/// number, its start, and its index in the share.
template <class Visitor>
void for_each_seeded(const cobra_arg &reduction, const void *shares,
                     cobra_size count, Visitor visit) {
  auto apply = [&]<class T>(T *share, auto rules) {
    const size_t length = reduction.bytes / sizeof(T);
    for (; count; --count, share += 2 * length)
      for (size_t i = 0; i < length; ++i)
        visit(rules, share[i], share[length + i], i);
  };
  with_type(reduction.kind, [&]<class T>(T) {
    if constexpr (!is_complex<T>) {
      T *first = static_cast<T *>(const_cast<void *>(shares));
      if (unsigned op = arg_role(reduction.kind); op >= COBRA_ARG_MIN)
        apply(first, extremum<T>(reduction.kind));
      else
        apply(first, logical<T>{op == COBRA_ARG_AND});
    }
  });
}

} // namespace

void seed_shares(const cobra_arg &reduction, void *shares, cobra_size count) {
  if (is_seeded(reduction))
    for_each_seeded(reduction, shares, count,
                    [&]<class T>(auto, T &, T &start, size_t i) {
                      start = static_cast<T *>(reduction.address)[i];
                    });
}

void clear_share(const cobra_arg &reduction, void *shares, cobra_size count) {
  if (is_seeded(reduction))
    return for_each_seeded(reduction, shares, count,
                           [](auto rules, auto &share, auto &start, size_t) {
                             rules.clear(share, start);
                           });
  with_type(reduction.kind, [&]<class T>(T) {
    std::fill_n(static_cast<T *>(shares), count * (reduction.bytes / sizeof(T)),
                identity<T>(arg_role(reduction.kind)));
  });
}

void fold_shares(const cobra_arg &reduction, const void *shares,
                 cobra_size count) {
  if (is_seeded(reduction))
    return for_each_seeded(
        reduction, shares, count,
        [&]<class T>(auto rules, T share, T start, size_t i) {
          rules.fold(static_cast<T *>(reduction.address)[i], share, start);
        });
  with_type(reduction.kind, [&]<class T>(T) {
    with_operator<T>(arg_role(reduction.kind), [&](auto combine) {
      auto *totals = static_cast<T *>(reduction.address);
      const auto *share = static_cast<const T *>(shares);
      const size_t length = reduction.bytes / sizeof(T);
      if (length == 1)
        *totals = std::accumulate(share, share + count, *totals,
                                  [&](T total, T next) {
                                    return static_cast<T>(combine(total, next));
                                  });
      else
        for (; count; --count, share += length)
          for (size_t i = 0; i < length; ++i)
            totals[i] = static_cast<T>(combine(totals[i], share[i]));
    });
  });
}

void merge_shares(const cobra_arg &reduction, void *earlier,
                  const void *later) {
  if (!is_seeded(reduction))
    return fold_shares({earlier, reduction.bytes, reduction.kind}, later);
  for_each_seeded(reduction, later, 1,
                  [&]<class T>(auto rules, T share, T start, size_t i) {
                    T *total = static_cast<T *>(earlier) + i;
                    rules.merge(*total, total[reduction.bytes / sizeof(T)],
                                share, start);
                  });
}

} // namespace cobra
