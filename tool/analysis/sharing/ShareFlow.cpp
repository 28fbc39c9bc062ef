// Follows a share of a reduction, by climbing from each mention to whatever
// consumes it: as an object, as a pointer to that, as a value, or as a test.
#include "analysis/sharing/ShareFlow.h"

#include "analysis/sharing/Callees.h"
#include "analysis/sharing/ShareSyntax.h"
#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra {
namespace {

/// Syntax nodes that may be searched for mentions of one share.
constexpr int64_t Budget = 2'000'000;

class ShareTracer {
public:
  ShareTracer(const Structure &Function, const Stmt &Code,
              const Capture &Reduced, ParentMap &Parents,
              llvm::function_ref<bool(const VarDecl &)> IsOwn)
      : Function(Function), Context(Function.Context), Reduced(Reduced),
        Op(Reduced.From->Op), Parents(Parents), IsOwn(IsOwn), Outermost{&Code} {
  }

  ShareFlow run() {
    forEachMention(*Reduced.Variable, [&](const Expr &Name) {
      Mention = &Name;
      if (Name.getType()->isPointerType())
        followPointer(Name);
      else
        followObject(Name);
    });
    return Left > 0 ? std::move(Flow) : ShareFlow();
  }

private:
  using Visitor = llvm::function_ref<void(const Expr &)>;

  /// The code that the search began in, or one call of a function.
  struct Frame {
    const Stmt *Code;
    const Expr *Call = nullptr;
    Frame *Caller = nullptr;
    llvm::SmallPtrSet<const ValueDecl *, 4> Followed = {};
    llvm::SmallPtrSet<const Stmt *, 2> Returns = {}; ///< that yield its value
  };

  const Stmt *parentOf(const Stmt &S) const { return Parents.getParent(&S); }
  void noteRead(const Stmt &At) { Flow.Found.Reads.push_back({Mention, &At}); }
  void noteOtherUpdate(const Stmt &At) {
    Flow.Found.OtherUpdates.push_back({Mention, &At});
  }

  void findMentions(const Stmt *S, const ValueDecl &Variable, Visitor Visit) {
    if (!S || --Left <= 0)
      return;
    if (Function.Directives.markerOf(S)) // a clause is not a use
      return findMentions(cast<IfStmt>(S)->getElse(), Variable, Visit);
    if (isa<DeclRefExpr, MemberExpr>(S) &&
        namedVariable(cast<Expr>(S)) == &Variable)
      return Visit(*cast<Expr>(S));
    if (const auto *Lambda = dyn_cast<LambdaExpr>(S);
        Lambda && Lambda->isGenericLambda()) {
      for (const FunctionDecl *Instance :
           Lambda->getDependentCallOperator()->specializations()) {
        Parents.addStmt(Instance->getBody());
        findMentions(Instance->getBody(), Variable, Visit);
      }
    } else if (!isa<UnaryExprOrTypeTraitExpr>(S)) {
      for (const Stmt *Child : S->children())
        findMentions(Child, Variable, Visit);
    }
  }

  void forEachMention(const ValueDecl &Variable, Visitor Visit) {
    if (Current->Followed.insert(&Variable).second)
      findMentions(Current->Code, Variable, Visit);
  }

  /// The local that `E` initializes, if it does.
  const VarDecl *initializedBy(const Expr &E) const {
    if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(parentOf(E)))
      for (const Decl *Each : Declaration->decls())
        if (const auto *Local = dyn_cast<VarDecl>(Each);
            Local && Local->getInit() == &E && Local->hasLocalStorage())
          return Local;
    return nullptr;
  }

  /// The code's own local that `E` initializes or is assigned to, if any.
  const VarDecl *holderOf(const Expr &E) const {
    const VarDecl *Local = initializedBy(E);
    if (std::optional<Infix> Assign = asInfix(parentOf(E));
        Assign && Assign->Kind == BO_Assign && Assign->Right == &E) {
      Local = dyn_cast_or_null<VarDecl>(namedVariable(Assign->Left));
      if (Local && Local->getType()->isReferenceType())
        return nullptr;
    }
    return Local && Local->hasLocalStorage() &&
                   (Current->Caller || IsOwn(*Local))
               ? Local
               : nullptr;
  }

