// From a function to its tasks, scopes and joins.
#include "stages.h"

namespace cobra::test {
namespace {

TEST(structure, nests_tasks_and_scopes) {
  const char *source = R"(
    void f(int *a) {
      FORK() { FORK() a[0] = 1; a[1] = 2; }
      try { FORK() a[2] = 3; JOIN } catch (...) {}
    })";
  with_stages(source, [](stages &of) {
    ASSERT_EQ(of.structure()->Tasks.size(), 3U);
    EXPECT_EQ(of.task(0).Forker->Kind, Scope::Function);
    EXPECT_EQ(of.task(1).Parent, &of.task(0));
    EXPECT_EQ(of.task(1).Forker->Kind, Scope::TaskBody);
    EXPECT_EQ(of.text(of.task(1).Body), "a[0] = 1");
    EXPECT_EQ(of.task(2).Parent, nullptr);
    // A join in a try block also awaits what was forked before the block.
    ASSERT_EQ(of.structure()->Joins.size(), 1U);
    EXPECT_EQ(of.structure()->Joins[0].Scopes,
              (std::vector{of.task(2).Forker, of.task(0).Forker}));
  });
}

TEST(structure, joins_before_leaving) {
  const char *source = R"(
    [[noreturn]] void quit();
    int f(int *a) { FORK() *a = 1; if (!a) quit(); return 0; })";
  with_stages(source, [](stages &of) {
    strings where;
    for (const JoinPoint &each : of.structure()->Joins)
      where.push_back(of.text(each.Where));
    EXPECT_EQ(where, (strings{"quit()", "return 0"}));
  });
}

TEST(structure, takes_loop_headers_apart) {
  const char *source = R"(
    void f(int n, int k) {
      FORK(for collapse(2))
      for (int i = n; 0 <= i; i = i - 2)
        for (long j = 0; j != 8; j += k) {}
    })";
  with_stages(source, [](stages &of) {
    ASSERT_EQ(of.task().Loops.size(), 2U);
    const LoopShape &outer = of.task().Loops[0], &inner = of.task().Loops[1];
    EXPECT_EQ(outer.Counter->getName(), "i");
    EXPECT_EQ(outer.Compare, Relation::GreaterEqual);
    EXPECT_EQ(outer.ConstantStep, -2);
    EXPECT_EQ(inner.Compare, Relation::NotEqual);
    EXPECT_EQ(inner.ConstantStep, std::nullopt);
    EXPECT_EQ(of.text(inner.Step), "k");
  });
}

TEST(structure, gathers_what_is_preserved) {
  const char *source = R"(
    void f(int *a, int *b, int x) { FORK(preserve(a[0 : 4], *b) if(x) preserve(x)) {} })";
  with_stages(source, [](stages &of) {
    std::vector<size_t> sections;
    for (const ClauseItem &each : of.task().Preserved)
      sections.push_back(each.Sections.size());
    EXPECT_EQ(sections, (std::vector<size_t>{1, 0, 0}));
  });
}

TEST(structure, returns_nothing_after_misuse) {
  with_stages("void f() { FORK() { goto out; } out:; }", [](stages &of) {
    EXPECT_EQ(of.structure(), nullptr);
    EXPECT_EQ(of.errors(), strings{"cannot jump out of a task"});
  });
}

} // namespace
} // namespace cobra::test
