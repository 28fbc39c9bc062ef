// From a task to what it reads and writes.
#include "analysis/effects/Namer.h"
#include "analysis/effects/domain/Dump.h"
#include "stages.h"

#include "llvm/Support/Regex.h"

namespace cobra::test {
namespace {

/// The accesses of the first task, in the user's names.
strings accesses_of(const std::string &source) {
  strings all;
  with_stages(source, [&](stages &of) {
    const effects::TaskEffects &task = of.effects().OfTask[of.task()];
    effects::Namer names(*of.effects().World, of.task(), task);
    for (const effects::Access &each : task.Body.Accesses)
      all.push_back((each.IsWrite   ? "write "
                     : each.Covered ? "reread "
                                    : "read ") +
                    names.bytesOf(each));
  });
  return all;
}

std::vector<Hazard> hazards_of(const std::string &source) {
  std::vector<Hazard> all;
  with_stages(source, [&](stages &of) {
    for (const effects::Incident &each :
         of.effects().OfTask[of.task()].Body.Incidents)
      all.push_back(each.What);
  });
  return all;
}

// tool/analysis/effects/README.md goes through this one.
TEST(effects, traces_the_worked_example) {
  const char *source = R"(
    void multiply(double *y, const double *a, const double *x, long n) {
      FORK(for) for (long i = 0; i < n; i++) {
        const double *row = a + i * n;
        y[i] = 0;
        for (long j = 0; j < n; j++)
          y[i] += row[j] * x[j];
      }
    })";
  with_stages(source, [](stages &of) {
    const effects::TaskEffects &task = of.effects().OfTask[of.task()];
    ASSERT_EQ(task.Body.Accesses.size(), 5U);
    const effects::Universe &world = *of.effects().World;
    std::string trace;
    for (const effects::Access &each : task.Body.Accesses)
      trace += toString(world, each) + "\n";
    // The symbols get the names that the README has for them.
    auto rename = [&](effects::Symbol symbol, const char *name) {
      llvm::Regex word("s" + std::to_string(symbol) + "([^0-9])");
      while (word.match(trace))
        trace = word.sub(std::string(name) + "\\1", trace);
    };
    rename(task.Loops[0]->Counter, "I");
    rename(task.Body.Accesses[1].Loop->Counter, "J");
    rename(*task.Loops[0]->Trips->asSymbol(), "N");
    EXPECT_EQ(trace, "write 8 at *y + 8 * I\n"
                     "read 8 at *a + 8 * J + 8 * N * I\n"
                     "read 8 at *x + 8 * J\n"
                     "read 8 at *y + 8 * I, covered\n"
                     "write 8 at *y + 8 * I\n");
  });
}

TEST(effects, leaves_out_the_tasks_own_memory) {
  EXPECT_EQ(accesses_of(R"(
    void f(int *out) {
      FORK() { int own[2] = {1, 2}, *heap = new int(own[1]); *out = *heap; delete heap; }
    })"),
            strings{"write out[0]"});
}

TEST(effects, sees_through_aliases_and_calls) {
  EXPECT_EQ(accesses_of(R"(
    struct grid { int width; float *cells; };
    float &at(grid &g, int row, int column) { return g.cells[row * g.width + column]; }
    void f(grid *g, int r) { FORK() at(*g, r, 2) = 1; })"),
            (strings{"read g->cells", "read g->width",
                     "write g->cells[g->width * r + 2]"}));
}

TEST(effects, covers_a_read_only_by_a_certain_write) {
  EXPECT_EQ(accesses_of(R"(
    void f(int *a, int *b, bool c) { FORK() { a[0] = 1; if (c) a[1] = 1; *b = a[0] + a[1]; } })"),
            (strings{"write a[0]", "write a[1]", "reread a[0]", "read a[1]",
                     "write b[0]"}));
}

TEST(effects, spans_an_inner_loop) {
  EXPECT_EQ(accesses_of(R"(
    void f(int *a, int n, int m) {
      FORK(for) for (int i = 1; i < n; i += 2) for (int j = 0; j < m; j++) a[i * m + j] = 0;
    })"),
            strings{"write a[i * m : m]"});
}

TEST(effects, models_library_functions) {
  EXPECT_EQ(accesses_of(R"(
    void f(long *to, const long *from, long n) { FORK() __builtin_memcpy(to + 1, from, n * sizeof *to); })"),
            (strings{"read from[0 : n]", "write to[1 : n]"}));
}

TEST(effects, reports_hazards_by_kind) {
  EXPECT_EQ(
      hazards_of(R"(
    void unknown();
    void f(volatile int *port, void (*hook)(), int *old) {
      FORK() { *port = 1; hook(); unknown(); __builtin_printf("."); delete old; }
    })"),
      (std::vector{Hazard::VolatileWrite, Hazard::IndirectCall,
                   Hazard::UnknownCallee, Hazard::InputOutput, Hazard::Free}));
}

TEST(effects, notes_what_it_trusts_below_recursion) {
  const char *source = R"(
    PRAGMA(cobra idempotent) void leaf(int *);
    void walk(int *p, int n) { if (n) walk(p + 1, n - 1); else leaf(p); }
    void f(int *p) { FORK() walk(p, 4); })";
  with_stages(source, [](stages &of) {
    const auto &trusted = of.effects().OfTask[of.task()].Body.Trusted;
    ASSERT_EQ(trusted.size(), 1U);
    EXPECT_EQ(trusted[0]->getName(), "leaf");
  });
}

TEST(effects, notes_accesses_beside_a_task_until_its_join) {
  const char *source = R"(
    int f(int *a, int *b) { FORK() a[0] = 1; int x = a[1] + b[0]; JOIN return x + a[0]; })";
  with_stages(source, [](stages &of) {
    ASSERT_EQ(of.effects().Encounters.size(), 1U);
    const effects::Encounter &only = of.effects().Encounters[0];
    EXPECT_EQ(of.text(only.Later.From.At), "a[1]");
    ASSERT_EQ(only.Earlier.size(), 1U);
    EXPECT_EQ(only.Earlier[0]->Owner, &of.task());
  });
}

} // namespace
} // namespace cobra::test
