// Identities and folds.
#include "sched/reduction.h"

#include <climits>
#include <cmath>
#include <complex>
#include <gtest/gtest.h>

namespace {

template <class T> T identity_of(unsigned op) {
  T share;
  cobra::clear_share({nullptr, sizeof share, op | cobra::abi::number<T>::type},
                     &share);
  return share;
}

template <class T>
T fold(unsigned op, T total, std::initializer_list<T> shares) {
  cobra::fold_shares({&total, sizeof total, op | cobra::abi::number<T>::type},
                     shares.begin(), shares.size());
  return total;
}

TEST(reduction, has_the_right_identities) {
  EXPECT_EQ(identity_of<unsigned char>(COBRA_ARG_BIT_AND), 255);
  EXPECT_TRUE(std::signbit(identity_of<double>(COBRA_ARG_ADD)));
  EXPECT_EQ(identity_of<std::complex<double>>(COBRA_ARG_MULTIPLY), 1.0);
}

TEST(reduction, starts_an_extremum_from_the_variable) {
  double total = 4, share[2];
  cobra_arg reduction{&total, sizeof total,
                      unsigned{COBRA_ARG_MAX} |
                          cobra::abi::number<double>::type};
  cobra::seed_shares(reduction, share);
  total = 5; // a restart must not see this
  cobra::clear_share(reduction, share);
  EXPECT_EQ(share[0], 4);
}

TEST(reduction, starts_a_conjunction_from_the_variable) {
  for (bool total : {false, true}) {
    bool share[2];
    cobra_arg reduction{&total, sizeof total,
                        unsigned{COBRA_ARG_AND} |
                            cobra::abi::number<bool>::type};
    cobra::seed_shares(reduction, share);
    cobra::clear_share(reduction, share);
    EXPECT_EQ(share[0], total);
  }
}

TEST(reduction, counts_only_the_extrema_that_changed) {
  auto largest = [](double total, std::initializer_list<double> pairs) {
    cobra::fold_shares(
        {&total, sizeof total,
         unsigned{COBRA_ARG_MAX} | cobra::abi::number<double>::type},
        pairs.begin(), pairs.size() / 2);
    return total;
  };
  EXPECT_EQ(largest(NAN, {2, NAN, NAN, NAN, 1, NAN}), 2);
  EXPECT_TRUE(std::isnan(largest(0, {2, 0, NAN, 0, 3, 0})));
}

TEST(reduction, lets_integer_shares_wrap) {
  EXPECT_EQ(fold<int>(COBRA_ARG_ADD, INT_MAX, {INT_MAX, INT_MIN, -5}),
            INT_MAX - 6);
  EXPECT_EQ(fold<unsigned short>(COBRA_ARG_MULTIPLY, 65535, {65535}), 1);
}

TEST(reduction, folds_from_the_left) {
  EXPECT_EQ(fold<double>(COBRA_ARG_ADD, 1e16, {1, 1, -1e16}), 0);
  EXPECT_EQ(fold<double>(COBRA_ARG_ADD, 1, {1, 1e16, -1e16}), 2);
}

TEST(reduction, treats_any_nonzero_as_true) {
  int all = 4, all_share[] = {2, /* its start: */ 4};
  cobra::fold_shares(
      {&all, sizeof all, COBRA_ARG_AND | cobra::abi::number<int>::type},
      all_share);
  EXPECT_EQ(all, 1);
  double any = 0, any_shares[] = {0, 0, 0.5, 0};
  cobra::fold_shares(
      {&any, sizeof any, COBRA_ARG_OR | cobra::abi::number<double>::type},
      any_shares, 2);
  EXPECT_EQ(any, 1);
}

TEST(reduction, folds_a_section_by_element) {
  int totals[] = {1, 9, 3}, shares[] = {5, 2, 3, /* their starts: */ 1, 0, 3};
  cobra::fold_shares(
      {totals, sizeof totals, COBRA_ARG_MAX | cobra::abi::number<int>::type},
      shares);
  EXPECT_EQ(std::vector(totals, totals + 3), std::vector({5, 9, 3}));
}

} // namespace
