// How the interpreter makes a call: it evaluates the operands, finds the
// callee, and follows it if no model stands in for it.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/Types.h"

#include "clang/AST/Attr.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {
namespace {

constexpr size_t DeepestCall = 48;
/// For a call outside any task, which is followed only to learn of aliases.
constexpr int64_t SideBudget = 60'000;

bool cannotThrow(const FunctionDecl &Function) {
  const auto *Prototype = Function.getType()->getAs<FunctionProtoType>();
  return !Function.getASTContext().getLangOpts().CXXExceptions ||
         Function.hasAttr<NoThrowAttr>() ||
         (Prototype &&
          !isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) &&
          Prototype->isNothrow());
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
      Call.Callee->isOverloadedOperator() || isInSystemHeader(*Call.Callee) ||
      Definition->isTemplated() ||
      llvm::any_of(Definition->parameters(),
                   [](const ParmVarDecl *Each) {
                     return Each->getType()->isVariablyModifiedType();
                   }) ||
      Call.Arguments.size() >= Definition->getNumParams() ||
      !collectLoads(Definition->getBody(),
                    *Definition->getParamDecl(Call.Arguments.size()), Fields))
    // In C, a struct's value may be another object, like the target of an `=`.
    return Type->isRecordType() && !Context.getLangOpts().CPlusPlus
               ? materialize(Argument, /*Extended=*/false)
               : evaluate(&Argument);
  Value From = evaluate(Original), Copy = newLocal(Type);
  for (const FieldDecl *Field : Fields)
    read(From + offsetOf(*Field), sizeOf(Field->getType()), &Argument);
  copyContents(Copy, From, Type);
  return Copy;
}

/// Has the writes from access `First` on happen again after the reads from
/// `Later` on, which they then do not cover.
void Interpreter::putWritesLast(size_t First, size_t Later) {
  std::vector<Access> &All = Recorded->Accesses;
  for (size_t Index = First, End = All.size(); Index < Later && World.spend(1);
       ++Index) {
    bool Meets = false;
    for (size_t Next = Later; Next < End && All[Index].IsWrite; ++Next)
      if (!All[Next].IsWrite &&
          mayShareMemory(World, All[Index].Address.In, All[Next].Address.In)) {
        All[Next].Covered = false;
        Meets = true;
      }
    if (Meets)
      All.push_back(Access(All[Index]));
  }
}

std::pair<Value, Value> Interpreter::evaluateInAnyOrder(const Expr *One,
                                                        const Expr *Other) {
  auto Count = [&] { return isRecording() ? Recorded->Accesses.size() : 0; };
  size_t First = Count();
  Value Earlier = evaluate(One);
  size_t Second = Count();
  Value Later = evaluate(Other);
  if (isRecording())
    putWritesLast(First, Second);
  return {Earlier, Later};
}

void Interpreter::addArguments(Invocation &Call,
                               ArrayRef<const Expr *> Arguments) {
  // Compilers differ in the order. So no argument's write covers another's
  // read, and each may come after them all.
  bool InAnyOrder = isRecording() && Arguments.size() > 1;
  size_t First = InAnyOrder ? Recorded->Accesses.size() : 0;
  for (const Expr *Each : Arguments) {
    size_t Own = InAnyOrder ? Recorded->Accesses.size() : 0;
    Value Argument = evaluateArgument(Call, *Each);
    if (InAnyOrder)
      putWritesLast(First, Own);
    QualType Type = Each->getType();
    Call.Arguments.push_back(Type->isPointerType() &&
                                     !Argument.Offset.isConstant()
                                 ? World.dereference(Argument)
                                 : Argument);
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
  if (const auto *Pseudo = dyn_cast<CXXPseudoDestructorExpr>(Callee))
    return evaluate(Pseudo->getBase()), Value{};
  if (E.isUnevaluatedBuiltinCall(Context))
    return unknown(E.getType());
  ArrayRef<const Expr *> Arguments = argumentsOf(E, Call.Callee);
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Call.Callee);
  const auto *Member = dyn_cast<MemberExpr>(Callee);
  if (Arguments.size() < E.getNumArgs()) { // an operator that is a method
    Object = E.getArg(0);
  } else if (Method && Member) {
    Object = Member->getBase();
  } else if (const auto *Bound = dyn_cast<BinaryOperator>(Callee);
             Bound && Bound->isPtrMemOp()) {
    Object = Bound->getLHS();
    if (!Method)
      Callee = Bound->getRHS();
  }
  // An assignment evaluates its right side first.
  const auto *Operator = dyn_cast<CXXOperatorCallExpr>(&E);
  bool RightFirst = Operator && Operator->isAssignmentOp();
  if (RightFirst) {
    for (const Expr *Each : llvm::reverse(Arguments))
      addArguments(Call, Each);
    std::ranges::reverse(Call.Arguments);
    std::ranges::reverse(Call.Types);
  }
  if (Object)
    Call.This = World.dereference(evaluate(Object));
  Value Pointer = Call.Callee ? Value{} : evaluate(Callee);
  if (!RightFirst)
    addArguments(Call, Arguments);
  if (Now.Dead)
    return {};
  if (!Call.Callee && Object) { // through a pointer to a method
    Call.Arguments.push_back(*Call.This);
    Call.Types.push_back(Context.VoidPtrTy);
  }
  if (!Call.Callee)
    return callPointer(Pointer, Call);
  if (Object && Method->isVirtual() && !(Member && Member->hasQualifier()))
    return callVirtual(Call, Object);
  return call(Call);
}

