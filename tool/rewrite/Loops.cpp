// A forked loop: counted at the fork, and run in chunks by its body. A chunk is
// a plain loop again, which the compiler can vectorize.
#include "rewrite/Lowering.h"
#include "support/Errors.h"

#include "clang/AST/StmtCXX.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

const char *nameInABI(Relation Compare) {
  switch (Compare) {
  case Relation::Less:
    return "COBRA_LESS";
  case Relation::LessEqual:
    return "COBRA_LESS_EQUAL";
  case Relation::Greater:
    return "COBRA_GREATER";
  case Relation::GreaterEqual:
    return "COBRA_GREATER_EQUAL";
  case Relation::NotEqual:
    return "COBRA_NOT_EQUAL";
  }
  llvm_unreachable("unknown relation");
}

const char *nameInABI(CounterOperation::Kinds Kind) {
  constexpr const char *Names[] = {"COBRA_PLUS",         "COBRA_MINUS",
                                   "COBRA_TAKEN_FROM",   "COBRA_TIMES",
                                   "COBRA_DIVIDED_BY",   "COBRA_SHIFTED_LEFT",
                                   "COBRA_SHIFTED_RIGHT"};
  return Names[Kind];
}

bool computesWithInteger(const LoopShape &Shape) {
  return Shape.Derived && Shape.Derived->getType()->isIntegerType();
}

/// One loop of a collapsed nest, as the body sees it.
struct Level {
  std::string Counter;
  std::string First, Step, Count; ///< expressions
  std::optional<int64_t> ConstantStep;
  bool IsPointer;
  std::string Element; ///< a range-for's declaration
};

class LoopLowerer {
public:
  LoopLowerer(Lowering &State, const ForkPlan &Fork, Environment &Variables)
      : State(State), Edit(State.Edit), Fork(Fork), Variables(Variables),
        IsCXX(State.isCXX()) {}

  LoopText lower() {
    for (auto [Index, Shape] : llvm::enumerate(Fork.shape().Loops)) {
      Suffix = formatv("{0}_{1}", Fork.Number, Index);
      if (Shape.Range)
        addRange(*Shape.Range);
      else
        addCounted(Shape, Index);
    }
    std::string Hints;
    for (unsigned Index :
         Edit.otherPragmasIn({Fork.Whole.First, Fork.Body.First - 1})) {
      const Pragma *Other = Edit.pragmaAt(Index);
      std::string Line = Edit.lineOf(Edit.token(Index).getLocation()) +
                         "#pragma " + Other->Text;
      (isLoopHint(*Other) ? Hints : Leading) += Line;
    }
    std::string Header = Edit.lineOf(Fork.source().ForLoc);
    if (!Leading.empty())
      Text.Open.insert(0, Leading + Header);
    Text.Nest = [Levels = Levels, Hints, Header,
                 IsCXX = IsCXX](const std::string &Body, bool WithHints) {
      return nest(Levels, WithHints && !Hints.empty() ? Hints + Header : "",
                  Body, IsCXX);
    };
    return std::move(Text);
  }

private:
  static std::string advance(const Level &Loop, const std::string &From,
                             const std::string &Distance, bool IsCXX) {
    if (IsCXX)
      return formatv("COBRA_COUNTER({0})::advance({1}, {2})", Loop.Counter,
                     From, Distance);
    if (Loop.IsPointer)
      return formatv("{0} + (__INT64_TYPE__)({1})", From, Distance);
    return formatv("(__typeof__({0}))((cobra_count){1} + {2})", Loop.Counter,
                   From, Distance);
  }

  static std::string valueAt(const Level &Loop, const std::string &Iteration,
                             bool IsCXX) {
    return advance(Loop, Loop.First,
                   Loop.ConstantStep == 1
                       ? Iteration
                       : "(" + Iteration + ") * " + Loop.Step,
                   IsCXX);
  }

