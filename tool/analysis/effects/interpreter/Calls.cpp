// How the interpreter makes a call: by a model, by the callee's body, by what
// is declared about it, or not at all.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/LibraryFunctions.h"
#include "support/Types.h"

#include "clang/AST/Attr.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {
namespace {

constexpr size_t DeepestCall = 48;
/// For a call outside any task, which is followed only to learn of aliases.
constexpr int64_t SideBudget = 3000;

/// The object that an argument of this type gives access to, if any.
QualType targetOf(QualType Type) {
  return Type->isRecordType() ? Type : Type->getPointeeType();
}

/// Each pointer that a call is given, `this` included, with its type.
SmallVector<std::pair<Value, QualType>> operandsOf(const Invocation &Call) {
  SmallVector<std::pair<Value, QualType>> Operands;
  if (const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Call.Callee);
      Method && Call.This)
    Operands.emplace_back(*Call.This, Method->getThisType());
  for (auto [Argument, Type] : llvm::zip(Call.Arguments, Call.Types))
    if (Argument.In && !targetOf(Type).isNull())
      Operands.emplace_back(Argument, Type);
  return Operands;
}

/// Adds the fields of a parameter that some code loads. False if the code does
/// anything else with it.
bool collectLoads(const Stmt *S, const ParmVarDecl &Parameter,
                  SmallVectorImpl<const FieldDecl *> &Fields) {
  auto IsParameter = [&](const Stmt *Name) {
    return isa<DeclRefExpr>(Name) &&
           cast<DeclRefExpr>(Name)->getDecl() == &Parameter;
  };
  if (!S)
    return true;
  if (const auto *Load = dyn_cast<ImplicitCastExpr>(S);
      Load && Load->getCastKind() == CK_LValueToRValue)
    if (const auto *Member =
            dyn_cast<MemberExpr>(Load->getSubExpr()->IgnoreParens());
        Member && IsParameter(Member->getBase()->IgnoreParens())) {
      const auto *Field = dyn_cast<FieldDecl>(Member->getMemberDecl());
      Fields.push_back(Field);
      return Field && !Field->isBitField();
    }
  // These hold expressions that are not among their children.
  return !IsParameter(S) && !isa<LambdaExpr, BlockExpr, OpaqueValueExpr>(S) &&
         llvm::all_of(partsOf(*S), [&](const Stmt *Child) {
           return collectLoads(Child, Parameter, Fields);
         });
}

/// The object that an expression copies byte for byte, if it does.
const Expr *copiedBy(const Expr &E) {
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(&E))
    return Construct->getConstructor()->isTrivial() &&
                   Construct->getNumArgs() == 1 &&
                   Construct->getArg(0)->isLValue()
               ? Construct->getArg(0)
               : nullptr;
  const auto *Load = dyn_cast<ImplicitCastExpr>(&E);
  return Load && Load->getCastKind() == CK_LValueToRValue ? Load->getSubExpr()
                                                          : nullptr;
}

} // namespace

/// A struct that is passed by value is read only as far as the callee looks.
Value Interpreter::evaluateArgument(const Invocation &Call,
                                    const Expr &Argument) {
  QualType Type = Argument.getType();
  const Expr *Original = Type->isRecordType() ? copiedBy(Argument) : nullptr;
  const FunctionDecl *Definition = nullptr;
  SmallVector<const FieldDecl *> Fields;
  if (!Original || !isRecording() ||
      Original->getType().isVolatileQualified() || Type.isDestructedType() ||
      !Call.Callee || !Call.Callee->hasBody(Definition) ||
      Call.Callee->isWeak() || isa<CXXMethodDecl>(Call.Callee) ||
      isInSystemHeader(*Call.Callee) || Definition->isTemplated() ||
      llvm::any_of(Definition->parameters(),
                   [](const ParmVarDecl *Each) {
                     return Each->getType()->isVariablyModifiedType();
                   }) ||
      Call.Arguments.size() >= Definition->getNumParams() ||
      !collectLoads(Definition->getBody(),
                    *Definition->getParamDecl(Call.Arguments.size()), Fields))
    return evaluate(&Argument);
  Value From = evaluate(Original), Copy = newLocal(Type);
  for (const FieldDecl *Field : Fields)
    read(From + offsetOf(*Field), sizeOf(Field->getType()), &Argument);
  copyContents(Copy, From, Type);
  return Copy;
}