  /// Visits the mentions of the parameter that gets an argument. False if that
  /// cannot be seen.
  bool followIntoCallee(const CallExpr &Call, const Expr &Argument,
                        Visitor Visit) {
    const FunctionDecl *Callee = definitionOf(likelyCalleeOf(Call));
    ArrayRef<const Expr *> Arguments = argumentsOf(Call, Callee);
    auto Index = static_cast<unsigned>(llvm::find(Arguments, &Argument) -
                                       Arguments.begin());
    if (!Callee || Index >= Callee->getNumParams())
      return false;
    unsigned Depth = 0;
    for (const Frame *Each = Current; Each; Each = Each->Caller)
      if (Each->Code == Callee->getBody() || ++Depth > DeepestCallee)
        return false;
    Parents.addStmt(Callee->getBody());
    Frame Inner{Callee->getBody(), &Call, Current};
    llvm::SaveAndRestore Enter(Current, &Inner);
    forEachMention(*Callee->getParamDecl(Index), Visit);
    if (accumulates() && !Inner.Returns.empty() &&
        Inner.Returns.size() < countResults(Inner.Code))
      noteOtherUpdate(Call);
    return true;
  }

  /// Goes on with the result of the call that is being followed.
  bool followResult(Visitor Visit) {
    const Expr *Call = Current->Call;
    if (!Call)
      return false;
    llvm::SaveAndRestore Leave(Current, Current->Caller);
    Visit(*Call);
    return true;
  }

  void followPointer(const Expr &Pointer) {
    auto Again = [&](const Expr &E) { followPointer(E); };
    const Stmt *User = parentOf(Pointer);
    const auto *Outer = dyn_cast_or_null<Expr>(User);
    const auto *Unary = dyn_cast_or_null<UnaryOperator>(User);
    const auto *Binary = dyn_cast_or_null<BinaryOperator>(User);
    if (const VarDecl *Copy =
            initializedBy(Pointer) ? initializedBy(Pointer) : holderOf(Pointer))
      forEachMention(*Copy, Again);
    else if (const auto *Call = dyn_cast_or_null<CallExpr>(User))
      followPointerIntoCall(*Call, Pointer);
    else if (isa_and_nonnull<ReturnStmt>(User))
      followResult(Again);
    else if (isa_and_nonnull<ArraySubscriptExpr>(User) ||
             (Unary && Unary->getOpcode() == UO_Deref))
      followObject(*Outer);
    else if ((isTransparent(User) ||
              isa_and_nonnull<CastExpr, ConditionalOperator>(User) ||
              (Unary && Unary->isIncrementDecrementOp()) ||
              (Binary && Binary->isAdditiveOp())) &&
             Outer->getType()->isPointerType())
      followPointer(*Outer);
  }

  /// No function of the C library is a reduction's operator.
  void followPointerIntoCall(const CallExpr &Call, const Expr &Pointer) {
    const FunctionDecl *Callee = Call.getDirectCallee();
    if (!Callee || !Callee->isExternC() || !isLibraryFunction(*Callee)) {
      followIntoCallee(Call, Pointer, [&](const Expr &E) { followPointer(E); });
      return;
    }
    if (lookUpByName(*Callee).Roles.ends_with("-")) // like a prefetch
      return;
    if (Pointer.getType()->getPointeeType().isConstQualified())
      noteRead(Call);
    else
      noteOtherUpdate(Call);
  }