  static std::string innermost(const Level &Loop, const std::string &Begin,
                               const std::string &End, const std::string &Hints,
                               const std::string &Body, bool IsCXX) {
    const std::string &Counter = Loop.Counter;
    std::string Step =
        Loop.ConstantStep == 1    ? "++" + Counter
        : Loop.ConstantStep == -1 ? "--" + Counter
        : Loop.ConstantStep
            ? formatv("{0} += {1}", Counter, *Loop.ConstantStep).str()
            : formatv("{0} += (__INT64_TYPE__){1}", Counter, Loop.Step).str();
    // `!=` is right even if the counter wraps, but OpenMP wants a direction.
    StringRef Test = "!=";
    if (StringRef(Hints).contains("omp") &&
        Loop.ConstantStep.value_or(2) * Loop.ConstantStep.value_or(2) != 1)
      Test = Loop.ConstantStep.value_or(1) > 0 ? "<" : ">";
    return formatv(
        "{{ COBRA_VALUE({0}) _cobra_from = {1}, _cobra_to = {2}; {3}for "
        "({4}{0} = _cobra_from; {0} {5} _cobra_to; {6}) {{ {7}{8} } }",
        Counter, valueAt(Loop, Begin, IsCXX), valueAt(Loop, End, IsCXX), Hints,
        IsCXX ? "auto " : "", Test, Step, Loop.Element, Body);
  }

  /// A chunk of a nest is a run of rows, the first and the last perhaps
  /// partial.
  static std::string nest(ArrayRef<Level> Levels, const std::string &Hints,
                          const std::string &Body, bool IsCXX) {
    if (Levels.size() == 1)
      return innermost(Levels.back(), "_cobra_begin", "_cobra_end", Hints, Body,
                       IsCXX);
    std::string Outer, Elements;
    for (const Level &Loop : llvm::reverse(Levels.drop_back())) {
      std::string Value = valueAt(Loop, "_cobra_row % " + Loop.Count, IsCXX);
      Outer += IsCXX ? formatv("auto {0}_now = {1}; auto {0} = {0}_now; ",
                               Loop.Counter, Value)
                           .str()
                     : formatv("{0} = {1}; ", Loop.Counter, Value).str();
      Outer += "_cobra_row /= " + Loop.Count + "; ";
      Elements.insert(0, Loop.Element);
    }
    return formatv(
        "{{ cobra_count _cobra_at = _cobra_begin; while (_cobra_at != "
        "_cobra_end) {{ cobra_count _cobra_row = _cobra_at / {0}, "
        "_cobra_column = _cobra_at % {0}, _cobra_run = {0} - _cobra_column; if "
        "(_cobra_run > _cobra_end - _cobra_at) _cobra_run = _cobra_end - "
        "_cobra_at; _cobra_at += _cobra_run; {1}{2}{3} } }",
        Levels.back().Count, Outer, Elements,
        innermost(Levels.back(), "_cobra_column", "_cobra_column + _cobra_run",
                  Hints, Body, IsCXX));
  }

  /// Passes a value to the body, and names it there.
  std::string hand(const std::string &Type, const std::string &Name,
                   const std::string &Value) {
    std::string Address = Variables.pass("COBRA_COPY(" + Value + ")");
    Text.Prologue += formatv("{0} {1} = *({0} *){2}; ", Type, Name, Address);
    return Name;
  }

  void addLevel(Level New, const std::string &Outer, const std::string &Step,
                const std::string &Trips) {
    std::string Count = "_cobra_count" + Suffix;
    Text.Open += formatv("cobra_count {0} = {1}; ", Count, Trips);
    Text.Count += (Text.Count.empty() ? "" : " * ") + Count;
    if (IsCXX) { // an iterator may not be copyable as bytes
      New.First = "_cobra_first" + Suffix;
      Text.Open += formatv("auto {0} = {1}; ", New.First, Outer);
    } else {
      New.First = hand("__typeof__(" + New.Counter + ")",
                       "_cobra_first" + Suffix, Outer);
    }
    New.Step = New.ConstantStep
                   ? "(cobra_count)" + std::to_string(*New.ConstantStep)
               : IsCXX ? Step
                       : hand("cobra_count", Step, Step);
    New.Count = IsCXX || Fork.shape().Loops.size() == 1
                    ? Count
                    : hand("cobra_count", Count, Count);
    Levels.push_back(std::move(New));
  }

  std::string user(TokenRange Range, const Stmt &Loop) const {
    return Edit.render(Range) + Edit.lineOf(Loop.getBeginLoc());
  }
  std::string user(const Expr &E, const Stmt &Loop) const {
    return "(" + user(Edit.rangeOf(E.getSourceRange()), Loop) + ")";
  }

