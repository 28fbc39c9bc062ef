// Runs code on abstract values, and records what it does to memory.
//
// Calls are followed into their bodies, so aliases, lambdas and each template
// instantiation need no special care. Loops are run once, for an arbitrary
// iteration. Recursive functions are summarized. The libraries are modelled.
//
// It works in two modes. Walking a function that forks, it only tracks values,
// to know how each task's pointers and bounds are related. Given a task, it
// also fills a Trace.
#ifndef COBRA_ANALYSIS_EFFECTS_INTERPRETER_H
#define COBRA_ANALYSIS_EFFECTS_INTERPRETER_H

#include "analysis/Reach.h"
#include "analysis/effects/Summary.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/StringExtras.h"

namespace cobra::effects {

class Interpreter;

/// Is told what the walk over a forking function comes to.
class Observer {
public:
  virtual ~Observer() = default;
  /// `Before` stands just before the task's body, and may be copied.
  virtual void reachTask(const Task &Fork, Interpreter &Before) = 0;
  virtual void touch(const Access &Each, const State &Now) = 0;
  virtual void leave(const clang::CompoundStmt &Block,
                     llvm::ArrayRef<const Region *> Locals,
                     const State &Now) = 0;
};

/// What all the interpreters for one function share.
struct Session {
  Session(clang::ASTContext &Context, const Analysis &Facts, Reach &Calls)
      : Context(Context), Facts(Facts), Calls(Calls) {}

  clang::ASTContext &Context;
  const Analysis &Facts;
  Reach &Calls;
  Universe World;
  std::deque<CallRecord> CallRecords;
  std::deque<LoopRun> LoopRuns;
  llvm::DenseMap<const clang::ValueDecl *, const Region *> Globals;
  std::map<SummaryKey, Summary> Summaries;
  unsigned SummariesUnderWay = 0;
  /// How variables changed the last time that a loop was run: by a constant
  /// step, or otherwise. It saves finding that out again.
  llvm::DenseMap<const void *, llvm::MapVector<const clang::ValueDecl *,
                                               std::optional<int64_t>>>
      LoopHints;
  unsigned Batches = 0;

  /// AST nodes that may still be visited.
  int64_t Budget = 0;
};

/// A call whose operands have been evaluated. An object is given by address.
struct Invocation {
  const clang::Stmt *At;
  const clang::FunctionDecl *Callee;
  std::optional<Value> This = {};
  llvm::SmallVector<Value, 4> Arguments = {};
  llvm::SmallVector<clang::QualType, 4> Types =
      {};          ///< a reference's is one too
  Value Slot = {}; ///< for a result of class type

  llvm::StringRef name() const {
    return Callee->getIdentifier() ? Callee->getName() : "";
  }
};

class Interpreter {
public:
  /// Stands at the start of `Function`, whose parameters are unknown.
  Interpreter(Session &Shared, const clang::FunctionDecl &Function);

  Session &Shared;
  clang::ASTContext &Context;
  Universe &World;
  State Now;
  /// A jump was not followed, so what is known may be wrong.
  bool Irregular = false;

  // Statements.cpp
  void walk(const clang::Stmt &Body, llvm::ArrayRef<Task *> Tasks,
            Observer &Watcher);
  /// From now on fills `Into`, and takes new memory for the task's own.
  void beginRecording(Trace &Into);
  bool isRecording() const { return Recording != nullptr; }
  void run(const clang::Stmt *S);
  /// What the function that it stands at the start of has been given.
  llvm::SmallVector<Value> parameters();
  /// Runs that function as if it were a task, with these arguments.
  Value runAlone(Trace &Into, llvm::ArrayRef<Value> Arguments);
  const LoopRun *innermostLoop() const { return Loop; }
  /// Runs a task's body, for one iteration if it is a loop.
  void runTask(const Task &Fork);
  /// Gives a variable new memory, as a task's clause does.
  Value rebind(const clang::ValueDecl &Variable);
  void bind(const clang::ValueDecl &Variable, const Value &Address);

  // Expressions.cpp
  /// The address of a glvalue or of an object of class type, or else the value.
  Value evaluate(const clang::Expr *E);
  Value addressOf(const clang::ValueDecl &Variable);
  Value thisPointer();
  Value dereference(const Value &Pointer);
  Value unknown(clang::QualType Type);
  Poly sizeOf(clang::QualType Type);
  Scalar scalarOf(clang::QualType Type) const;