  void followObject(const Expr &Object) {
    auto Again = [&](const Expr &E) { followObject(E); };
    Flow.Objects.insert(&Object);
    const Stmt *User = parentOf(Object);
    const auto *Cast = dyn_cast_or_null<CastExpr>(User);
    const auto *Unary = dyn_cast_or_null<UnaryOperator>(User);
    std::optional<Infix> Assign = asInfix(User);
    const VarDecl *Reference = initializedBy(Object);
    if ((isTransparent(User) || Cast) && cast<Expr>(User)->isGLValue())
      return followObject(*cast<Expr>(User));
    if ((Cast && Cast->getCastKind() == CK_ArrayToPointerDecay) ||
        (Unary && Unary->getOpcode() == UO_AddrOf))
      return noteChange(Object), followPointer(*cast<Expr>(User));
    if (Unary && Unary->isIncrementDecrementOp())
      return followUpdate(*Unary, Object, BO_AddAssign);
    if (Assign && Assign->Left == &Object &&
        BinaryOperator::isAssignmentOp(Assign->Kind))
      return followUpdate(*cast<Expr>(User), Object, Assign->Kind);
    if (Reference && Reference->getType()->isReferenceType())
      return noteChange(Object), forEachMention(*Reference, Again);
    if (isStandard(Object.getType(), {"array"}) && followElements(Object))
      return;
    if (!Assign && !Object.getType().isConstQualified() &&
        isa_and_nonnull<CallExpr, CXXConstructExpr, LambdaExpr, InitListExpr>(
            User))
      return followReference(*cast<Expr>(User), Object);
    if (isa_and_nonnull<ReturnStmt>(User) && followResult(Again))
      return;
    llvm::SaveAndRestore From(Source, &Object);
    followValue(Object);
  }

  void noteChange(const Expr &Object) {
    if (!InCopy && Object.getType()->isArithmeticType() &&
        Function.Around.count(&Object) &&
        Function.taskAt(&Object) == Function.taskAt(Outermost.Code) &&
        !llvm::is_contained(Flow.Found.Changed, &Object))
      Flow.Found.Changed.push_back(&Object);
  }

  /// `Object` is bound to a reference that is not const.
  void followReference(const Expr &User, const Expr &Object) {
    const auto *Call = dyn_cast<CallExpr>(&User);
    if (!Call)
      return;
    noteChange(Object);
    if (Call->getDirectCallee() &&
        Call->getDirectCallee()->isInStdNamespace() &&
        lookUpByName(*Call->getDirectCallee()).Keeps == Retention::Returns)
      return followObject(*Call);
    followIntoCallee(*Call, Object, [&](const Expr &E) { followObject(E); });
  }

  /// False unless it is the object of a method.
  bool followElements(const Expr &Array) {
    const Stmt *User = parentOf(Array);
    const auto *Call = dyn_cast_or_null<CallExpr>(
        isa_and_nonnull<MemberExpr>(User) ? parentOf(*User) : User);
    if (!Call || !isa_and_nonnull<CXXMethodDecl>(Call->getDirectCallee()) ||
        llvm::is_contained(argumentsOf(*Call, Call->getDirectCallee()), &Array))
      return false;
    if (Call->isGLValue())
      followObject(*Call);
    else if (Call->getType()->isPointerType())
      followPointer(*Call);
    else if (!cast<CXXMethodDecl>(Call->getDirectCallee())->isConst())
      noteOtherUpdate(*Call);
    return true;
  }

  void followUpdate(const Expr &Update, const Expr &Object,
                    BinaryOperatorKind Kind) {
    noteChange(Object);
    if (Kind == BO_Assign && !InCopy)
      Flow.Assignments.push_back({Mention, &Update});
    else if (Kind == BO_Assign && accumulates() &&
             startsAfresh(*asInfix(&Update)))
      return noteOtherUpdate(Update);
    const auto *Compound = dyn_cast<CompoundAssignOperator>(&Update);
    if (Kind != BO_Assign &&
        (!isOwnOperator(Op, BinaryOperator::getOpForCompoundAssignment(Kind),
                        Object, /*OnLeft=*/true) ||
         (Compound &&
          rounds(Object.getType(), Compound->getComputationResultType()))))
      return noteOtherUpdate(Update);
    llvm::SaveAndRestore From(Source, &Object);
    followValue(Update);
  }

  /// Whether an assignment to a copy drops the share's value. A local may have
  /// other uses before it gets that value, and a parameter cannot.
  bool startsAfresh(const Infix &Assign) const {
    const auto *Given =
        dyn_cast_or_null<ParmVarDecl>(namedVariable(Assign.Left));
    return Assign.Right->isEvaluatable(Context) ||
           (Given &&
            !mentionsVariable(Assign.Right, [&](const ValueDecl *Each) {
              return Each == Given || !isa<ParmVarDecl>(Each);
            }));
  }

