// The interpreter's control flow, loops aside.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/Types.h"

#include "clang/AST/Attr.h"
#include "clang/Basic/SourceManager.h"

#include <cmath>

using namespace clang;

namespace cobra::effects {
namespace {

bool containsStatement(const Stmt *S,
                       llvm::function_ref<bool(const Stmt *)> Test) {
  return S && !isa<Expr>(S) &&
         (Test(S) || llvm::any_of(S->children(), [&](const Stmt *Child) {
            return containsStatement(Child, Test);
          }));
}

bool canBeJumpedInto(const Stmt *S) {
  return containsStatement(
      S, [](const Stmt *Each) { return isa<LabelStmt, SwitchCase>(Each); });
}

bool hasCaseOfOuterSwitch(const Stmt *S) {
  return S && !isa<Expr, SwitchStmt>(S) &&
         (isa<SwitchCase>(S) ||
          llvm::any_of(S->children(), hasCaseOfOuterSwitch));
}

} // namespace

Interpreter::Interpreter(Session &Shared, const FunctionDecl &Function)
    : Shared(Shared), Context(Function.getASTContext()), World(Shared.World),
      Now(World) {
  Frames.push_back({&Function, nullptr, deadState()});
  auto Foreign = [&](int Parameter, const ValueDecl *Named) {
    Region &New = World.newRoot(Region::Foreign, 0);
    New.Parameter = Parameter;
    New.Decl = Named;
    return Value{&New, 0};
  };
  auto Count = static_cast<int>(Function.getNumParams());
  frame().This = Foreign(thisParameter(Function), nullptr);
  frame().Slot = Foreign(resultParameter(Function), nullptr);
  if (Function.isVariadic())
    frame().Variadic = {{unknown(Context.VoidPtrTy), Context.VoidPtrTy}};
  for (int Index = 0; Index < Count; ++Index) {
    const ParmVarDecl &Parameter = *Function.getParamDecl(Index);
    QualType Type = Parameter.getType();
    bindArraySizes(Type);
    if (Type->isReferenceType() || Type->isRecordType()) {
      bind(Parameter, Foreign(Index, &Parameter));
      continue;
    }
    Scalar Kind = scalarOf(Type);
    Value Address = rebind(Parameter);
    Now.store(Address, Kind,
              Kind.Kind == Scalar::Pointer ? Foreign(Index, &Parameter)
                                           : unknown(Type));
  }
}

State Interpreter::deadState() const {
  State Result(World);
  Result.Dead = true;
  return Result;
}

bool Interpreter::tick() {
  Now.Dead |= !World.spend(4);
  return !Now.Dead;
}

void Interpreter::maybe(llvm::function_ref<void()> Body) {
  Poly Runs = World.isNonNegative(World.fresh());
  State Skipped = Now;
  Skipped.assume(1 - Runs);
  Now.assume(Runs);
  Body();
  Now.join(Skipped, Runs);
}

void Interpreter::missJump(Hazard What, const Stmt *At) {
  MissedJump |= !Now.Dead;
  report(What, At);
}

void Interpreter::bind(const ValueDecl &Variable, const Value &Address) {
  frame().Variables[cast<ValueDecl>(Variable.getCanonicalDecl())] = Address;
}

Value Interpreter::rebind(const ValueDecl &Variable) {
  Value Address = newLocal(Variable.getType(), &Variable);
  bind(Variable, Address);
  return Address;
}

Value Interpreter::runFunction() {
  const FunctionDecl &Function = *frame().Function;
  // Its handlers would also catch what the members throw.
  if (isa<CXXConstructorDecl, CXXDestructorDecl>(Function) &&
      isa_and_nonnull<CXXTryStmt>(Function.getBody()))
    missJump(Hazard::UnknownStatement, Function.getBody());
  runScoped([&] {
    const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Function);
    SmallVector<Cleanup> Parts =
        Constructor ? runInitializers(*Constructor) : SmallVector<Cleanup>();
    run(Function.getBody());
    for (const Cleanup &Each : llvm::reverse(Parts))
      unwind(Each);
  });
  Frame &Done = frame();
  Now.join(Done.Returned);
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(&Function))
    destroyMembers(*Destructor);
  return Done.Result;
}

