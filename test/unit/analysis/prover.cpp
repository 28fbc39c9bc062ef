// The lint's prover: what it must see, and what it must never claim.
#include "analysis/effects/domain/Prover.h"

#include <gtest/gtest.h>
#include <random>

namespace {

using namespace cobra::effects;

struct prover : testing::Test {
  /// A new symbol from 0 up to, but not including, `count`.
  Poly index(const Poly &count) {
    Poly value = world.freshNonNegative();
    facts = world.add(facts, count - 1 - value);
    return value;
  }
  bool overlap(const Poly &one, const Poly &other) {
    return Prover(world, facts).mayOverlap(one * 8, 8, other * 8, 8);
  }

  Universe world;
  const Fact *facts = nullptr;
  Poly n = world.fresh();
};

TEST_F(prover, tells_rows_apart) {
  Poly row = world.fresh(), j = index(n), k = index(n);
  EXPECT_FALSE(overlap(row * n + j, (row + 1) * n + k));
  EXPECT_TRUE(overlap(row * n + j + 1, (row + 1) * n + k));
}

TEST_F(prover, tells_columns_apart) {
  Poly column = index(n - 1), i = world.fresh(), k = world.fresh();
  EXPECT_FALSE(overlap(i * n + column, k * n + column + 1));
  EXPECT_TRUE(overlap(i * n + column, k * n + column));
}

TEST_F(prover, tells_odd_from_even) {
  Poly i = world.fresh(), k = world.fresh();
  EXPECT_FALSE(overlap(i * 2, k * 2 + 1));
  EXPECT_TRUE(overlap(i * 2, k * 3 + 1));
}

TEST_F(prover, knows_min_for_what_it_is) {
  Poly other = world.fresh();
  Poly least = world.select(world.isNonNegative(other - n), n, other);
  EXPECT_TRUE(Prover(world, facts).isNonNegative(n - least));
  EXPECT_TRUE(Prover(world, facts).isNonNegative(other - least));
  EXPECT_FALSE(Prover(world, facts).isNonNegative(least - n));
}

/// Makes up facts that hold for some numbers, and checks each claim on them.
TEST_F(prover, claims_nothing_that_is_false) {
  std::mt19937 random(1);
  auto small = [&](int most) {
    return std::uniform_int_distribution<int64_t>(-most, most)(random);
  };
  int claims = 0;
  for (int round = 0; round < 5000; ++round) {
    Poly symbols[] = {world.fresh(), world.fresh(), world.fresh()};
    int64_t values[] = {small(5), small(5), small(5)};
    auto make = [&] {
      return symbols[0] * small(2) + symbols[1] * small(2) +
             symbols[2] * small(1) +
             symbols[random() % 3] * symbols[random() % 3] * (small(2) / 2) +
             small(4);
    };
    auto value = [&](const Poly &number) {
      return number
          .substitute([&](Symbol which) {
            return Poly(values[which - symbols[0].terms()[0].Factors[0]]);
          })
          .constant();
    };
    facts = nullptr;
    for (int count = 0; count < 5; ++count) {
      Poly fact = make();
      facts = world.add(facts, value(fact) >= 0 ? fact : -fact - 1);
    }
    Poly one = make(), other = make();
    bool apart = !overlap(one, other),
         positive = Prover(world, facts).isNonNegative(one);
    ASSERT_TRUE(!apart || value(one) != value(other));
    ASSERT_TRUE(!positive || value(one) >= 0);
    claims += apart + positive;
  }
  EXPECT_GT(claims, 200);
}

} // namespace