  /// Whether a sum or a product that passes through another type is cut short
  /// at each step, and so depends on the order.
  bool rounds(QualType Share, QualType Other) const {
    if ((Op != ReductionOp::Add && Op != ReductionOp::Multiply) ||
        !Share->isArithmeticType() || !Other->isArithmeticType())
      return false;
    return Share->isIntegerType() != Other->isIntegerType() ||
           (Share->isIntegerType() &&
            Context.getIntWidth(Other) < Context.getIntWidth(Share));
  }

  /// Whether every update must have the old value in it exactly once.
  bool accumulates() const {
    return Op == ReductionOp::Add || Op == ReductionOp::Multiply ||
           Op == ReductionOp::BitXor;
  }

  bool hasSource(const Expr &Whole) const {
    return Source && containsExpression(&Whole, [&](const Expr &E) {
             return isSameExpression(E, *Source, Context);
           });
  }

  bool isUnrelated(const Expr &Test) const {
    return !hasSource(Test) && !containsExpression(&Test, [&](const Expr &E) {
      return isNaNTest(E, Context);
    });
  }

  void followCopy(const Expr &Name) {
    llvm::SaveAndRestore Copy(InCopy, true);
    followObject(Name);
  }

  /// A value that the share may be set to again.
  void followValue(const Expr &Value) {
    const Stmt *User = parentOf(Value);
    const auto *Outer = dyn_cast_or_null<Expr>(User);
    if (const VarDecl *Copy = holderOf(Value); Copy && Copy != Reduced.Variable)
      return forEachMention(*Copy, [&](const Expr &E) { followCopy(E); });
    if (isa_and_nonnull<ReturnStmt>(User) && Current->Call) {
      Current->Returns.insert(User);
      followResult([&](const Expr &E) { followValue(E); });
      return;
    }
    if (isCondition(Value))
      return followTest(Value, std::nullopt);
    if (!Outer)
      return followIntoStatement(Value);
    if (std::optional<Infix> Operation = asInfix(User))
      return followOperand(*Outer, *Operation, Value);
    if (const auto *Unary = dyn_cast<UnaryOperator>(User))
      return followOperand(*Unary, Value);
    if (const auto *Call = dyn_cast<CallExpr>(User))
      return followArgument(*Call, Value);
    if (isa<CastExpr>(User) && Outer->getType()->isVoidType())
      return;
    if (isa<CastExpr>(User) && Source &&
        rounds(Source->getType(), Outer->getType()))
      return noteOtherOperator(*Outer, Value);
    if (const auto *Choice = dyn_cast<ConditionalOperator>(User);
        Choice && accumulates() && Parents.isConsumedExpr(Choice) &&
        hasSource(Value) &&
        !(hasSource(*Choice->getTrueExpr()) &&
          hasSource(*Choice->getFalseExpr())))
      return noteOtherOperator(*Choice, Value);
    const auto *Construct = dyn_cast<CXXConstructExpr>(User);
    if (isTransparent(User) ||
        isa<CastExpr, AbstractConditionalOperator, InitListExpr,
            CXXStdInitializerListExpr>(User) ||
        (Construct && Construct->getNumArgs() == 1))
      return followValue(*Outer);
    noteRead(Value);
  }

  void followIntoStatement(const Expr &Value) {
    const Stmt *User = parentOf(Value);
    const auto *Block =
        dyn_cast_or_null<StmtExpr>(User ? parentOf(*User) : User);
    if (Block && Block->getSubStmt()->body_back() == &Value)
      followValue(*Block);
    else if (User && Parents.isConsumedExpr(&Value))
      noteRead(Value);
  }

  bool isCondition(const Expr &E) const {
    const auto *If = dyn_cast_or_null<IfStmt>(parentOf(E));
    const auto *Choice = dyn_cast_or_null<ConditionalOperator>(parentOf(E));
    return (If && If->getCond() == &E) || (Choice && Choice->getCond() == &E);
  }

  void followOperand(const UnaryOperator &Unary, const Expr &Value) {
    UnaryOperatorKind Kind = Unary.getOpcode();
    if (Kind == UO_Plus || Kind == UO_Extension ||
        (Kind == UO_Minus && Op == ReductionOp::Multiply) ||
        ((Kind == UO_LNot || Kind == UO_Not) && Op == ReductionOp::BitXor))
      followValue(Unary);
    else if (Kind == UO_LNot)
      followTest(Value, std::nullopt);
    else
      noteRead(Value);
  }