void Interpreter::runCleanup(const Cleanup &Each) {
  // A variable that is returned may have been made in the result's place.
  if (const auto *Variable = dyn_cast_or_null<VarDecl>(
          Each.Address.In ? Each.Address.In->Decl : nullptr);
      Variable && Variable->isNRVOVariable() && !Each.Function &&
      hasUserDestructor(Each.Type))
    return maybe([&] { destroy(Each.Address, Each.Type, Each.At); });
  if (!Each.Function)
    return destroy(Each.Address, Each.Type, Each.At);
  Invocation Call{Each.At,
                  Each.Function,
                  {},
                  {Each.Address},
                  {Context.getPointerType(Each.Type)}};
  call(Call);
}

void Interpreter::runCleanups(size_t Keep) {
  for (size_t Index = frame().Cleanups.size(); Index-- > Keep && !Now.Dead;)
    runCleanup(Cleanup(frame().Cleanups[Index]));
}

void Interpreter::runScoped(llvm::function_ref<void()> Body) {
  size_t Cleanups = frame().Cleanups.size(), Locals = frame().Locals.size();
  Body();
  while (frame().Cleanups.size() > Cleanups) {
    Cleanup Last = frame().Cleanups.back();
    frame().Cleanups.pop_back();
    unwind(Last);
    runCleanup(Last);
  }
  Now.forget(ArrayRef(frame().Locals).drop_front(Locals));
  frame().Locals.resize(Locals);
}

void Interpreter::run(const Stmt *S) {
  if (!S || (!tick() && (World.Budget <= 0 || !canBeJumpedInto(S))))
    return;
  if (const TaskShape *Fork = isInFirstFrame() && !isRecording()
                                  ? Shared.TaskOfBody.lookup(S)
                                  : nullptr;
      Fork && Fork != Entered)
    return runForked(*Fork);
  if (const IfStmt *Marker = frame().MarkerOfBody.lookup(S))
    return runWithOwnCopies(*Marker, *S);
  if (isInFirstFrame() && !isa<CompoundStmt>(S))
    Statement = S;
  if (isInFirstFrame() && isRecording())
    Recorded->Arrivals[S] = {Now.Reach, Now.Facts};

  if (const auto *E = dyn_cast<Expr>(S)) {
    evaluateFull(E);
  } else if (const auto *Block = dyn_cast<CompoundStmt>(S)) {
    runScoped([&, Outer = frame().Locals.size()] {
      runSequence({Block->body_begin(), Block->body_end()});
      if (isWatched() && isInFirstFrame() && !Now.Dead)
        Watcher->leave(*Block, ArrayRef(frame().Locals).drop_front(Outer), Now);
    });
  } else if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
    for (const Decl *Each : Declaration->decls())
      if (const auto *Variable = dyn_cast<VarDecl>(Each))
        declare(*Variable);
      else if (const auto *Alias = dyn_cast<TypedefNameDecl>(Each))
        bindArraySizes(Alias->getUnderlyingType());
  } else if (const auto *If = dyn_cast<IfStmt>(S)) {
    if (const Directive *Marked = Shared.Directives.markerOf(If))
      runMarker(*If, *Marked);
    else
      runScoped([&] { runIf(*If); });
  } else if (const TaskShape *Fork = isWatched() && isInFirstFrame()
                                         ? Shared.TaskOfLoop.lookup(S)
                                         : nullptr) {
    runForkedLoop(*Fork, *S);
  } else if (loopBody(S)) {
    runScoped([&] { runLoopStatement(*S); });
  } else if (const auto *Switch = dyn_cast<SwitchStmt>(S)) {
    runScoped([&] { runSwitch(*Switch); });
  } else if (const auto *Case = dyn_cast<SwitchCase>(S)) {
    runCase(*Case);
  } else if (const auto *Label = dyn_cast<LabelStmt>(S)) {
    if (auto Arrivals = frame().Labels.extract(Label->getDecl()))
      Now.join(Arrivals.mapped());
    run(Label->getSubStmt());
  } else if (isa<BreakStmt, ContinueStmt, GotoStmt>(S)) {
    runJump(*S);
  } else if (const auto *Return = dyn_cast<ReturnStmt>(S)) {
    runReturn(Return->getRetValue());
  } else if (const auto *Try = dyn_cast<CXXTryStmt>(S)) {
    runTry(*Try);
  } else if (const auto *Asm = dyn_cast<AsmStmt>(S)) {
    runAsm(*Asm);
  } else if (const auto *Attributed = dyn_cast<AttributedStmt>(S)) {
    run(Attributed->getSubStmt());
  } else if (!isa<NullStmt>(S)) {
    missJump(isa<IndirectGotoStmt>(S) ? Hazard::ComputedGoto
                                      : Hazard::UnknownStatement,
             S);
  }
}

