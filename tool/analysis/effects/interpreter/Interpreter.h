// Runs code on abstract values, and records what it does to memory.
//
// Calls are followed into their bodies, so aliases, lambdas and each template
// instantiation need no special care. Loops are run once, for an arbitrary
// iteration. Recursive functions are summarized. The libraries are modelled.
#ifndef COBRA_ANALYSIS_EFFECTS_INTERPRETER_INTERPRETER_H
#define COBRA_ANALYSIS_EFFECTS_INTERPRETER_INTERPRETER_H

#include "analysis/effects/interpreter/Summary.h"
#include "analysis/effects/models/Model.h"
#include "pragma/DirectiveIndex.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

namespace cobra::effects {

class Interpreter;

/// Is told of the forks, accesses and ends of blocks that a watching
/// interpreter meets.
class Observer {
public:
  virtual ~Observer() = default;
  /// `Before` stands just before the task's body. In a loop, a task may be
  /// reached more than once, and the last time is the most general.
  virtual void reachTask(const TaskShape &Fork, Interpreter &Before) = 0;
  /// An access outside any trace, while some task may be running.
  virtual void touch(const Access &Each, const State &Now) = 0;
  /// The end of a block of the function, and of the locals that die there.
  virtual void leave(const clang::CompoundStmt &Block,
                     llvm::ArrayRef<const Region *> Locals,
                     const State &Now) = 0;
};

/// What all the interpreters for one function share.
struct Session {
  const DirectiveIndex &Directives;
  CallGraph &Calls;
  Universe &World;

  llvm::DenseMap<const clang::Stmt *, const TaskShape *> TaskOfBody{};
  /// By the outermost of their loops.
  llvm::DenseMap<const clang::Stmt *, const TaskShape *> TaskOfLoop{};
  /// The region of each variable and function that no frame has.
  llvm::DenseMap<const clang::ValueDecl *, const Region *> Globals{};
  std::map<SummaryKey, Summary> Summaries = {};
  unsigned SummariesUnderWay = 0;
  /// How variables changed the last time that a loop was run: by a constant
  /// step, or otherwise. It saves finding that out again.
  llvm::DenseMap<const void *, llvm::MapVector<const clang::ValueDecl *,
                                               std::optional<int64_t>>>
      LoopHints{};
  /// The variables that anything but their own names may get at.
  llvm::DenseSet<const clang::ValueDecl *> Aliased{};
  llvm::DenseSet<const clang::FunctionDecl *> Scanned{}; ///< for those
  unsigned CallGroups = 0; ///< the last Access::CallGroup given out
};

class Interpreter {
public:
  /// What is done with an access, and which calls are followed.
  enum class Mode {
    /// Only keeps track of values, to know how pointers and bounds are related.
    /// It follows a call only if that can hand one back.
    Track,
    /// The same, and tells an Observer of the tasks and what runs beside them.
    Watch,
    /// As Watch, but follows every call, within a small budget. It is a copy,
    /// made for one call that is not otherwise followed, and then thrown away.
    Probe,
    /// Follows every call, and fills a Trace.
    Record
  };

  /// Stands at the start of `Function`, whose parameters are unknown, and
  /// tracks.
  Interpreter(Session &Shared, const clang::FunctionDecl &Function);

  // Tasks.cpp
  /// Runs the function's body in Mode::Watch.
  void watch(const clang::Stmt &Body, Observer &Told);
  /// Runs only one fork in that mode, knowing nothing of what came before it.
  void watchAlone(const TaskShape &Fork, bool WithLoops, Observer &Told);
  /// A copy in Mode::Track, beside which no task runs.
  Interpreter trackingCopy() const;
  /// Goes to Mode::Record. Locals and allocations that are made from now on are
  /// the task's own.
  void beginRecording(Trace &Into);
  /// Runs a task's body, for one iteration if it is a loop.
  void runTask(const TaskShape &Fork);
  /// What the function that it stands at the start of has been given.
  llvm::SmallVector<Value> parameters();
  /// Records that function as if it were a task, with these arguments. What it
  /// throws is left in the first landing.
  Value runAlone(Trace &Into, llvm::ArrayRef<Value> Arguments);