  void followOperand(const Expr &Whole, const Infix &Operation,
                     const Expr &Value) {
    BinaryOperatorKind Kind = Operation.Kind;
    bool OnLeft = Operation.Left == &Value;
    if (Kind == BO_Assign && !OnLeft)
      return Flow.Stores.push_back({{Mention, &Whole}, Operation.Left, Source});
    if (Kind == BO_Comma)
      return OnLeft ? void() : followValue(Whole);
    if (accumulates() && hasSource(*Operation.Left) &&
        hasSource(*Operation.Right))
      return noteOtherOperator(Whole, Value);
    if (isOwnOperator(Op, Kind, Value, OnLeft)) {
      if (BinaryOperator::isLogicalOp(Kind) && OnLeft)
        addBranch(Value, std::nullopt, {Operation.Right}, {});
      return followValue(Whole);
    }
    if (BinaryOperator::isLogicalOp(Kind))
      return followTest(Value, std::nullopt);
    const Expr &Other = OnLeft ? *Operation.Right : *Operation.Left;
    if (BinaryOperator::isRelationalOp(Kind) && isMinOrMax(Op) &&
        !Other.isEvaluatable(Context)) {
      bool IsLess = Kind == BO_LT || Kind == BO_LE;
      return followTest(Whole,
                        Outcomes{(IsLess == OnLeft) == (Op == ReductionOp::Max),
                                 Kind == BO_LE || Kind == BO_GE, false});
    }
    if (BinaryOperator::isComparisonOp(Kind) ||
        (Kind == BO_And && Op == ReductionOp::BitOr))
      return followTest(Whole, std::nullopt);
    noteOtherOperator(Whole, Value);
  }

  /// It is an update if the result goes back into the share.
  void noteOtherOperator(const Expr &Whole, const Expr &Value) {
    const Stmt *User = &Whole;
    for (; isa_and_nonnull<Expr>(User); User = parentOf(*User))
      if (const Expr *Target = assignedBy(*User))
        return User != &Whole && Source &&
                       isSameExpression(*Target, *Source, Context)
                   ? noteOtherUpdate(*User)
                   : noteRead(Value);
    noteRead(Value);
  }

  void followArgument(const CallExpr &Call, const Expr &Value) {
    const FunctionDecl *Callee = Call.getDirectCallee();
    StringRef Name = mathName(Callee);
    ArrayRef<const Expr *> Arguments = argumentsOf(Call, Callee);
    if (isNaNTest(Call, Context))
      return followTest(Call, std::nullopt);
    if (Name == "expect" ||
        (Name == "fma" && Op == ReductionOp::Add && Arguments.back() == &Value))
      return followValue(Call);
    if (llvm::is_contained({"min", "max", "fmin", "fmax"}, Name)) {
      if (!Name.ends_with(spelling(Op)) ||
          !llvm::all_of(Arguments, isOnlyNumbers))
        return noteOtherOperator(Call, Value);
      // std::max keeps its first argument unless that is less.
      bool IsLater = !Name.starts_with("f") && Arguments.front() != &Value;
      Flow.Preferences.push_back({IsLater, IsLater});
      return followValue(Call);
    }
    if (followIntoCallee(Call, Value, [&](const Expr &E) { followCopy(E); }))
      return;
    // A function of the user's that cannot be seen may be the operator itself.
    if ((Callee && isLibraryFunction(*Callee)) ||
        !Parents.isConsumedExpr(&Call))
      noteOtherOperator(Call, Value);
    else
      followValue(Call);
  }

  void addBranch(const Expr &Test, std::optional<Outcomes> Compares,
                 ArrayRef<const Stmt *> IfTrue,
                 ArrayRef<const Stmt *> IfFalse) {
    Flow.Branches.push_back({{Mention, &Test},
                             Compares,
                             SmallVector<const Stmt *, 1>(IfTrue),
                             SmallVector<const Stmt *, 1>(IfFalse),
                             Current->Code});
  }

