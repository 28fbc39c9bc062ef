// Takes the last forking function of a string through the stages of the analysis,
// each when a test first asks for it.
#ifndef COBRA_TEST_UNIT_ANALYSIS_STAGES_H
#define COBRA_TEST_UNIT_ANALYSIS_STAGES_H

#include "../parse.h"
#include "analysis/checks/Checks.h"
#include "analysis/sharing/Callees.h"
#include "analysis/sharing/Sharing.h"
#include "support/Syntax.h"

#include <gtest/gtest.h>

namespace cobra::test {

using strings = std::vector<std::string>;

/// As parse, and fails the test if the source has errors. FORK(clauses) and JOIN
/// are the directives.
inline void with_unit(const std::string &source,
                      llvm::function_ref<void(const unit &)> use) {
  bool parsed = false;
  parse("#define PRAGMA(...) _Pragma(#__VA_ARGS__)\n"
        "#define FORK(...) PRAGMA(cobra fork __VA_ARGS__)\n"
        "#define JOIN PRAGMA(cobra join)\n" +
            source,
        "input.cpp", [&](const unit &each) {
          parsed = true;
          use(each);
        });
  EXPECT_TRUE(parsed) << source;
}

template <class T> const T &declared(const unit &in, const char *name) {
  return *llvm::cast<T>(in.context.getTranslationUnitDecl()
                            ->lookup(&in.context.Idents.get(name))
                            .front());
}

class stages {
public:
  explicit stages(const unit &parsed)
      : parsed(parsed), calls(parsed.context),
        function(findStructure(
            *findAnnotatedFunctions(parsed.context, parsed.directives)
                 .Forking.back(),
            parsed.directives)) {}

  const Structure *structure() const { return function.get(); }
  const TaskShape &task(size_t index = 0) const {
    return function->Tasks.at(index);
  }

  const UseList &uses() {
    return once(found_uses, [&] { return findUses(*function, callees); });
  }
  const FlowGraph &flow() {
    return once(graph, [&] { return FlowGraph(*function, uses()); });
  }
  const PerTask<TaskVariables> &variables() {
    return once(sharing, [&] {
      PerTask<TaskVariables> by_clauses(function->Tasks.size());
      for (const TaskShape &fork : function->Tasks)
        by_clauses[fork] = readClauses(*function, uses(), fork);
      return inferSharing(*function, uses(), flow(), callees, by_clauses);
    });
  }
  const Continuations &continuations() {
    return once(beside, [&] {
      return findContinuations(*function, uses(), flow(), variables());
    });
  }
  const effects::FunctionEffects &effects() {
    return once(traces, [&] {
      return effects::findEffects(*function, variables(), calls);
    });
  }
  FunctionFacts facts() {
    return {*function, uses(), flow(), variables(), continuations(), effects()};
  }

  std::string text(const clang::Stmt *code) const {
    return sourceText(*code, parsed.context);
  }
  strings errors() const {
    strings all;
    for (const auto &each : llvm::make_range(parsed.diagnostics.err_begin(),
                                             parsed.diagnostics.err_end()))
      all.push_back(each.second);
    return all;
  }

private:
  template <class T, class Make>
  static const T &once(std::optional<T> &known, Make make) {
    return known ? *known : known.emplace(make());
  }

  const unit &parsed;
  CallGraph calls;
  CalleeUses callees;
  std::unique_ptr<const Structure> function;
  std::optional<UseList> found_uses;
  std::optional<FlowGraph> graph;
  std::optional<PerTask<TaskVariables>> sharing;
  std::optional<Continuations> beside;
  std::optional<effects::FunctionEffects> traces;
};

inline void with_stages(const std::string &source,
                        llvm::function_ref<void(stages &)> use) {
  with_unit(source, [&](const unit &parsed) {
    stages each(parsed);
    use(each);
  });
}

} // namespace cobra::test

#endif
