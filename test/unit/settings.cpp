// The grammar of COBRA_INJECT.
#include "report/settings.h"

#include <gtest/gtest.h>

namespace {

using cobra::parse_injection;

TEST(injection, is_read_in_any_order) {
  auto plan = parse_injection("percolate=root,seed=7,over=0.25,faults=12")
                  .value_or(cobra::injection_plan{});
  EXPECT_EQ(plan.faults, 12U);
  EXPECT_EQ(plan.over, 250'000'000);
  EXPECT_EQ(plan.seed, 7U);
  EXPECT_TRUE(plan.to_root);
  EXPECT_FALSE(plan.replay);
}

TEST(injection, can_be_replay) {
  EXPECT_TRUE(
      parse_injection("replay").value_or(cobra::injection_plan{}).replay);
}

TEST(injection, is_refused_if_anything_is_wrong) {
  for (const char *text :
       {"faults=3", "over=1", "faults=3,over=", "faults=-1,over=1",
        "faults=3,over=-1", "faults=3,over=nan", "faults=3x,over=1",
        "faults=3,over=1s", "faults=3,over=1,", "faults=3,faults=4,over=1",
        "faults=3,over=1,percolate=leaf", "replay,faults=1",
        "faults=99999999999999999999,over=1", "Replay"})
    EXPECT_FALSE(parse_injection(text)) << text;
}

} // namespace