  /// A test can spare an update that would change nothing. A sum or a product
  /// has no such updates.
  void followTest(const Expr &Test, std::optional<Outcomes> Compares) {
    if (accumulates())
      return noteRead(Test);
    const Stmt *User = parentOf(Test);
    const auto *Unary = dyn_cast_or_null<UnaryOperator>(User);
    const auto *Binary = dyn_cast_or_null<BinaryOperator>(User);
    const auto *Call = dyn_cast_or_null<CallExpr>(User);
    auto Again = [&](const Expr &E) { followTest(E, Compares); };
    if (const VarDecl *Flag = holderOf(Test); Flag && Flag != Reduced.Variable)
      return forEachMention(*Flag, Again);
    if (isCondition(Test))
      return followCondition(Test, Compares);
    if (Unary && Unary->getOpcode() == UO_LNot)
      return followTest(*Unary,
                        Compares ? std::optional(!*Compares) : Compares);
    // In `first[i] || x > m`, a worse value may be taken too.
    if (Binary && Binary->getOpcode() == BO_LOr && Compares &&
        Compares->IfBetter &&
        isUnrelated(Binary->getLHS() == &Test ? *Binary->getRHS()
                                              : *Binary->getLHS()))
      noteOtherUpdate(*Binary);
    if (Binary && Binary->isLogicalOp() && Binary->getLHS() == &Test)
      addBranch(Test, std::nullopt, {Binary->getRHS()}, {});
    if (Binary && Binary->getOpcode() == BO_Assign)
      return Binary->getRHS() == &Test ? followValue(Test) : void();
    if (isTransparent(User) || isa_and_nonnull<CastExpr>(User) ||
        (Binary && (Binary->isLogicalOp() || Binary->isBitwiseOp())) ||
        (Call && mathName(Call->getDirectCallee()) == "expect"))
      return Again(*cast<Expr>(User));
    if (Binary && Binary->isEqualityOp())
      return followTest(*Binary, std::nullopt);
    if (!(isa_and_nonnull<ReturnStmt>(User) && followResult(Again)) && User &&
        Parents.isConsumedExpr(&Test))
      noteRead(Test);
  }

  void followCondition(const Expr &Test, std::optional<Outcomes> Compares) {
    if (const auto *Choice = dyn_cast<ConditionalOperator>(parentOf(Test))) {
      addBranch(Test, Compares, {Choice->getTrueExpr()},
                {Choice->getFalseExpr()});
      return followValue(*Choice);
    }
    const auto &If = *cast<IfStmt>(parentOf(Test));
    SmallVector<const Stmt *> IfTrue = {If.getThen()}, IfFalse;
    if (If.getElse())
      IfFalse.push_back(If.getElse());
    // What follows a jump is in effect the other branch.
    if (endsInJump(If.getThen()) || endsInJump(If.getElse()))
      addWhatFollows(If, endsInJump(If.getThen()) ? IfFalse : IfTrue);
    addBranch(Test, Compares, IfTrue, IfFalse);
    if (countResults(&If))
      followResult([&](const Expr &E) { followValue(E); });
  }

  /// Up to the end of the iteration, or of the code.
  void addWhatFollows(const Stmt &Start,
                      SmallVectorImpl<const Stmt *> &Into) const {
    for (const Stmt *S = &Start, *Outer = parentOf(Start);
         S != Current->Code && Outer && !isa<Expr>(Outer) && !loopBody(Outer);
         S = Outer, Outer = parentOf(*Outer))
      if (const auto *Block = dyn_cast<CompoundStmt>(Outer))
        Into.append(llvm::find(Block->body(), S) + 1, Block->body_end());
  }

  const Structure &Function;
  const ASTContext &Context;
  const Capture &Reduced;
  ReductionOp Op;
  ParentMap &Parents;
  llvm::function_ref<bool(const VarDecl &)> IsOwn;
  ShareFlow Flow;
  int64_t Left = Budget;

  Frame Outermost, *Current = &Outermost;
  const Expr *Mention = nullptr;
  const Expr *Source = nullptr; ///< the object that a value was read from
  bool InCopy = false;          ///< the object is a local that got its value
};

} // namespace

ShareFlow traceShare(const Structure &Function, const Stmt &Code,
                     const Capture &Reduced, ParentMap &Parents,
                     llvm::function_ref<bool(const VarDecl &)> IsOwn) {
  return ShareTracer(Function, Code, Reduced, Parents, IsOwn).run();
}

} // namespace cobra