  State &state() { return Now; }
  const LoopRun *innermostLoop() const { return Loop; }
  /// A jump or a statement was not followed, so what is known may be wrong.
  bool hasMissedJump() const { return MissedJump; }

  /// The address of a glvalue or of an object of class type, or else the value.
  Value evaluate(const clang::Expr *E);
  Value load(const Value &Address, clang::QualType Type, const clang::Stmt *At);
  Value loadFrom(const clang::Expr &LValue, const Value &Address);
  Value addressOf(const clang::ValueDecl &Variable);
  Value thisPointer();
  Poly sizeOf(clang::QualType Type);
  /// Without the padding at its end, where a derived class may keep a member.
  Poly dataSizeOf(clang::QualType Type);
  bool isOwn(const Region *In) const;
  /// Gives a variable new memory, as a task's clause does.
  Value rebind(const clang::ValueDecl &Variable);
  /// Copies an object, and records no access.
  void copyContents(const Value &To, const Value &From, clang::QualType Type);

private:
  friend class LoopRunner;
  friend class ModelHost;
  friend class Summarizer;

  struct Cleanup {
    Value Address;
    clang::QualType Type;
    const clang::Stmt *At;
    const clang::FunctionDecl *Function = nullptr; ///< of a cleanup attribute
    unsigned Landing = 0; ///< its Id, if it runs code of the user's
    double Reach = 0;     ///< of the paths that have made the object
  };
  /// Where an exception stops: at a handler, or for a destructor.
  struct Landing {
    unsigned Id;
    State Thrown;
  };
  struct JumpTarget {
    size_t Cleanups; ///< how many of the frame's a jump to it leaves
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
    /// The `this` of a default member initializer in an aggregate.
    Value Aggregate = {};
    llvm::SmallVector<Operand, 0> Variadic = {}; ///< the arguments for `...`
    /// The markers of the forks whose bodies get their own variables.
    llvm::DenseMap<const clang::Stmt *, const clang::IfStmt *> MarkerOfBody{};
    llvm::DenseMap<const clang::ValueDecl *, Value> Variables{};
    /// Those that are evaluated once, for many uses.
    llvm::DenseMap<const clang::Expr *, Value> Evaluated{};
    std::vector<Cleanup> Cleanups = {}, Temporaries = {};
    std::vector<const Region *> Locals = {};
    std::deque<JumpTarget> Targets = {};
    std::map<const clang::LabelDecl *, State> Labels = {};
  };
  struct LoopParts {
    llvm::function_ref<Poly()> Test; ///< null for a loop that ends by jumps
    llvm::function_ref<void()> Body;
    llvm::function_ref<void()> Step = {};
    bool TestsLast = false;
  };

  Frame &frame() { return Frames.back(); }
  bool isInFirstFrame() const { return Frames.size() == 1; }
  bool isRecording() const { return CurrentMode == Mode::Record; }
  bool isWatched() const {
    return (CurrentMode == Mode::Watch || CurrentMode == Mode::Probe) &&
           (!Loop || Loop->IsWatched);
  }
  Origin originOf(const clang::Stmt *At) {
    return {Statement, frame().Call, At};
  }
  Scalar scalarOf(clang::QualType Type) const {
    return effects::scalarOf(Type, Context);
  }
  Value unknown(clang::QualType Type) { return World.unknown(scalarOf(Type)); }

  // Tasks.cpp
  void runMarker(const clang::IfStmt &Marker, const Directive &Marked);
  void noteBody(const clang::IfStmt &Marker, const clang::Stmt &Body);
  void runForkedLoop(const TaskShape &Fork, const clang::Stmt &Loop);
  void runWithOwnCopies(const clang::IfStmt &Marker, const clang::Stmt &Body);
  void runForked(const TaskShape &Fork);
  void runBodyOf(const TaskShape &Fork);
  void endTasksOf(llvm::function_ref<bool(const TaskShape &)> Ended);

  // Memory.cpp. Machine says what most of these do.
  bool isOwn(const Value &Address) const;
  void record(bool IsWrite, Value Address, const Poly &Size,
              const clang::Stmt *At, Reading As);
  void read(const Value &Address, const Poly &Size, const clang::Stmt *At,
            Reading As = Reading::Bytes);
  void write(const Value &Address, const Poly &Size, bool Certain,
             const clang::Stmt *At, bool IsTracked = true);
  void forgetEscaped();