/// The class that decides a virtual call, if that is known. While a
/// constructor or a destructor runs, that is its own class.
const CXXRecordDecl *
Interpreter::dynamicClassOf(const Value &Object,
                            const CXXRecordDecl &Static) const {
  auto HasIt = [&](const CXXRecordDecl &Class, const Value &Address) {
    std::optional<int64_t> Offset = offsetOfBase(Class, Static);
    return Offset && Address + *Offset == Object;
  };
  for (const Frame &Each : llvm::reverse(Frames)) {
    if (!isa<CXXConstructorDecl, CXXDestructorDecl>(Each.Function) ||
        Each.This.In != Object.In)
      continue;
    const CXXRecordDecl *Class =
        cast<CXXMethodDecl>(Each.Function)->getParent();
    if (HasIt(*Class, Each.This))
      return Class;
    if (Class->isPolymorphic())
      return nullptr;
  }
  QualType Type = Object.In->Type;
  const CXXRecordDecl *Class =
      Type.isNull() ? nullptr : Type->getAsCXXRecordDecl();
  if (Class && HasIt(*Class, {Object.In, 0}))
    return Class;
  return nullptr;
}

Value Interpreter::callVirtual(Invocation &Call, const Expr *Object) {
  const auto &Method = *cast<CXXMethodDecl>(Call.Callee);
  const CXXRecordDecl &Static = *Method.getParent();
  const CXXMethodDecl *Known = nullptr;
  if (Method.hasAttr<FinalAttr>() || Static.isEffectivelyFinal())
    Known = &Method;
  else if (const CXXRecordDecl *Class = dynamicClassOf(*Call.This, Static))
    Known = Method.getCorrespondingMethodInClass(Class);
  else if (Object)
    Known = Method.getDevirtualizedMethod(Object, /*IsAppleKext=*/false);
  // A covariant result would have to be moved too.
  if (std::optional<int64_t> Offset =
          Known ? offsetOfBase(*Known->getParent(), Static) : std::nullopt;
      Offset && !Known->isPureVirtual() &&
      Context.hasSameType(Known->getReturnType(), Method.getReturnType())) {
    Call.Callee = Known;
    Call.This = *Call.This + -*Offset;
    return call(Call);
  }
  return Shared.Directives.isVouched(Method)
             ? callByContract(Call, /*Writes=*/true)
             : callUnknown(Call);
}

