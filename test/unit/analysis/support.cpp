// What all stages ask about types, library functions and calls.
#include "stages.h"
#include "support/LibraryFunctions.h"

namespace cobra::test {
namespace {

TEST(support, is_tested_with_assertions_on) {
  effects::Term zero;
  EXPECT_DEATH(effects::Poly(1).divide(zero), "division by zero");
}

TEST(support, finds_pointers_in_types) {
  const char *source = R"(
    namespace std { template <class T> class vector { T *first; }; }
    struct base { int *p; };
    struct derived : base {} inherited;
    struct { _Atomic(int *) p[2]; } atomic;
    struct { double x[4]; } numbers;
    struct tree { std::vector<tree> children; } node;
    std::vector<int> ints;
    std::vector<base> holders;)";
  with_unit(source, [](const unit &parsed) {
    auto answers = [&](const char *name) {
      clang::QualType type = declared<clang::VarDecl>(parsed, name).getType();
      return std::pair(mayHoldPointer(type, ContainerPointers::Count),
                       mayHoldPointer(type, ContainerPointers::Ignore));
    };
    for (const char *name : {"inherited", "atomic", "holders"})
      EXPECT_EQ(answers(name), std::pair(true, true)) << name;
    for (const char *name : {"ints", "node"})
      EXPECT_EQ(answers(name), std::pair(true, false)) << name;
    EXPECT_EQ(answers("numbers"), std::pair(false, false));
  });
}

TEST(support, has_one_row_for_each_spelling_of_a_library_function) {
  const char *source = R"(
    void __strcpy_chk(), dprintf(), vasprintf(), flockfile(), unheard_of();)";
  with_unit(source, [](const unit &parsed) {
    auto row = [&](const char *name) {
      return lookUpByName(declared<clang::FunctionDecl>(parsed, name));
    };
    EXPECT_EQ(row("__strcpy_chk").Roles, "0:us.");
    EXPECT_EQ(row("__strcpy_chk").Keeps, Retention::None);
    EXPECT_EQ(row("dprintf").Keeps, Retention::Prints);
    EXPECT_EQ(row("vasprintf").Keeps, Retention::Unknown);
    EXPECT_TRUE(isLocking(row("flockfile").Does));
    EXPECT_EQ(row("unheard_of").Model, LibraryModel::None);
  });
}

TEST(support, follows_calls) {
  const char *source = R"(
    void cobra_fail();
    void thrower() { throw 1; }
    void catcher() noexcept { thrower(); cobra_fail(); }
    void quiet() { catcher(); }
    void loud() { quiet(); thrower(); }
    void odd(int); void even(int n) { odd(n); } void odd(int n) { even(n); })";
  with_unit(source, [](const unit &parsed) {
    CallGraph calls(parsed.context);
    auto summary = [&](const char *name) {
      return calls.summarize(
          *declared<clang::FunctionDecl>(parsed, name).getBody());
    };
    EXPECT_FALSE(summary("quiet").MayThrow);
    EXPECT_TRUE(summary("quiet").MayFail);
    EXPECT_TRUE(summary("loud").MayThrow);
    EXPECT_TRUE(
        calls.isRecursive(declared<clang::FunctionDecl>(parsed, "even")));
    EXPECT_FALSE(
        calls.isRecursive(declared<clang::FunctionDecl>(parsed, "loud")));
  });
}

} // namespace
} // namespace cobra::test