  // Memory.cpp
  bool isOwn(const Region *In) const;
  bool isOwn(const Value &Address) const;
  Value load(const Value &Address, clang::QualType Type, const clang::Stmt *At);
  void store(const Value &Address, clang::QualType Type, const Value &Content,
             const clang::Stmt *At);
  void read(const Value &Address, const Poly &Size, const clang::Stmt *At);
  /// Only records it. `Certain` says that all the bytes are written.
  void write(const Value &Address, const Poly &Size, bool Certain,
             const clang::Stmt *At);
  /// Reads some bytes, and changes them in a way that is not known.
  void modify(const Value &Address, const Poly &Size, const clang::Stmt *At);
  void report(ProblemKind Kind, const clang::Stmt *At,
              const llvm::Twine &Subject,
              const clang::FunctionDecl *Callee = nullptr, bool Locks = false);
  Value newLocal(clang::QualType Type,
                 const clang::ValueDecl *Variable = nullptr);
  Value allocate(const clang::Stmt *At, clang::QualType Type = {});
  void release(const Value &Pointer, const clang::Stmt *At);
  /// The same pointer, at an offset that is not known.
  Value somewhereIn(const Value &Pointer, const Poly &Stride = 1);

  // Objects.cpp
  void initialize(const Value &Address, clang::QualType Type,
                  const clang::Expr *Init);
  void copyObject(const Value &To, const Value &From, clang::QualType Type,
                  const clang::Stmt *At);
  /// The same, without recording the accesses.
  void copyContents(const Value &To, const Value &From, clang::QualType Type);
  void destroy(const Value &Address, clang::QualType Type,
               const clang::Stmt *At);

  // Calls.cpp
  Value call(Invocation &Call);
  Value callPointer(const Value &Pointer, Invocation &Call);
  Value callUnknown(Invocation &Call);
  /// Forgets what the callee might change, and reports nothing.
  Value callUnfollowed(Invocation &Call);

  // Loops.cpp
  struct LoopParts {
    llvm::function_ref<Poly()> Test; ///< null for a loop that ends by jumps
    llvm::function_ref<void()> Body;
    llvm::function_ref<void()> Step = {};
    bool TestsLast = false;
  };
  void runLoop(const void *Key, const LoopParts &Parts);
  /// Runs `Body` any number of times.
  void repeat(const void *Key, llvm::function_ref<void()> Body);

private:
  friend class LoopRunner;
  friend class Summarizer;

  struct Cleanup {
    Value Address;
    clang::QualType Type;
    const clang::Stmt *At;
    const clang::FunctionDecl *Function = nullptr; ///< of a cleanup attribute
  };
  struct JumpTarget {
    size_t Cleanups;
    State Broken;
    std::optional<State> Continued = {};     ///< none for a switch
    const clang::LabelDecl *Label = nullptr; ///< a loop made of gotos
    std::optional<State> Selected = {};      ///< a switch, on entry
    Poly Selector = 0;
  };
  struct Frame {
    const clang::FunctionDecl *Function;
    const CallRecord *Call;
    State Returned;
    Value Result = {}, Slot = {}, This = {};
    llvm::DenseMap<const clang::ValueDecl *, Value> Variables{};
    llvm::DenseMap<const clang::Expr *, Value> Evaluated{};
    std::vector<Cleanup> Cleanups = {}, Temporaries = {};
    std::vector<const Region *> Locals = {};
    std::deque<JumpTarget> Targets = {};
    std::map<const clang::LabelDecl *, State> Labels = {};
  };
  Frame &frame() { return Frames.back(); }
  bool tick();
  State deadState() const;

  void record(bool IsWrite, Value Address, const Poly &Size,
              const clang::Stmt *At);

  // Statements.cpp
  Value runFunction();
  void runScoped(llvm::function_ref<void()> Body);
  void runSequence(llvm::ArrayRef<const clang::Stmt *> Statements);
  void runCleanups(size_t Keep);
  void runIf(const clang::IfStmt &If);
  void runMarker(const clang::IfStmt &Marker, const Directive &Marked);
  void runForked(const Task &Fork);
  void runBodyOf(const Task &Fork);
  void runSwitch(const clang::SwitchStmt &Switch);
  void runCase(const clang::SwitchCase &Case);
  void runTry(const clang::CXXTryStmt &Try);
  void runAsm(const clang::AsmStmt &Asm);
  void runJump(const clang::Stmt &Jump);
  void runReturn(const clang::Expr *Result);
  void runLoopStatement(const clang::Stmt &Loop);
  void declare(const clang::VarDecl &Variable);
  void bindArraySizes(clang::QualType Type);
  void endTasksOf(llvm::function_ref<bool(const Task &)> Ended);