  void store(const Value &Address, clang::QualType Type, const Value &Content,
             const clang::Stmt *At);
  void report(Hazard What, const clang::Stmt *At,
              const clang::FunctionDecl *Callee = nullptr);
  Value newLocal(clang::QualType Type,
                 const clang::ValueDecl *Variable = nullptr);
  Value allocate(const clang::Stmt *At, clang::QualType Type = {},
                 bool Many = false);
  void release(const Value &Pointer, const clang::Stmt *At);

  // Loops.cpp
  void runLoop(const void *Key, const LoopParts &Parts);
  void repeat(const void *Key, llvm::function_ref<void()> Body);

  // Statements.cpp
  /// Spends the budget of one syntax node. Returns whether the path is still
  /// alive.
  bool tick();
  /// Runs code that may or may not run.
  void maybe(llvm::function_ref<void()> Body);
  void missJump(Hazard What, const clang::Stmt *At);
  State deadState() const;
  void bind(const clang::ValueDecl &Variable, const Value &Address);
  void run(const clang::Stmt *S);
  Value runFunction();
  void runScoped(llvm::function_ref<void()> Body);
  void runSequence(llvm::ArrayRef<const clang::Stmt *> Statements);
  void runCleanup(const Cleanup &Each);
  void runCleanups(size_t Keep);
  void runIf(const clang::IfStmt &If);
  void runSwitch(const clang::SwitchStmt &Switch);
  void runCase(const clang::SwitchCase &Case);

  void runJump(const clang::Stmt &Jump);
  void runReturn(const clang::Expr *Result);
  void runLoopStatement(const clang::Stmt &Loop);
  void declare(const clang::VarDecl &Variable);
  void bindArraySizes(clang::QualType Type);

  // Exceptions.cpp
  /// An exception may be thrown here.
  void mayThrow();
  void evaluateThrow(const clang::CXXThrowExpr &Throw);
  void declareCaught(const clang::VarDecl &Variable,
                     const clang::Stmt &Handler);
  void runTry(const clang::CXXTryStmt &Try);
  Cleanup cleanupFor(const Value &Address, clang::QualType Type,
                     const clang::Stmt *At);
  /// Runs a destructor for the exceptions that were thrown while its object
  /// lived.
  void unwind(const Cleanup &Each);

  // Statics.cpp
  void initializeStatic(const clang::VarDecl &Variable);
  void keepLastingEffects(size_t Accesses, size_t Incidents);

  // Builtins.cpp
  void runAsm(const clang::AsmStmt &Asm);
  Value evaluateAtomic(const clang::AtomicExpr &Atomic);
  Value evaluateVariadic(const clang::VAArgExpr &Next);

  // Expressions.cpp
  /// 1 if the condition holds, and else 0.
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
  Value evaluateBlock(const clang::StmtExpr &Whole);

  void storeTo(const clang::Expr &LValue, const Value &Address,
               const Value &Content, const clang::Stmt *At);
  bool isPlainVariable(const clang::Expr &LValue);
  /// What the user's code has from memory or from a library decides no branch.
  Value distrust(const Value &Found);
  Value fieldOf(const Value &Object, const clang::FieldDecl &Field);

  // Arithmetic.cpp
  Value compute(clang::BinaryOperatorKind Op, const Value &Left,
                clang::QualType LeftType, const Value &Right,
                clang::QualType RightType);
  Poly compare(clang::BinaryOperatorKind Op, Poly Left, Poly Right,
               bool IsUnsigned);
  Poly computeNumber(clang::BinaryOperatorKind Op, const Poly &Left,
                     const Poly &Right, Scalar Type);
  Poly wrap(const Poly &Number, Scalar Type);
  Value convert(const Value &From, clang::QualType FromType,
                clang::QualType To);

