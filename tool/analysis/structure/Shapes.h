// Where a function forks and joins. A fork in a template has one TaskShape, and
// one Scope around it, for each instantiation.
#ifndef COBRA_ANALYSIS_STRUCTURE_SHAPES_H
#define COBRA_ANALYSIS_STRUCTURE_SHAPES_H

#include "pragma/Directive.h"

namespace clang {
class CXXForRangeStmt;
class Expr;
class FunctionDecl;
class IfStmt;
class Stmt;
class ValueDecl;
class VarDecl;
} // namespace clang

namespace cobra {

struct Scope;

enum class Relation { Less, LessEqual, Greater, GreaterEqual, NotEqual };

/// One step from an integer counter to what a condition like `2 * i + 1 < n`
/// compares.
struct CounterOperation {
  enum Kinds {
    Plus,
    Minus,
    TakenFrom,
    Times,
    DividedBy,
    ShiftedLeft,
    ShiftedRight
  } Kind;
  const clang::Expr *Result;
  const clang::Expr *Operand; ///< null for 0, as in a cast or a negation
};

/// One counted loop: `for (Init; Counter Relation Bound; Counter += Step)`.
struct LoopShape {
  const clang::Stmt *Loop = nullptr;
  const clang::CXXForRangeStmt *Range = nullptr; ///< if set, nothing below is
  const clang::VarDecl *Counter = nullptr;
  const clang::Expr *Condition = nullptr;
  const clang::Expr *Bound = nullptr; ///< converted to the compared type
  const clang::Expr *Step = nullptr;  ///< null for 1
  Relation Compare = Relation::Less;
  bool Subtracts = false;
  std::optional<int64_t> ConstantStep = {}; ///< with its sign; only a small one
  /// What is compared with the bound, if that is not the counter itself.
  const clang::Expr *Derived = nullptr;
  std::vector<CounterOperation> Operations = {}; ///< that make it, in order

  /// What is evaluated once, and so must be the same in every iteration.
  llvm::SmallVector<const clang::Expr *> invariants() const;
};

/// One of a directive's expressions, as Clang has parsed it.
const clang::Expr *expressionOf(const clang::IfStmt &Marker,
                                ExpressionIndex Which);

/// A fork, as far as its syntax tells.
struct TaskShape {
  unsigned Index = 0; ///< among the tasks of its function
  const Directive *Source = nullptr;
  const clang::FunctionDecl *Function = nullptr;
  const clang::IfStmt *Marker = nullptr;  ///< see pragma/Recorder.cpp
  const clang::Stmt *Statement = nullptr; ///< all that follows the directive
  const clang::Stmt *Body = nullptr;      ///< the part that is the task
  const TaskShape *Parent = nullptr;
  const Scope *Forker = nullptr; ///< whose end joins it, if nothing does before
  /// The next statement in the block is a declaration.
  bool PrecedesDeclaration = false;

  std::vector<LoopShape> Loops;             ///< outermost first
  const clang::VarDecl *Declared = nullptr; ///< by a forked declaration
  /// What is saved before the task runs, and put back before it runs again.
  std::vector<ClauseItem> Preserved;

  bool isLoop() const { return Source->Kind == DirectiveKind::ForkFor; }
  bool has(ClauseKind Kind) const { return Source->find(Kind) != nullptr; }

  const clang::Expr *expression(ExpressionIndex Which) const {
    return expressionOf(*Marker, Which);
  }
  bool isCounter(const clang::ValueDecl *Variable) const;
  /// Whether `Other` is this task or inside it.
  bool encloses(const TaskShape *Other) const;
};

/// What a stage has found out about each task of one function.
template <class Fact> class PerTask {
public:
  explicit PerTask(size_t Tasks) : All(Tasks) {}

  Fact &operator[](const TaskShape &Fork) {
    assert(Fork.Index < All.size() && "a task of another function");
    return All[Fork.Index];
  }
  const Fact &operator[](const TaskShape &Fork) const {
    assert(Fork.Index < All.size() && "a task of another function");
    return All[Fork.Index];
  }

private:
  std::vector<Fact> All;
};

/// Code whose end joins the tasks that it forked.
struct Scope {
  enum Kinds { Function, TaskBody, Try, OpenMP } Kind;
  const clang::Stmt *Body;
  const Scope *Parent;
  const TaskShape *Inside; ///< the innermost task, if any

  const clang::Stmt *Statement = nullptr; ///< a try block with its handlers
  bool HasLabels = false, CallsSetJump = false;
  std::vector<const TaskShape *> Forks =
      {}; ///< not loops, which join themselves
  /// Where a local with a destructor comes to life: after a declaration, or at
  /// the start of a block. An exception must wait for the tasks before that
  /// destructor runs.
  std::vector<const clang::Stmt *> Guarded = {};
};

/// A `join`, or something that leaves a scope and so joins first.
struct JoinPoint {
  enum Kinds {
    Explicit,
    BeforeStatement,
    BeforeExpression,
    /// After the condition of an `if`, on one way. See ConditionalJoins.cpp.
    IfTrue,
    IfFalse
  } Kind;
  unsigned Index; ///< among the joins of its function
  const clang::Stmt *Where;
  const Directive *Source;           ///< if explicit
  std::vector<const Scope *> Scopes; ///< whose tasks it awaits, innermost first
  bool PrecedesDeclaration = false;
};

/// Where something happens, seen from a task's own text.
struct Site {
  const clang::Stmt *Statement = nullptr;
  /// The calls from that statement down to `At`, and the function of each.
  std::vector<const clang::Stmt *> Calls = {};
  std::vector<const clang::FunctionDecl *> Callees = {};
  const clang::Stmt *At = nullptr;
};

} // namespace cobra

#endif
