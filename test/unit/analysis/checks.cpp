// From the facts about a function to verdicts and problems.
#include "stages.h"

namespace cobra::test {
namespace {

using kinds = std::vector<ProblemKind>;

kinds kinds_of(const std::vector<Problem> &problems) {
  kinds all;
  for (const Problem &each : problems)
    all.push_back(each.Kind);
  return all;
}

std::string loop(const std::string &clauses, const std::string &body) {
  return "int total; void f(int *y, const int *x, int n) { FORK(for " +
         clauses + ") for (int i = 0; i < n; i++) " + body + "; }";
}

void with_judgement(const std::string &source,
                    llvm::function_ref<void(const Judgement &)> use) {
  with_stages(source, [&](stages &of) {
    use(checkIdempotence(of.facts(), of.task(), {}));
  });
}

kinds races_in(const std::string &source) {
  kinds found;
  with_stages(source, [&](stages &of) {
    PerTask<Judgement> judged(of.structure()->Tasks.size());
    for (const TaskShape &fork : of.structure()->Tasks)
      judged[fork] = checkIdempotence(of.facts(), fork, {});
    found = kinds_of(checkRaces(
        of.facts(), judged,
        PerTask<CallGraph::Summary>(of.facts().Function.Tasks.size())));
  });
  return found;
}

TEST(idempotence, tests_overlap_at_the_fork) {
  with_judgement(loop("", "y[i] = x[i]"), [](const Judgement &judged) {
    EXPECT_EQ(judged.Outcome, Verdict::Idempotent);
    ASSERT_EQ(judged.Apart.size(), 1U);
    EXPECT_EQ(judged.Apart[0].Test, OverlapTest::Ranges);
    EXPECT_NE(judged.Overlap.Condition, "");
  });
}

TEST(idempotence, finds_an_overwrite_and_its_cure) {
  for (auto [body, cure] : {std::pair("y[i] += x[i]", "preserve(y[i])"),
                            std::pair("total += x[i]", "reduction(+ : total)")})
    with_judgement(loop("", body), [cure = cure](const Judgement &judged) {
      EXPECT_EQ(judged.Outcome, Verdict::NotShown);
      ASSERT_EQ(kinds_of(judged.Problems), kinds{ProblemKind::Overwrite});
      EXPECT_EQ(judged.Problems[0].Cure, cure);
    });
}

TEST(idempotence, excuses_what_is_preserved) {
  with_judgement(loop("preserve(y[i])", "y[i] += x[i]"),
                 [](const Judgement &judged) {
                   EXPECT_EQ(judged.Outcome, Verdict::Idempotent);
                   EXPECT_EQ(judged.Overlap.Condition, "");
                 });
  with_judgement(loop("preserve(y[2 * i : 1])", "y[2 * i + 1]++"),
                 [](const Judgement &judged) {
                   EXPECT_EQ(kinds_of(judged.Problems),
                             kinds{ProblemKind::SmallSection});
                 });
}

TEST(idempotence, keeps_the_obstacles_that_a_clause_overrules) {
  for (auto [clause, verdict] : {std::pair("once", Verdict::Once),
                                 std::pair("idempotent", Verdict::Idempotent)})
    with_judgement(
        loop(clause, "y[i]++"), [verdict = verdict](const Judgement &judged) {
          EXPECT_EQ(judged.Outcome, verdict);
          EXPECT_EQ(kinds_of(judged.Obstacles), kinds{ProblemKind::Overwrite});
          EXPECT_EQ(kinds_of(judged.Problems), kinds{});
        });
}

TEST(races, between_iterations) {
  EXPECT_EQ(races_in(loop("", "*y = x[i]")),
            kinds{ProblemKind::EveryIteration});
  EXPECT_EQ(races_in(loop("", "y[i] = x[i]")), kinds{});
  EXPECT_EQ(races_in(loop("", "if (i == 0) total++")), kinds{});
}

TEST(races, before_the_join) {
  EXPECT_EQ(
      races_in("int f(int x) { FORK() x = 1; int y = x; JOIN return y; }"),
      kinds{ProblemKind::UsedBeforeJoin});
  EXPECT_EQ(races_in("void f(int *a, int *b) { FORK() *b = a[1]; a[1] = 0; }"),
            kinds{ProblemKind::ChangedBeforeJoin});
  EXPECT_EQ(races_in("void f(int *a, int *b) { FORK() *b = a[1]; a[2] = 0; }"),
            kinds{});
}

TEST(races, on_threads_and_locks) {
  EXPECT_EQ(races_in("thread_local int t; void f(int *a) { FORK() *a = t; }"),
            kinds{ProblemKind::ThreadLocal});
  EXPECT_EQ(races_in("void mtx_lock(); void f(int *a) { FORK() *a = 1; "
                     "mtx_lock(); JOIN }"),
            kinds{ProblemKind::LockAcrossJoin});
}

TEST(lifetimes, finds_a_local_that_dies_before_the_join) {
  auto dying = [](const std::string &block) {
    strings found;
    with_stages("void f(int *out) { { int t[2] = {}, *p = t; " + block +
                    " } JOIN }",
                [&](stages &of) {
                  for (const Problem &each : checkLifetimes(of.facts()))
                    found.push_back(each.Subject);
                });
    return found;
  };
  EXPECT_EQ(dying("FORK() *out = t[0];"), strings{"t"});
  EXPECT_EQ(dying("FORK() *out = p[0];"), strings{"t"});
  EXPECT_EQ(dying("FORK() *out = p[0]; JOIN"), strings{});
}

TEST(countability, looks_at_the_text_and_then_at_the_effects) {
  with_stages(loop("", "n--"), [](stages &of) {
    checkLoopHeaders(*of.structure(), of.uses(), of.task());
    EXPECT_EQ(of.errors(),
              strings{"this loop cannot be counted: its body changes 'n'"});
  });
  with_stages(
      "void f(int *n) { FORK(for) for (int i = 0; i < *n; i++) *n = 0; }",
      [](stages &of) {
        checkLoopHeaders(*of.structure(), of.uses(), of.task());
        EXPECT_EQ(of.errors(), strings{});
        checkLoopEffects(of.facts(), of.task());
        EXPECT_EQ(of.errors(), strings{"this loop cannot be counted: its body "
                                       "changes its bound or its step"});
      });
}

TEST(contracts, let_a_function_write_only_through_its_arguments) {
  const char *source = R"(
    int last;
    void fills(int *out) { *out = last; }
    void remembers(int *out) { *out = last = 1; })";
  with_unit(source, [](const unit &parsed) {
    auto check = [&](const char *name) {
      const auto &function = declared<clang::FunctionDecl>(parsed, name);
      return kinds_of(checkContract(
          function, effects::findCalleeEffects(function, parsed.directives)));
    };
    EXPECT_EQ(check("fills"), kinds{});
    EXPECT_EQ(check("remembers"), kinds{ProblemKind::ForbiddenWrite});
  });
}

} // namespace
} // namespace cobra::test