void Interpreter::addArguments(Invocation &Call,
                               ArrayRef<const Expr *> Arguments) {
  for (const Expr *Each : Arguments) {
    Call.Arguments.push_back(evaluateArgument(Call, *Each));
    QualType Type = Each->getType();
    Call.Types.push_back(Each->isXValue() ? Context.getRValueReferenceType(Type)
                         : Each->isLValue()
                             ? Context.getLValueReferenceType(Type)
                             : Type);
  }
}

Value Interpreter::evaluateCall(const CallExpr &E, const Value &Slot) {
  Invocation Call{&E, E.getDirectCallee()};
  Call.Slot = Slot;
  const Expr *Callee = E.getCallee()->IgnoreParens(), *Object = nullptr;
  if (isa<CXXPseudoDestructorExpr>(Callee) ||
      E.isUnevaluatedBuiltinCall(Context))
    return unknown(E.getType());
  ArrayRef<const Expr *> Arguments = argumentsOf(E, Call.Callee);
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Call.Callee);
  const auto *Member = dyn_cast<MemberExpr>(Callee);
  if (Arguments.size() < E.getNumArgs()) { // an operator that is a method
    Object = E.getArg(0);
  } else if (Method && Member) {
    Object = Member->getBase();
  } else if (const auto *Bound = dyn_cast<BinaryOperator>(Callee);
             Method && Bound && Bound->isPtrMemOp()) {
    Object = Bound->getLHS();
  }
  if (Object)
    Call.This = World.dereference(evaluate(Object));
  Value Pointer = Call.Callee ? Value{} : evaluate(Callee);
  addArguments(Call, Arguments);
  if (Now.Dead)
    return {};
  if (!Call.Callee)
    return callPointer(Pointer, Call);
  if (Object && Method->isVirtual() && !(Member && Member->hasQualifier()))
    return callVirtual(Call, Object);
  return call(Call);
}

Value Interpreter::callVirtual(Invocation &Call, const Expr *Object) {
  const auto &Method = *cast<CXXMethodDecl>(Call.Callee);
  const CXXMethodDecl *Known = nullptr;
  const Region *In = Call.This->In;
  const CXXRecordDecl *Class =
      In->Type.isNull() ? nullptr : In->Type->getAsCXXRecordDecl();
  if (Method.hasAttr<FinalAttr>() || Method.getParent()->isEffectivelyFinal())
    Known = &Method;
  else if (Class && Call.This->Offset.is(0) &&
           (declaresSameEntity(Class, Method.getParent()) ||
            Class->isDerivedFrom(Method.getParent())))
    Known = Method.getCorrespondingMethodInClass(Class);
  else if (Object)
    Known = Method.getDevirtualizedMethod(Object, /*IsAppleKext=*/false);
  if (Known && !Known->isPureVirtual()) {
    Call.Callee = Known;
    return call(Call);
  }
  return Shared.Directives.isVouched(Method)
             ? callByContract(Call, /*Writes=*/true)
             : callUnknown(Call);
}

Value Interpreter::callPointer(const Value &Pointer, Invocation &Call) {
  Alternatives Targets = World.expand(Pointer);
  if (Targets.empty() || llvm::any_of(Targets, [](const Alternative &Each) {
        return Each.Target.In->Kind != Region::Function;
      }))
    return callUnknown(Call);
  State Before = Now, After = deadState();
  Value Result;
  for (const Alternative &Each : Targets) {
    Now = Before;
    Call.Callee = cast<FunctionDecl>(Each.Target.In->Decl);
    Value Returned = call(Call);
    Result = Now.merge(Returned, After, Result, {});
    After.join(Now);
  }
  Now = std::move(After);
  return Result;
}

/// Outside a task, a call is worth following only if it can hand back a
/// pointer or a bound.
bool Interpreter::mayHandBack(const Invocation &Call) const {
  QualType Result = Call.Callee->getReturnType();
  if (mayPointElsewhere(Result) ||
      (Result->isIntegerType() && Call.Callee->isInlined()))
    return true;
  return llvm::any_of(operandsOf(Call),
                      [](const auto &Operand) {
                        QualType Target = Operand.second->getPointeeType();
                        return !Target.isNull() && !Target.isConstQualified() &&
                               grantsWrites(Target);
                      }) ||
         isa<CXXConstructorDecl>(Call.Callee);
}