Value Interpreter::callPointer(const Value &Pointer, Invocation &Call) {
  Alternatives Targets = World.expand(Pointer);
  if (Targets.empty() || llvm::any_of(Targets, [](const Alternative &Each) {
        const auto *Method =
            dyn_cast_or_null<CXXMethodDecl>(Each.Target.In->Decl);
        return Each.Target.In->Kind != Region::Function ||
               (Method && Method->isInstance());
      }))
    return callUnknown(Call);
  State Before = Now, After = deadState();
  Value Result;
  for (const Alternative &Each : Targets) {
    Now = Before;
    Now.Reach /= static_cast<double>(Targets.size());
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
  return llvm::any_of(Call.operands(),
                      [](const Operand &Each) {
                        QualType Target = Each.Type->getPointeeType();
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

  MissedJump |= Callee.hasAttr<ReturnsTwiceAttr>();
  bool LibraryThrows = isInSystemHeader(Callee) && !cannotThrow(Callee);
  if (LibraryThrows)
    mayThrow();
  if (LibraryThrows && isRecording() &&
      (Call.name() == "at" || Call.name() == "substr" ||
       Call.name().starts_with("sto")))
    Recorded->Throws.push_back(originOf(Call.At));
  std::optional<Value> Result = callModel(Call);
  if (Result && LibraryThrows)
    mayThrow();
  if (!Result)
    Result = follow(Call);
  if (!Result && Callee.hasAttr<ConstAttr>()) {
    trust(Callee);
    Result = unknownResult(Call, Call.Arguments);
  }
  if (!Result &&
      (Callee.hasAttr<PureAttr>() || Shared.Directives.isVouched(Callee)))
    Result = callByContract(Call, /*Writes=*/!Callee.hasAttr<PureAttr>());
  if (!Result)
    Result = callUnknown(Call);
  Now.Dead |= Callee.isNoReturn();
  return *Result;
}

std::optional<Value> Interpreter::follow(Invocation &Call) {
  const FunctionDecl *Definition = nullptr;
  if (!Call.Callee->hasBody(Definition) || Call.Callee->isWeak() ||
      Definition->isTemplated())
    return {};
  if (isRecording() || CurrentMode == Mode::Probe || mayHandBack(Call))
    return callBody(Call, *Definition);
  if (isWatched() && !Now.Pending.empty()) {
    Interpreter Probe = *this;
    Probe.CurrentMode = Mode::Probe;
    Probe.callBody(Call, *Definition);
  }
  return {};
}

/// Returns whether the work was finished.
bool Interpreter::withSideBudget(llvm::function_ref<void()> Work) {
  int64_t Rest = World.Budget - std::min(World.Budget, SideBudget);
  World.Budget -= Rest;
  Work();
  bool Finished = World.Budget > 0;
  World.Budget = Rest + std::max<int64_t>(World.Budget, 0);
  return Finished;
}

void Interpreter::enter(const Invocation &Call,
                        const FunctionDecl &Definition) {
  Frames.push_back({&Definition,
                    World.addCall({Call.At, &Definition, frame().Call,
                                   Call.This.value_or(Value{})}),
                    deadState()});
  frame().This = Call.This.value_or(Value{});
  frame().Slot = Call.Slot;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Definition);
      Method && Method->getParent()->isLambda())
    noteClosures(frame().This, Context.getRecordType(Method->getParent()));
  for (size_t Index = Definition.getNumParams(); Index < Call.Arguments.size();
       ++Index)
    frame().Variadic.push_back({Call.Arguments[Index], Call.Types[Index]});
  for (auto [Index, Parameter] : llvm::enumerate(Definition.parameters())) {
    QualType Type = Parameter->getType();
    Value Argument =
        Index < Call.Arguments.size() ? Call.Arguments[Index] : unknown(Type);
    // Without a prototype, nothing has converted it yet.
    if (Index < Call.Types.size() && Type->isIntegerType() &&
        Call.Types[Index]->isIntegerType() &&
        !Context.hasSameUnqualifiedType(Type, Call.Types[Index]))
      Argument = convert(Argument, Call.Types[Index], Type);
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
    World.Budget = 0;
    return {};
  }
  auto Inline = [&] {
    enter(Call, Definition);
    Value Result = runFunction();
    Now.forget(frame().Locals);
    Frames.pop_back();
    return Result;
  };
  if (isRecording() || !isInFirstFrame())
    return Inline();

  // The forking function's own calls get a small budget each. One that does not
  // finish counts as unknown.
  State Before = Now;
  llvm::SaveAndRestore Outer(MissedJump, false);
  Value Result;
  if (withSideBudget([&] { Result = Inline(); }) && !MissedJump)
    return Result;
  Now = std::move(Before);
  return callUnknown(Call);
}

} // namespace cobra::effects