void Interpreter::runSequence(ArrayRef<const Stmt *> Statements) {
  for (size_t Index = 0; Index < Statements.size(); ++Index) {
    // In a block, the marker of a plain fork stands before its statement.
    if (const auto *If = dyn_cast<IfStmt>(withoutLabels(Statements[Index]));
        If && Index + 1 < Statements.size() && Shared.Directives.markerOf(If) &&
        isa<NullStmt>(If->getElse()))
      noteBody(*If, *Statements[Index + 1]);
    const auto *Label = dyn_cast<LabelStmt>(Statements[Index]);
    ArrayRef<const Stmt *> Rest = Statements.drop_front(Index);
    auto JumpsBack = [&](const Stmt *Later) {
      return containsStatement(Later, [&](const Stmt *Each) {
        return isa<GotoStmt>(Each) &&
               cast<GotoStmt>(Each)->getLabel() == Label->getDecl();
      });
    };
    if (!Label || llvm::none_of(Rest, JumpsBack)) {
      run(Statements[Index]);
      continue;
    }
    if (auto Arrivals = frame().Labels.extract(Label->getDecl()))
      Now.join(Arrivals.mapped());
    auto Body = [&] {
      frame().Targets.back().Label = Label->getDecl();
      run(Label->getSubStmt());
      runSequence(Rest.drop_front());
      frame().Targets.back().Broken.join(Now);
      Now.Dead = true;
    };
    return runLoop(Label, {nullptr, Body});
  }
}

void Interpreter::runIf(const IfStmt &If) {
  run(If.getInit());
  run(If.getConditionVariableDeclStmt());
  if (isInFirstFrame())
    Statement = &If;
  Poly Test =
      If.isConsteval() ? Poly(If.isNegatedConsteval()) : test(If.getCond());
  State Otherwise = Now;
  Now.assume(Test);
  Otherwise.assume(1 - Test);
  runScoped([&] { run(If.getThen()); });
  std::swap(Now, Otherwise);
  runScoped([&] { run(If.getElse()); });
  Now.join(Otherwise,
           canBeJumpedInto(&If) ? std::nullopt : std::optional(1 - Test));
}