Value Interpreter::call(Invocation &Call) {
  assert(Call.Callee && "callPointer finds the callee first");
  assert(Call.Arguments.size() == Call.Types.size() &&
         "each argument has its type");
  if (!tick())
    return {};
  const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee);
  if (Method && Method->isLambdaStaticInvoker()) {
    Call.Callee = Method = Method->getParent()->getLambdaCallOperator();
    Call.This = Value{World.Ignored, 0};
  }
  const FunctionDecl &Callee = *Call.Callee;
  if (!Call.Slot.In && Callee.getReturnType()->isRecordType())
    Call.Slot = newLocal(Callee.getReturnType());
  if (Method && Callee.isTrivial()) {
    if (Call.Arguments.size() == 1)
      copyObject(*Call.This, Call.Arguments[0],
                 Method->getFunctionObjectParameterType(), Call.At);
    return *Call.This;
  }

  std::optional<Value> Result = callModel(Call);
  const FunctionDecl *Definition = nullptr;
  if (!Result && Callee.hasBody(Definition) && !Callee.isWeak() &&
      !Definition->isTemplated()) {
    if (isRecording() || CurrentMode == Mode::Probe || mayHandBack(Call)) {
      Result = callBody(Call, *Definition);
    } else if (isWatched() && !Now.Pending.empty()) {
      Interpreter Probe = *this;
      Probe.CurrentMode = Mode::Probe;
      llvm::SaveAndRestore Budget(Shared.Budget, SideBudget);
      Probe.callBody(Call, *Definition);
    }
  }
  if (!Result && Callee.hasAttr<ConstAttr>()) {
    trust(Callee);
    Result = unknownResult(Call, Call.Arguments);
  }
  if (!Result &&
      (Callee.hasAttr<PureAttr>() || Shared.Directives.isVouched(Callee)))
    Result = callByContract(Call, /*Writes=*/!Callee.hasAttr<PureAttr>());
  if (!Result)
    Result = callUnknown(Call);
  if (Callee.isNoReturn()) {
    if (Thrown)
      Thrown->join(Now);
    Now.Dead = true;
  }
  return *Result;
}

void Interpreter::enter(const Invocation &Call,
                        const FunctionDecl &Definition) {
  Frames.push_back({&Definition,
                    World.addCall({Call.At, &Definition, frame().Call,
                                   Call.This.value_or(Value{})}),
                    deadState()});
  frame().This = Call.This.value_or(Value{});
  frame().Slot = Call.Slot;
  for (auto [Index, Parameter] : llvm::enumerate(Definition.parameters())) {
    QualType Type = Parameter->getType();
    Value Argument =
        Index < Call.Arguments.size() ? Call.Arguments[Index] : unknown(Type);
    bindArraySizes(Type);
    if (Type->isReferenceType() || Type->isRecordType())
      bind(*Parameter, World.dereference(Argument));
    else
      Now.store(rebind(*Parameter), scalarOf(Type), Argument);
  }
}

Value Interpreter::callBody(Invocation &Call, const FunctionDecl &Definition) {
  if (isRecording() && Shared.Calls.isRecursive(Definition))
    return callBySummary(Call, Definition);
  if (!isRecording() && llvm::any_of(Frames, [&](const Frame &Each) {
        return Each.Function == &Definition;
      }))
    return callUnknown(Call);
  if (Frames.size() > DeepestCall) {
    Shared.Budget = 0;
    return {};
  }
  auto Inline = [&] {
    enter(Call, Definition);
    Value Result = runFunction();
    Now.forget(frame().Locals);
    Frames.pop_back();
    return Result;
  };
  if (isRecording() || Frames.size() > 1)
    return Inline();

  // The forking function's own calls get a small budget each. One that does not
  // finish counts as unknown.
  State Before = Now;
  int64_t Budget = std::exchange(Shared.Budget, SideBudget);
  llvm::SaveAndRestore Outer(MissedJump);
  Value Result = Inline();
  bool Finished = Shared.Budget > 0 && !MissedJump;
  Shared.Budget = Budget;
  if (Finished)
    return Result;
  Now = std::move(Before);
  return callUnknown(Call);
}

Value Interpreter::unknownResult(Invocation &Call, ArrayRef<Value> MayBe) {
  const auto *E = dyn_cast<CallExpr>(Call.At);
  QualType Type = Call.Callee ? Call.Callee->getReturnType()
                  : E         ? E->getCallReturnType(Context)
                              : Context.IntTy;
  if (!mayPointElsewhere(Type))
    return Type->isRecordType() ? Call.Slot : unknown(Type);
  SmallVector<Value> Targets = {
      {&World.newRoot(Region::Foreign, World.now()), 0}};
  if (Call.Callee && Call.Callee->hasAttr<RestrictAttr>())
    return allocate(Call.At);
  for (const Value &Each : MayBe)
    if (Each.In)
      Targets.push_back(World.somewhereIn(Each));
  Value Result = World.anyOf(Targets, /*IsGuess=*/true);
  if (!Type->isRecordType())
    return Result;
  Now.storeUnknown(Call.Slot, sizeOf(Type), Result);
  return Call.Slot;
}