  // Objects.cpp
  void initialize(const Value &Address, clang::QualType Type,
                  const clang::Expr *Init);
  void copyObject(const Value &To, const Value &From, clang::QualType Type,
                  const clang::Stmt *At);
  void destroy(const Value &Address, clang::QualType Type,
               const clang::Stmt *At);
  Value materialize(const clang::Expr &E, bool Extended);
  void initializeEach(const Value &Array, clang::QualType Type,
                      clang::QualType Element, const clang::Expr &Init);
  void initializeList(const Value &Address, clang::QualType Type,
                      llvm::ArrayRef<const clang::Expr *> Parts,
                      const clang::Expr &Whole);
  void construct(const Value &Address,
                 const clang::CXXConstructExpr &Construct);
  void callOnEachElement(Invocation &Call, clang::QualType Type,
                         const void *LoopKey);
  llvm::SmallVector<Cleanup>
  runInitializers(const clang::CXXConstructorDecl &Constructor);
  void destroyMembers(const clang::CXXDestructorDecl &Destructor);
  void runReplacedAllocator(const clang::Stmt *At);
  Value evaluateNew(const clang::CXXNewExpr &New);
  void evaluateDelete(const clang::CXXDeleteExpr &Delete);
  Poly placeOfBase(const clang::CXXRecordDecl &Derived,
                   const clang::CXXRecordDecl &Base);
  void noteClosures(const Value &Address, clang::QualType Type);
  void overwrite(const Value &Address, clang::QualType Type,
                 const clang::Stmt *At);

  // Calls.cpp, Models.cpp and Summary.cpp
  Value call(Invocation &Call);
  Value callPointer(const Value &Pointer, Invocation &Call);
  /// Reports a hazard, and forgets what the callee might change.
  Value callUnknown(Invocation &Call);
  /// Forgets what the callee might change, and reports nothing.
  Value forgetCallEffects(Invocation &Call);
  std::optional<Value> callModel(Invocation &Call);
  Value callBySummary(Invocation &Call, const clang::FunctionDecl &Definition);
  void trust(const clang::FunctionDecl &Callee);
  Value evaluateCall(const clang::CallExpr &Call, const Value &Slot);
  Value evaluateArgument(const Invocation &Call, const clang::Expr &Argument);
  void putWritesLast(size_t First, size_t Later);
  std::pair<Value, Value> evaluateInAnyOrder(const clang::Expr *One,
                                             const clang::Expr *Other);
  void addArguments(Invocation &Call,
                    llvm::ArrayRef<const clang::Expr *> Arguments);
  Value callVirtual(Invocation &Call, const clang::Expr *Object);
  const clang::CXXRecordDecl *
  dynamicClassOf(const Value &Object, const clang::CXXRecordDecl &Static) const;
  std::optional<Value> follow(Invocation &Call);
  bool withSideBudget(llvm::function_ref<void()> Work);
  void enter(const Invocation &Call, const clang::FunctionDecl &Definition);
  Value callBody(Invocation &Call, const clang::FunctionDecl &Definition);
  Value callByContract(Invocation &Call, bool Writes);
  Value unknownResult(Invocation &Call, llvm::ArrayRef<Value> MayBe);
  bool mayHandBack(const Invocation &Call) const;

  Session &Shared;
  clang::ASTContext &Context;
  Universe &World;

  Mode CurrentMode = Mode::Track;
  Observer *Watcher = nullptr; ///< in Watch and Probe
  Trace *Recorded = nullptr;   ///< in Record
  Time OwnSince = Never;       ///< in Record

  State Now;
  std::deque<Frame> Frames;
  /// The current one of the first frame.
  const clang::Stmt *Statement = nullptr;
  const LoopRun *Loop = nullptr;
  /// The task whose body is being run as serial code.
  const TaskShape *Entered = nullptr;
  /// The forked loop of which only the header is being run.
  const TaskShape *Counting = nullptr;
  unsigned CallGroup = 0;        ///< for the accesses being made
  std::vector<Landing> Landings; ///< innermost last
  unsigned LastLanding = 0;
  /// The static variables whose initializers are running.
  llvm::SmallVector<const clang::VarDecl *, 0> Initializing;
  /// The same allocation in each iteration is one region.
  std::map<std::pair<const clang::Stmt *, size_t>, const Region *> Allocations;
  unsigned TasksMet = 0;
  bool MissedJump = false;
};

} // namespace cobra::effects

#endif