  // Expressions.cpp
  Poly test(const clang::Expr *E);
  Value evaluateFull(const clang::Expr *E);
  void endFullExpression(size_t Temporaries);
  Value evaluateName(const clang::DeclRefExpr &Name);
  Value evaluateMember(const clang::MemberExpr &Member);
  Value evaluateCast(const clang::CastExpr &Cast);
  Value evaluateUnary(const clang::UnaryOperator &Unary);
  Value evaluateBinary(const clang::BinaryOperator &Binary);
  Value evaluateAssignment(const clang::BinaryOperator &Assign);
  Value
  evaluateConditional(const clang::AbstractConditionalOperator &Choice,
                      llvm::function_ref<Value(const clang::Expr *)> Branch);
  Value evaluateOther(const clang::Expr &E);
  Value evaluateBlock(const clang::CompoundStmt &Block);
  void evaluateThrow(const clang::CXXThrowExpr &Throw);
  Value evaluateAtomic(const clang::AtomicExpr &Atomic);
  int64_t bytesOf(const clang::FieldDecl &Bits) const;
  Value loadFrom(const clang::Expr &LValue, const Value &Address);
  void storeTo(const clang::Expr &LValue, const Value &Address,
               const Value &Content, const clang::Stmt *At);
  Value fieldOf(const Value &Object, const clang::FieldDecl &Field);

  // Arithmetic.cpp
  Value compute(clang::BinaryOperatorKind Op, const Value &Left,
                clang::QualType LeftType, const Value &Right,
                clang::QualType RightType);
  bool mayHaveWrapped(const Poly &Number, const Poly &Bound);
  Value convert(const Value &From, clang::QualType FromType,
                clang::QualType To);

  // Objects.cpp
  Value materialize(const clang::Expr &E, bool Extended);
  void initializeList(const Value &Address, clang::QualType Type,
                      llvm::ArrayRef<const clang::Expr *> Parts,
                      const clang::Expr &Whole);
  void construct(const Value &Address,
                 const clang::CXXConstructExpr &Construct);
  void runInitializers(const clang::CXXConstructorDecl &Constructor);
  void destroyMembers(const clang::CXXDestructorDecl &Destructor);
  Value evaluateNew(const clang::CXXNewExpr &New);
  void evaluateDelete(const clang::CXXDeleteExpr &Delete);
  Poly offsetOf(const clang::CXXRecordDecl &Derived,
                const clang::CXXRecordDecl &Base, bool Virtual);
  int64_t offsetOf(const clang::FieldDecl &Field) const;

  // Calls.cpp
  Value evaluateCall(const clang::CallExpr &Call, const Value &Slot);
  Value evaluateArgument(const Invocation &Call, const clang::Expr &Argument);
  void addArguments(Invocation &Call,
                    llvm::ArrayRef<const clang::Expr *> Arguments);
  Value callVirtual(Invocation &Call, const clang::Expr *Object);
  void enter(const Invocation &Call, const clang::FunctionDecl &Definition);
  Value callBody(Invocation &Call, const clang::FunctionDecl &Definition);
  Value callByContract(Invocation &Call, bool Writes);
  Value unknownResult(Invocation &Call, llvm::ArrayRef<Value> MayBe);
  bool matters(const Invocation &Call) const;

  std::deque<Frame> Frames;
  Trace *Recording = nullptr;
  Time OwnSince = ~0U;
  const clang::Stmt *Statement = nullptr;
  const LoopRun *Loop = nullptr;
  unsigned Batch = 0;
  /// States in which an exception has been thrown, inside a try block.
  State *Thrown = nullptr;
  /// The same allocation in each iteration is one region.
  std::map<std::pair<const clang::Stmt *, size_t>, const Region *> Allocations;

  Observer *Watcher = nullptr;
  llvm::DenseMap<const clang::Stmt *, const Task *> TaskOfBody;
  bool Watching = false; ///< not while a loop's invariants are being sought
  bool Probing = false;  ///< follows every call, to find races with tasks
  const Task *Entered = nullptr;
  unsigned TasksMet = 0;
};

/// The test `Difference Op 0`.
Poly compare(Universe &World, clang::BinaryOperatorKind Op,
             const Poly &Difference);

/// Whether an object of this type can lead to memory that it does not own.
bool holdsPointers(clang::QualType Type);

// Summary.cpp
Value callBySummary(Interpreter &Run, Invocation &Call,
                    const clang::FunctionDecl &Definition);

// CLibrary.cpp and StandardLibrary.cpp: none if there is no model.
std::optional<Value> callCLibrary(Interpreter &Run, Invocation &Call);
std::optional<Value> callStandardLibrary(Interpreter &Run, Invocation &Call);

/// The first element of the array, standard container or span at `Object`.
Value elementsOf(Interpreter &Run, const Value &Object, clang::QualType Type);

} // namespace cobra::effects

#endif
