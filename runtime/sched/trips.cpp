// Counts a loop's iterations under C's conversions, wrap-around included.
#include "os/message.h"
#include "sched/reduction.h"

#include <cstdint>
#include <optional>
#include <span>

namespace cobra {
namespace {

__extension__ using wide = __int128;

/// A loop that wraps around more often than this is taken not to end.
constexpr int most_runs = 1 << 20;

struct integer_type {
  explicit integer_type(unsigned type)
      : modulus(wide{1} << 8 * number_bytes(type)),
        min(number_class(type) == COBRA_SIGNED ? -modulus / 2 : 0),
        max(min + modulus - 1) {}

  wide convert(wide value) const {
    return ((value - min) & (modulus - 1)) + min;
  }

  /// Of the numbers that convert to the same value.
  wide nearest_zero(wide value) const {
    return ((value + modulus / 2) & (modulus - 1)) - modulus / 2;
  }

  wide modulus, min, max;
};

template <class T> bool compare(T left, int relation, T right) {
  switch (relation) {
  case COBRA_LESS:
    return left < right;
  case COBRA_LESS_EQUAL:
    return left <= right;
  case COBRA_GREATER:
    return left > right;
  case COBRA_NOT_EQUAL:
    return left != right;
  default:
    return left >= right;
  }
}

/// The least k with first + k * step = target, modulo the type's range.
std::optional<cobra_count> steps_to_reach(integer_type type, wide first,
                                          wide target, cobra_count step) {
  auto mask = static_cast<cobra_count>(type.modulus - 1);
  auto distance = static_cast<cobra_count>(target - first) & mask;
  step &= mask;
  if (step == 0)
    return {};
  for (; step % 2 == 0; step /= 2, distance /= 2, mask /= 2)
    if (distance % 2 != 0)
      return {};
  cobra_count inverse = step; // right in 3 bits; each round doubles that
  for (int round = 0; round < 5; ++round)
    inverse *= 2 - step * inverse;
  return distance * inverse & mask;
}

/// The least number at which `holds` fails, given that it holds from 0 up to
/// there and nowhere from there to `last`.
template <class Condition> wide first_failure(wide last, Condition holds) {
  // Short loops are the ones that must be counted quickly.
  wide passes = 0, fails = 1;
  for (; fails < last && holds(fails); fails *= 4)
    passes = fails;
  fails = fails < last ? fails : last;
  while (fails - passes > 1) {
    wide middle = (passes + fails) >> 1;
    (holds(middle) ? passes : fails) = middle;
  }
  return fails;
}

/// The number of steps before `holds` first fails. Conversions keep the order
/// of values of one sign, so it changes at most once along each run of those.
template <class Condition>
std::optional<cobra_count> steps_while(integer_type type, wide value,
                                       cobra_count raw_step, Condition holds) {
  wide step = type.nearest_zero(raw_step);
  wide taken = 0;
  for (int run = 0; step != 0 && run < most_runs; ++run) {
    if (!holds(value))
      return static_cast<cobra_count>(taken);
    wide edge =
        step > 0 ? (value < 0 ? -1 : type.max) : (value < 0 ? type.min : 0);
    wide last = (edge - value) / step;
    if (holds(value + last * step)) {
      taken += last + 1;
      value = type.convert(value + (last + 1) * step);
      continue;
    }
    wide fails = first_failure(
        last, [&](wide steps) { return holds(value + steps * step); });
    return static_cast<cobra_count>(taken + fails);
  }
  return {};
}

wide apply(const cobra_operation &operation, wide value) {
  integer_type type(operation.type);
  wide operand = type.nearest_zero(operation.operand);
  switch (operation.kind) {
  case COBRA_PLUS:
    return value + operand;
  case COBRA_MINUS:
    return value - operand;
  case COBRA_TAKEN_FROM:
    return operand - value;
  case COBRA_TIMES:
    return value * operand;
  case COBRA_DIVIDED_BY:
    return value / type.convert(operand);
  case COBRA_SHIFTED_LEFT:
    return value << (operand & 63);
  default:
    return value >> (operand & 63);
  }
}

/// A condition that compares a function of the counter. Each operation is
/// monotonic, so the whole is wherever no conversion begins to wrap.
struct derived_condition {
  integer_type counter, compared;
  std::span<const cobra_operation> operations;
  int relation;
  wide bound;