  /// The loop's init-statement, if it has one, with its semicolon.
  std::string initOf(const Stmt &Loop, const Stmt *Init) const {
    if (!Init)
      return "";
    return user({Edit.indexOf(Loop.getBeginLoc()) + 2,
                 Edit.rangeOfStatement(*Init).Last},
                Loop);
  }

  void addRange(const CXXForRangeStmt &Loop) {
    std::string Range = "_cobra_range" + Suffix,
                Counter = "_cobra_iterator" + Suffix;
    unsigned Colon = Edit.indexOf(Loop.getColonLoc());
    unsigned Declaration = Loop.getInit()
                               ? Edit.rangeOfStatement(*Loop.getInit()).Last + 1
                               : Edit.indexOf(Loop.getBeginLoc()) + 2;
    Text.Open += formatv(
        "{{ {0}{4}({1}) {2} {4}_END {{ COBRA_QUIET auto {3} = "
        "::cobra::abi::range_begin({1}, 0); auto {3}_end = "
        "::cobra::abi::range_end({1}, 0); if ({3} != {3}_end) {{ ",
        initOf(Loop, Loop.getInit()), Range,
        user({Colon + 1, Edit.indexOf(Loop.getRParenLoc()) - 1}, Loop), Counter,
        Edit.token(Colon + 1).is(tok::l_brace) ? "COBRA_BIND" : "COBRA_RANGE");
    Level New{Counter,
              "",
              "",
              "",
              1,
              false,
              user({Declaration, Colon - 1}, Loop) + "= *" + Counter + "; "};
    addLevel(std::move(New), Counter, "",
             formatv("(cobra_count)({0}_end - {0})", Counter));
    Text.Open += "COBRA_LOUD ";
    Text.Close.insert(0, "} } } ");
  }

  std::string tripsInC(const LoopShape &Shape, const std::string &Counter,
                       const std::string &Bound, const std::string &Relation,
                       const std::string &Step) const {
    QualType Type = Shape.Counter->getType(), Compared = Shape.Bound->getType();
    if (Type->isPointerType())
      return formatv("cobra_pointer_trips({1}, sizeof *{1}, {0}, "
                     "(__typeof__({1})){2}, {3}, __FILE__, __LINE__)",
                     Relation, Counter, Bound, Step);
    return formatv("{0}((cobra_count){1}, {2}, {3}, (__typeof__({1} + "
                   "{4})){4}, {5}, {6}, __FILE__, __LINE__)",
                   Compared->isIntegerType() ? "cobra_trips"
                                             : "cobra_count_trips_real",
                   Counter, typeCode(State, Type, ""), Relation, Bound,
                   typeCode(State, Compared, ""), Step);
  }

  std::string spelled(const Expr &E) const {
    return "(" + Edit.spell(Edit.rangeOf(E.getSourceRange())) + ")";
  }

  /// For a condition like `2 * i + 1 < n`.
  std::string tripsThrough(const LoopShape &Shape, const std::string &Counter,
                           const std::string &Bound, const std::string &Step) {
    SmallVector<std::string> Entries;
    for (const CounterOperation &Each : Shape.Operations)
      Entries.push_back(formatv(
          "{{{0}, {1}, (cobra_count){2}}", nameInABI(Each.Kind),
          typeCode(State, Each.Result->getType(), spelled(*Each.Result)),
          Each.Operand ? user(*Each.Operand, *Shape.Loop) : "0"));
    std::string Operations = "_cobra_operations" + Suffix;
    Text.Open += formatv("const struct cobra_operation {0}[] = {{{1}}; ",
                         Operations, llvm::join(Entries, ", "));
    return formatv(
        "cobra_count_trips_through(COBRA_ARGS({0}), (cobra_count){1}, {2}, "
        "{3}, (cobra_count){4}, {5}, {6}, __FILE__, __LINE__)",
        Operations, Counter, typeCode(State, Shape.Counter->getType(), Counter),
        nameInABI(Shape.Compare), Bound,
        typeCode(State, Shape.Bound->getType(),
                 spelled(*Shape.Derived) + " + " + spelled(*Shape.Bound)),
        Step);
  }

