// The parts of the rewriter, and what they share.
//
// A task's text appears once, as a body with the signature of cobra_body: a
// lambda where it stands in C++, a static function after its own in C. The fork
// either calls that body, which the compiler then inlines, or hands it to the
// runtime.
#ifndef COBRA_REWRITE_LOWERING_H
#define COBRA_REWRITE_LOWERING_H

#include "rewrite/CDeclarations.h"
#include "rewrite/Plan.h"
#include "rewrite/RewrittenFiles.h"

#include "clang/AST/ASTContext.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

namespace cobra {

/// The static functions that the tasks of one C function become.
struct OutlinedTasks {
  explicit OutlinedTasks(const clang::FunctionDecl &Function)
      : Visible(Function) {}

  VisibleDeclarations Visible;
  struct Definition {
    std::string Signature;
    unsigned Start; ///< the token at which its macros must be as they were
    std::string Text;
  };
  std::vector<Definition> Definitions;
  bool UsesFunctionName = false;
};

struct Lowering {
  clang::ASTContext &Context;
  clang::Preprocessor &PP;
  const SourceRecord &Record;
  Editor &Edit;
  const Plan &Planned;
  bool Checked; ///< the run-time check must learn of every task
  llvm::DenseSet<const Capture *> Decayed{};
  std::map<const clang::FunctionDecl *, OutlinedTasks> Outlined = {};

  bool isCXX() const { return Context.getLangOpts().CPlusPlus; }
  /// A variable as code inside `In`, or outside any task, must name it.
  std::string nameOf(const clang::ValueDecl &Variable,
                     const TaskShape *In) const;
  /// One of a directive's expressions, in parentheses.
  std::string clauseText(const Directive &From, ExpressionIndex Index) const;
};

/// How variables get from a fork into its body.
struct Environment {
  /// The entries of the argument array, for a real task and for one in place.
  std::vector<std::string> Real, InPlace;
  std::string Captures; ///< a lambda's, after the `&`
  std::string Storage;  ///< declarations in the forker's block
  std::string AtFork;   ///< statements before either
  std::string BeforeInPlace, AfterInPlace;
  std::string Prologue;    ///< at the start of the body
  unsigned OpenBlocks = 0; ///< that the prologue leaves
  std::string EachIteration;
  std::string Epilogue;
  bool AlwaysReal = false;
  /// The body declares a struct of its own for one of its function's. To the
  /// optimizer those are different types, so it must not see the call.
  bool HasOwnTypes = false;
  bool UsesFunctionName = false;

  /// Adds an entry. Returns the expression for its address in the body.
  std::string pass(const std::string &Entry,
                   const std::string &InPlaceEntry = "");
};

// Captures.cpp
/// Whether a C task reaches a variable through a pointer of the same name.
bool isIndirect(const Capture &Captured);
Environment buildEnvironment(Lowering &State, const ForkPlan &Fork);
/// The code of a number's type, for the runtime.
std::string typeCode(const Lowering &State, clang::QualType Type,
                     const std::string &Example);
/// Where a forked declaration's value goes, and its declaration in the forker.
std::string declaredStorage(const Lowering &State, const ForkPlan &Fork);
std::string declareForked(Lowering &State, const ForkPlan &Fork);

/// A forked loop: the code around the call of the runtime, and around the body.
struct LoopText {
  std::string Open, Count, Close;
  std::string Prologue;
  /// Wraps code so that it runs for each iteration of a chunk.
  std::function<std::string(const std::string &, bool WithHints)> Nest;
};

// Loops.cpp
LoopText lowerLoop(Lowering &State, const ForkPlan &Fork,
                   Environment &Variables);

// Forks.cpp
void lowerFork(Lowering &State, const ForkPlan &Fork);

// Scopes.cpp
/// The variable that a join copies a fork's result to.
std::string resultName(const Lowering &State, const ForkPlan &Fork);
void lowerTry(Lowering &State, TokenRange Try);
void lowerJoin(Lowering &State, const JoinPlan &Join);
/// The edits between a scope's braces, and then those around them.
void lowerScopeInside(Lowering &State, const ScopePlan &Planned);
void lowerScope(Lowering &State, const ScopePlan &Planned);
/// Statements, in a form that can stand before a C89 declaration.
std::string asDeclaration(const std::string &Statements,
                          const std::string &Name);

// Outlining.cpp
void renameSharedVariables(Lowering &State);
/// Repeats the pragmas of a function that bear on warnings, packing and
/// floating-point arithmetic at one of its tokens; and then ends their effect.
std::pair<std::string, std::string>
pragmasInForce(const Editor &Edit, const clang::FunctionDecl &Function,
               unsigned At);
/// A function's `optimize` attributes, which Clang does not keep.
std::string optimizationOf(const Editor &Edit,
                           const clang::FunctionDecl &Function);
/// Surrounds text so that the macros which change inside a function have the
/// meanings that they had at one of its tokens.
std::string withMacrosAt(const Lowering &State,
                         const clang::FunctionDecl &Function, unsigned At,
                         const std::string &Text);
/// Does to the macros what the files that some moved code includes did.
std::string macrosFromIncludes(const Lowering &State, TokenRange Moved);
/// Makes `__func__` and its like those of the function that a task came from.
std::string defineFunctionNames(const std::string &Func,
                                const std::string &Function,
                                const std::string &Pretty);
std::string restoreFunctionNames();
void placeOutlinedTasks(Lowering &State, const clang::FunctionDecl &Function);

// Names.cpp
void respellNames(Lowering &State);

// OpenMP.cpp
llvm::StringSet<> namedByOpenMP(const Editor &Edit, TokenRange Range);
/// Follows the renaming of a C task's shared variables.
void standInForOpenMP(Lowering &State, const ForkPlan &Fork);

// Assembly.cpp
RewrittenFiles assemble(const clang::Preprocessor &PP,
                        const SourceRecord &Record,
                        std::map<clang::FileID, std::vector<ByteEdit>> Edits,
                        bool UsesExceptions);

} // namespace cobra

#endif