  /// What the condition compares, for two values of the counter. Nothing if
  /// something wraps around between them.
  std::optional<std::pair<wide, wide>> sides(wide one, wide other) const {
    bool wraps = false;
    auto convert = [&](integer_type type) {
      wide shift = type.convert(one) - one;
      wraps |= type.convert(other) - other != shift;
      one = type.convert(one);
      other = type.convert(other);
    };
    convert(counter);
    for (const cobra_operation &each : operations) {
      convert(integer_type(each.type));
      one = apply(each, one);
      other = apply(each, other);
      convert(integer_type(each.type));
    }
    convert(compared);
    return wraps ? std::nullopt : std::optional(std::pair(one, other));
  }

  bool holds(wide value) const {
    auto both = sides(value, value);
    return both && compare(both->first, relation, bound);
  }

  /// Whether it has one outcome for all values from `one` to `other`.
  bool is_steady(wide one, wide other) const {
    auto both = sides(one, other);
    return both && (both->first <=> bound) == (both->second <=> bound);
  }
};

std::optional<cobra_count> steps_while(const derived_condition &condition,
                                       wide value, cobra_count raw_step) {
  const integer_type &type = condition.counter;
  wide step = type.nearest_zero(raw_step), taken = 0;
  for (int run = 0; step != 0 && run < most_runs && taken < type.modulus;
       ++run) {
    value = type.convert(value);
    if (!condition.holds(value))
      return static_cast<cobra_count>(taken);
    wide last = ((step > 0 ? type.max : type.min) - value) / step + 1;
    wide length = first_failure(last, [&](wide steps) {
      return condition.is_steady(value, value + steps * step);
    });
    taken += length;
    value += length * step;
  }
  return {};
}

cobra_count or_stop(std::optional<cobra_count> trips, const char *file,
                    int line) {
  if (!trips)
    (os::message() << file << ":" << line
                   << ": this loop cannot be counted: it would not end")
        .abort();
  return *trips;
}

template <class Real>
std::optional<cobra_count> steps_to_real(integer_type type, wide first,
                                         int relation, Real bound,
                                         cobra_count step) {
  if (relation == COBRA_NOT_EQUAL) {
    // Several counter values may round to the bound: find the first that
    // reaches it, and see whether that one is equal.
    relation = static_cast<Real>(first) < bound ? COBRA_LESS : COBRA_GREATER;
    auto steps = steps_to_real(type, first, relation, bound, step);
    if (steps && static_cast<Real>(type.convert(
                     static_cast<cobra_count>(first) + *steps * step)) == bound)
      return steps;
    return {};
  }
  return steps_while(type, first, step, [&](wide value) {
    return compare(static_cast<Real>(value), relation, bound);
  });
}

} // namespace
} // namespace cobra

using namespace cobra;

cobra_count cobra_count_trips(cobra_count first, unsigned counter, int relation,
                              cobra_count bound, unsigned compared,
                              cobra_count step, const char *file, int line) {
  integer_type type(counter), common(compared);
  wide start = type.convert(first), limit = common.convert(bound);
  if (relation != COBRA_NOT_EQUAL)
    return or_stop(steps_while(type, start, step,
                               [&](wide value) {
                                 return compare(common.convert(value), relation,
                                                limit);
                               }),
                   file, line);
  wide target = type.convert(limit);
  return or_stop(common.convert(target) == limit
                     ? steps_to_reach(type, start, target, step)
                     : std::nullopt,
                 file, line);
}

cobra_count cobra_count_trips_through(const cobra_operation *operations,
                                      unsigned operation_count,
                                      cobra_count first, unsigned counter,
                                      int relation, cobra_count bound,
                                      unsigned compared, cobra_count step,
                                      const char *file, int line) {
  integer_type common(compared);
  derived_condition condition{integer_type(counter),
                              common,
                              {operations, operation_count},
                              relation,
                              common.convert(bound)};
  return or_stop(steps_while(condition, first, step), file, line);
}

cobra_count cobra_count_trips_real(cobra_count first, unsigned counter,
                                   int relation, long double bound,
                                   unsigned compared, cobra_count step,
                                   const char *file, int line) {
  integer_type type(counter);
  auto count = [&](auto limit) {
    return or_stop(
        steps_to_real(type, type.convert(first), relation, limit, step), file,
        line);
  };
  if (number_bytes(compared) == sizeof(float))
    return count(static_cast<float>(bound));
  if (number_bytes(compared) == sizeof(double))
    return count(static_cast<double>(bound));
  return count(bound);
}