void Interpreter::runLoopStatement(const Stmt &Whole) {
  const Stmt *Variable = nullptr, *Each = nullptr, *Body = nullptr;
  const Expr *Condition = nullptr, *Step = nullptr;
  if (const auto *For = dyn_cast<ForStmt>(&Whole)) {
    run(For->getInit());
    Variable = For->getConditionVariableDeclStmt();
    std::tie(Condition, Step, Body) =
        std::tuple(For->getCond(), For->getInc(), For->getBody());
  } else if (const auto *Range = dyn_cast<CXXForRangeStmt>(&Whole)) {
    for (const Stmt *Part : std::initializer_list<const Stmt *>{
             Range->getInit(), Range->getRangeStmt(), Range->getBeginStmt(),
             Range->getEndStmt()})
      run(Part);
    Each = Range->getLoopVarStmt();
    std::tie(Condition, Step, Body) =
        std::tuple(Range->getCond(), Range->getInc(), Range->getBody());
  } else if (const auto *While = dyn_cast<WhileStmt>(&Whole)) {
    Variable = While->getConditionVariableDeclStmt();
    std::tie(Condition, Body) = std::tuple(While->getCond(), While->getBody());
  } else {
    const auto &Do = cast<DoStmt>(Whole);
    std::tie(Condition, Body) = std::tuple(Do.getCond(), Do.getBody());
  }
  auto InHeader = [&] {
    if (isInFirstFrame())
      Statement = &Whole;
  };
  auto Test = [&] {
    run(Variable);
    InHeader();
    return Condition ? test(Condition) : Poly(1);
  };
  auto RunBody = [&] {
    run(Each);
    run(Body);
  };
  auto RunStep = [&] {
    InHeader();
    if (Step)
      evaluateFull(Step);
  };
  auto IsEntrance = [&](const Stmt *Inner) {
    const auto *Label = dyn_cast<LabelStmt>(Inner);
    return Label && frame().Labels.contains(Label->getDecl());
  };
  if (!Now.Dead &&
      (containsStatement(Body, IsEntrance) || hasCaseOfOuterSwitch(Body)))
    missJump(Hazard::JumpIntoLoop, &Whole);
  // Counting alone teaches nothing about how the whole loop runs.
  runLoop(Counting ? static_cast<const void *>(Body) : &Whole,
          {Test, RunBody, RunStep, isa<DoStmt>(Whole)});
}

void Interpreter::runSwitch(const SwitchStmt &Switch) {
  run(Switch.getInit());
  run(Switch.getConditionVariableDeclStmt());
  Poly Selector = World.numeric(evaluateFull(Switch.getCond()));
  frame().Targets.push_back(
      {frame().Cleanups.size(), deadState(), {}, nullptr, Now, Selector});
  Now.Dead = true;
  run(Switch.getBody());
  JumpTarget &Done = frame().Targets.back();
  Now.join(Done.Broken);
  bool Complete = false; // an enumeration can hold more than its enumerators
  for (const SwitchCase *Case = Switch.getSwitchCaseList(); Case;
       Case = Case->getNextSwitchCase())
    Complete |= isa<DefaultStmt>(Case);
  if (Complete)
    Now.Reach += Done.Selected->Reach;
  else
    Now.join(*Done.Selected);
  frame().Targets.pop_back();
}

void Interpreter::runCase(const SwitchCase &Case) {
  for (JumpTarget &Each : llvm::reverse(frame().Targets)) {
    if (!Each.Selected)
      continue;
    State Arrival = *Each.Selected;
    if (const auto *Label = dyn_cast<CaseStmt>(&Case);
        Label && !Label->getRHS())
      if (auto Number =
              Label->getLHS()->EvaluateKnownConstInt(Context).tryExtValue())
        Arrival.assume(World.isZero(Each.Selector - *Number));
    // Each label takes a little of the paths, and the default gets the rest.
    Arrival.Reach =
        Arrival.Dead ? 0 : std::exp2(std::ilogb(Each.Selected->Reach) - 10);
    Each.Selected->Reach -= Arrival.Reach;
    Now.join(Arrival);
    break;
  }
  run(Case.getSubStmt());
}

void Interpreter::runJump(const Stmt &Jump) {
  const auto *Goto = dyn_cast<GotoStmt>(&Jump);
  for (JumpTarget &Each : llvm::reverse(frame().Targets)) {
    if (Goto ? Each.Label != Goto->getLabel()
             : Each.Label || (isa<ContinueStmt>(Jump) && !Each.Continued))
      continue;
    runCleanups(Each.Cleanups);
    (isa<BreakStmt>(Jump) ? Each.Broken : *Each.Continued).join(Now);
    Now.Dead = true;
    return;
  }
  if (!Goto)
    return;
  if (Context.getSourceManager().isBeforeInTranslationUnit(
          Goto->getLabel()->getStmt()->getBeginLoc(), Goto->getBeginLoc())) {
    missJump(Hazard::JumpBack, Goto);
  }
  // How many objects it leaves behind is not known, so it may be any number.
  State Leaving = Now;
  Now.Reach = 0;
  for (size_t Index = frame().Cleanups.size(); Index-- > 0;) {
    runCleanup(Cleanup(frame().Cleanups[Index]));
    Leaving.join(Now);
  }
  frame()
      .Labels.try_emplace(Goto->getLabel(), deadState())
      .first->second.join(Leaving);
  Now.Dead = true;
}