void Interpreter::trust(const FunctionDecl &Callee) {
  if (isRecording() && !isLibraryFunction(Callee))
    Recorded->Trusted.insert(Callee.getCanonicalDecl());
}

/// A callee without a body is taken at its word: it reads what its arguments
/// reach and any global, and if it `Writes`, then what its non-const ones
/// reach.
Value Interpreter::callByContract(Invocation &Call, bool Writes) {
  trust(*Call.Callee);
  SmallVector<Value> Given;
  SmallVector<std::pair<Value, Poly>> Written;
  // Its word is that its writes change nothing that it reads in globals, or
  // through the arguments that it may write. So those accesses are one group.
  unsigned First = ++Shared.CallGroups;
  llvm::SaveAndRestore Outer(CallGroup);
  for (const auto &[Pointer, Type] : operandsOf(Call)) {
    QualType Target = targetOf(Type);
    bool Mutable = Writes && !Target.isConstQualified();
    SmallVector<Value> Reached = {Pointer};
    if (Target->isIncompleteType()
            ? !Target->isVoidType()
            : Target->isRecordType() || mayPointElsewhere(Target))
      for (const Value &Each : Now.reachableFrom(Pointer))
        Reached.push_back(World.somewhereIn(Each));
    for (const Value &Each : Reached) {
      bool IsTop = &Each == Reached.begin();
      Given.push_back(Each);
      Poly Size = IsTop && !Type->isPointerType() ? sizeOf(Target)
                                                  : World.freshNonNegative();
      CallGroup = Mutable ? First : 0;
      if (Mutable && (IsTop || grantsWrites(Target)))
        Written.emplace_back(Each, Size);
      else if (IsTop || grantsWrites(Target) || mayPointElsewhere(Target))
        read(Each, Size, Call.At);
    }
  }
  CallGroup = First;
  read({World.AnyGlobal, 0}, 1, Call.At);
  for (const auto &[Each, Size] : Written) {
    write(Each, Size, /*Certain=*/false, Call.At);
    Now.storeUnknown(Each, Size);
  }
  for (const auto &[Pointer, Type] : operandsOf(Call))
    if (QualType Target = targetOf(Type);
        Writes && !Target.isConstQualified() && mayPointElsewhere(Target) &&
        isOwn(Pointer))
      Now.storeUnknown(Pointer, World.freshNonNegative(), Given);
  return unknownResult(Call, Given);
}

Value Interpreter::callUnknown(Invocation &Call) {
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Call.Callee);
  report(!Call.Callee                    ? Hazard::IndirectCall
         : Method && Method->isVirtual() ? Hazard::VirtualCall
                                         : Hazard::UnknownCallee,
         Call.At, Call.Callee);
  size_t Before = isRecording() ? Recorded->Passed.size() : 0;
  Value Result = forgetCallEffects(Call);
  if (isRecording() && !Now.Dead)
    Recorded->Incidents.back().PassesOutside =
        llvm::any_of(ArrayRef(Recorded->Passed).drop_front(Before),
                     [&](const auto &Each) { return !isOwn(Each.first); });
  return Result;
}

Value Interpreter::forgetCallEffects(Invocation &Call) {
  for (const auto &[Pointer, Type] : operandsOf(Call)) {
    QualType Target = targetOf(Type);
    SmallVector<Value> Reached = {Pointer};
    if (mayPointElsewhere(Target) || Target->isVoidType() ||
        Target->isRecordType())
      llvm::append_range(Reached, Now.reachableFrom(Pointer));
    for (const Value &Each : Reached) {
      if (isRecording() && !Now.Dead)
        Recorded->Passed.push_back({Each, originOf(Call.At)});
      if (&Each != Reached.begin() || !Target.isConstQualified())
        for (const Alternative &Place : World.expand(Each))
          Place.Target.In->Escaped = true;
    }
  }
  Now.forgetEscaped();
  return unknownResult(Call, {}); // a pointer of unknown origin
}

} // namespace cobra::effects