  std::string trips(const LoopShape &Shape, const std::string &Counter,
                    const std::string &Bound, const std::string &Step) {
    if (computesWithInteger(Shape))
      return tripsThrough(Shape, Counter, Bound, Step);
    // `p + 1` is as far from the bound as a counter that began there.
    std::string First =
        Shape.Derived ? user(*Shape.Derived, *Shape.Loop) : Counter;
    std::string Relation = nameInABI(Shape.Compare);
    if (!IsCXX)
      return tripsInC(Shape, First, Bound, Relation, Step);
    return formatv(
        "COBRA_COUNTER({0})::trips({1}, {2}, {3}, {4}, __FILE__, __LINE__)",
        Counter, First, Relation, Bound, Step);
  }

  void addCounted(const LoopShape &Shape, size_t Index) {
    const auto &Loop = *cast<ForStmt>(Shape.Loop);
    Level New{Shape.Counter->getNameAsString(),
              "",
              "",
              "",
              Shape.ConstantStep,
              Shape.Counter->getType()->isPointerType(),
              ""};
    for (const Task *Instance : Fork.Instances) {
      const LoopShape &Other = Instance->Shape.Loops[Index];
      if (Other.ConstantStep != New.ConstantStep)
        New.ConstantStep.reset();
      if (computesWithInteger(Other) != computesWithInteger(Shape))
        error(State.Context.getDiagnostics(), Shape.Condition->getBeginLoc(),
              "this loop cannot be counted: its counter is an integer in only "
              "some instantiations, so the condition must compare it as it is");
    }

    std::string Outer = State.nameOf(*Shape.Counter, Fork.shape().Parent),
                Step = "_cobra_step" + Suffix;
    unsigned Test = Loop.getInit()
                        ? Edit.rangeOfStatement(*Loop.getInit()).Last + 1
                        : Edit.indexOf(Loop.getBeginLoc()) + 3;
    Text.Open += formatv(
        "{{ {0}while ({1}) {{ COBRA_QUIET ", initOf(Loop, Loop.getInit()),
        user({Test, Edit.rangeOfStatement(*Shape.Condition).Last - 1}, Loop));
    Text.Open += formatv("cobra_count {0} = {1}(cobra_count){2}; ", Step,
                         Shape.Subtracts ? "-" : "",
                         Shape.Step ? user(*Shape.Step, Loop) : "1");
    std::string Bound = user(*Shape.Bound, Loop);
    // A reference to a static constant would need it to have a definition.
    if (IsCXX && llvm::all_of(Fork.Instances, [&](const Task *Instance) {
          const Expr *Each = Instance->Shape.Loops[Index].Bound;
          QualType Type = Each->IgnoreUnlessSpelledInSource()->getType();
          return Type->isIntegerType() && !Type->isEnumeralType() &&
                 Instance->Shape.Loops[Index]
                     .Counter->getType()
                     ->isIntegerType();
        }))
      Bound.insert(0, "+");
    if (!IsCXX) { // its text is needed twice
      Text.Open +=
          formatv("__extension__ __auto_type _cobra_bound{0} = {1}{2}; ",
                  Suffix, New.IsPointer ? "" : "+", Bound);
      Bound = "_cobra_bound" + Suffix;
    }
    addLevel(New, Outer, Step, trips(Shape, Outer, Bound, Step));
    Text.Open += "COBRA_LOUD ";

    // With its last value the counter fails the test, so the `while` runs once.
    // As an `if`, it would draw warnings that the serial loop does not.
    New.Counter = Outer;
    Text.Close.insert(
        0, formatv("COBRA_QUIET {0} = {1}; COBRA_LOUD } } ", Outer,
                   advance(New, Outer, "_cobra_count" + Suffix + " * " + Step,
                           IsCXX)));
  }

  Lowering &State;
  Editor &Edit;
  const ForkPlan &Fork;
  Environment &Variables;
  bool IsCXX;
  std::string Suffix, Leading;
  std::vector<Level> Levels;
  LoopText Text;
};

} // namespace

LoopText lowerLoop(Lowering &State, const ForkPlan &Fork,
                   Environment &Variables) {
  return LoopLowerer(State, Fork, Variables).lower();
}

} // namespace cobra
