// From the uses of variables to how each task gets them.
#include "stages.h"

namespace cobra::test {
namespace {

/// The kind of the last use of `x` in a statement.
UseKind use_in(const std::string &statement) {
  UseKind kind = UseKind::None;
  with_stages(R"(
    extern "C" void *memset(void *, int, unsigned long);
    int *kept; const int *watched;
    int peek(const int &v) { return v; }
    void bump(int *p) { int *q = p; ++*q; }
    void keep(int &v) { kept = &v; }
    int *same(int *p) { return p; }
    void down(int *p, int n) { if (n) down(p, n - 1); else *p = 0; }
    void unknown(int *);
    void f(int x, int y) { FORK() { )" +
                  statement + "; } }",
              [&](stages &of) {
                for (const Use *each : of.uses().InTask[of.task()])
                  if (plainName(*each->Variable) == "x")
                    kind = each->Kind;
              });
  return kind;
}

TEST(sharing, classifies_plain_uses) {
  EXPECT_EQ(use_in("y = sizeof x"), UseKind::None);
  EXPECT_EQ(use_in("y = x"), UseKind::Read);
  EXPECT_EQ(use_in("const int &r = x; y = r"), UseKind::Borrow);
  EXPECT_EQ(use_in("x = y"), UseKind::Write);
  EXPECT_EQ(use_in("x += y"), UseKind::Modify);
  EXPECT_EQ(use_in("watched = &(const int &)x"), UseKind::Keep);
  EXPECT_EQ(use_in("kept = &x"), UseKind::Escape);
}

TEST(sharing, follows_addresses_into_callees) {
  EXPECT_EQ(use_in("peek(x)"), UseKind::Read);
  EXPECT_EQ(use_in("bump(&x)"), UseKind::Modify);
  EXPECT_EQ(use_in("down(&x, y)"), UseKind::Modify);
  EXPECT_EQ(use_in("y = *same(&x)"), UseKind::Read);
  EXPECT_EQ(use_in("kept = same(&x)"), UseKind::Escape);
  EXPECT_EQ(use_in("keep(x)"), UseKind::Escape);
  EXPECT_EQ(use_in("unknown(&x)"), UseKind::Escape);
  EXPECT_EQ(use_in("memset(&x, 0, 4)"), UseKind::Modify);
}

TEST(sharing, decides_and_says_why) {
  const char *source = R"(
    int global; void unknown(int *);
    int f(int read, int named) {
      int scratch, result, lent, array[2];
      unknown(&lent);
      FORK(firstprivate(named)) {
        scratch = read + named + lent + array[0] + global;
        result = scratch;
      }
      JOIN
      return result;
    })";
  with_stages(source, [](stages &of) {
    using decisions = std::map<std::string, std::pair<Sharing, SharingReason>>;
    decisions found;
    for (const Capture &each : of.variables()[of.task()].Captures)
      found[each.Variable->getNameAsString()] = {each.How, each.Why};
    EXPECT_EQ(
        found,
        (decisions{
            {"named", {Sharing::FirstPrivate, SharingReason::Clause}},
            {"read", {Sharing::Copied, SharingReason::OnlyRead}},
            {"scratch", {Sharing::Private, SharingReason::NoValueCrosses}},
            {"result", {Sharing::Shared, SharingReason::ValueCrosses}},
            {"lent", {Sharing::Shared, SharingReason::AddressKept}},
            {"array", {Sharing::Shared, SharingReason::NotCheapToCopy}}}));
  });
}

TEST(sharing, finds_what_each_join_awaits) {
  const char *source = R"(
    void f(int *a, bool early) {
      FORK() a[0] = 1;
      JOIN
      if (early) return;
      FORK() a[1] = 2;
    })";
  with_stages(source, [](stages &of) {
    const Continuations &found = of.continuations();
    ASSERT_EQ(found.Joins.size(), 2U);
    EXPECT_EQ(found.Joins[0].Pending, std::vector{&of.task(0)});
    EXPECT_FALSE(found.Joins[1].Needed);
    EXPECT_FALSE(found.OfTask[of.task(0)].RunsToEnd);
    EXPECT_TRUE(found.OfTask[of.task(1)].RunsToEnd);
  });
}

TEST(sharing, hands_results_over) {
  const char *source = R"(
    int f() {
      int untouched, touched, sum = 0;
      FORK() untouched = 1;
      FORK() touched = 2;
      FORK(reduction(+ : sum)) sum += 3;
      sum += touched;
      JOIN
      return untouched + sum;
    })";
  with_stages(source, [](stages &of) {
    PerTask<Handover> back = findHandovers(*of.structure(), of.uses(),
                                           of.variables(), of.continuations());
    ASSERT_NE(back[of.task(0)].Result, nullptr);
    EXPECT_EQ(back[of.task(0)].Result->getName(), "untouched");
    EXPECT_EQ(back[of.task(1)].Result, nullptr);
    EXPECT_FALSE(back[of.task(1)].FoldsAtJoin);
    EXPECT_TRUE(back[of.task(2)].FoldsAtJoin);
  });
}

} // namespace
} // namespace cobra::test