void Interpreter::runReturn(const Expr *Result) {
  QualType Type = frame().Function->getReturnType();
  Value Returned = frame().Slot;
  if (Result && Type->isRecordType()) {
    size_t Temporaries = frame().Temporaries.size();
    // The compiler may have made the variable in the result's place.
    const auto *Copy = dyn_cast<CXXConstructExpr>(Result->IgnoreImplicit());
    const ValueDecl *Named =
        Copy && Copy->getConstructor()->isCopyOrMoveConstructor() &&
                Copy->getConstructor()->isUserProvided() &&
                !isInSystemHeader(*Copy->getConstructor())
            ? namedVariable(Copy->getArg(0)->IgnoreImplicit())
            : nullptr;
    if (isa_and_nonnull<VarDecl>(Named) &&
        cast<VarDecl>(Named)->isNRVOVariable()) {
      copyContents(Returned, addressOf(*Named), Type);
      maybe([&] { initialize(Returned, Type, Result); });
    } else {
      initialize(Returned, Type, Result);
    }
    endFullExpression(Temporaries);
  } else if (Result) {
    Returned = evaluateFull(Result);
  }
  runCleanups(0);
  Frame &Current = frame();
  Current.Result = Now.merge(Returned, Current.Returned, Current.Result, {});
  Current.Returned.join(Now);
  Now.Dead = true;
}

void Interpreter::bindArraySizes(QualType Type) {
  while (Type->isVariablyModifiedType() && !Type->getAs<TypedefType>() &&
         !Type->getAs<TypeOfExprType>()) {
    const ArrayType *Array = Context.getAsArrayType(Type);
    if (const auto *Variable = dyn_cast_or_null<VariableArrayType>(Array);
        Variable && Variable->getSizeExpr()) {
      Value Length = evaluateFull(Variable->getSizeExpr());
      frame().Evaluated[Variable->getSizeExpr()] = Length;
    }
    Type = Array ? Array->getElementType() : Type->getPointeeType();
    if (Type.isNull())
      return;
  }
}

void Interpreter::declare(const VarDecl &Variable) {
  if (!Variable.hasLocalStorage())
    return initializeStatic(Variable);
  QualType Type = Variable.getType();
  bindArraySizes(Type);
  size_t Temporaries = frame().Temporaries.size();
  if (Type->isReferenceType()) {
    Value Referent = evaluate(Variable.getInit());
    if (Referent.In && Referent.In->Kind == Region::Local &&
        !Referent.In->Decl && isa<ExprWithCleanups>(Variable.getInit()))
      Referent.In->Decl = &Variable;
    bind(Variable, Referent);
  } else {
    Value Address = rebind(Variable);
    if (Variable.getInit())
      initialize(Address, Type, Variable.getInit());
    const auto *Attribute = Variable.getAttr<CleanupAttr>();
    const Stmt *At = Variable.getInit() ? Variable.getInit() : Statement;
    if (Variable.needsDestruction(Context))
      frame().Cleanups.push_back(cleanupFor(Address, Type, At));
    if (Attribute)
      frame().Cleanups.push_back(
          {Address, Type, At, Attribute->getFunctionDecl()});
  }
  endFullExpression(Temporaries);
  if (const auto *Bindings = dyn_cast<DecompositionDecl>(&Variable))
    for (const BindingDecl *Binding : Bindings->bindings())
      if (const VarDecl *Holder = Binding->getHoldingVar())
        declare(*Holder);
}

} // namespace cobra::effects
