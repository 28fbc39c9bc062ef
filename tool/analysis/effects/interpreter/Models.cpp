// The calls that the interpreter does not follow: those that a model stands in
// for, those that are taken at their word, and unknown ones.
#include "analysis/effects/interpreter/Interpreter.h"
#include "analysis/effects/models/Arguments.h"
#include "support/LibraryFunctions.h"
#include "support/Types.h"

#include "clang/AST/Attr.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {

class ModelHost final : public Machine {
public:
  ModelHost(Interpreter &Run, Invocation &Call)
      : Machine(Run.Context, Run.Shared.Calls, Run.World, Run.Now), Run(Run),
        Call(Call) {}

  Poly sizeOf(QualType Type) override { return Run.sizeOf(Type); }
  bool isOwn(const Value &Address) const override { return Run.isOwn(Address); }

  void read(const Value &Address, const Poly &Size, Reading As) override {
    Run.read(Address, Size, Call.At, As);
  }
  void write(const Value &Address, const Poly &Size, bool Certain) override {
    Run.write(Address, Size, Certain, Call.At);
  }
  void report(Hazard What, const FunctionDecl *Callee) override {
    Run.report(What, Call.At, Callee);
  }

  Value load(const Value &Address, QualType Type) override {
    return Run.load(Address, Type, Call.At);
  }
  void store(const Value &Address, QualType Type,
             const Value &Content) override {
    Run.store(Address, Type, Content, Call.At);
  }
  void copyObject(const Value &To, const Value &From, QualType Type) override {
    Run.copyObject(To, From, Type, Call.At);
  }

  Value newLocal(QualType Type) override { return Run.newLocal(Type); }
  Value allocate() override {
    if (!Call.Callee->isExternC() || Call.name().contains("operator_new"))
      Run.runReplacedAllocator(Call.At);
    return Run.allocate(Call.At);
  }
  Value evaluateDefault(const Expr &Default, const Value &Object) override {
    llvm::SaveAndRestore This(Run.frame().Aggregate, Object);
    return Run.evaluate(&Default);
  }
  void release(const Value &Pointer) override { Run.release(Pointer, Call.At); }

  bool isRecording() const override { return Run.isRecording(); }
  bool isInitializingStatic() const override {
    return !Run.Initializing.empty();
  }
  ArrayRef<Operand> variadicArguments() override {
    return Run.frame().Variadic;
  }
  void repeat(const void *Key, llvm::function_ref<void()> Body) override {
    Run.repeat(Key, Body);
  }
  Value call(Invocation &Inner) override { return Run.call(Inner); }
  void callPointer(const Value &Pointer, Invocation &Inner) override {
    Run.callPointer(Pointer, Inner);
  }
  void callUnknown(Invocation &Inner) override { Run.callUnknown(Inner); }
  Value forgetCallEffects() override { return Run.forgetCallEffects(Call); }

private:
  Interpreter &Run;
  Invocation &Call;
};

std::optional<Value> Interpreter::callModel(Invocation &Call) {
  ModelHost Host(*this, Call);
  std::optional<Value> Result = callStandardLibrary(Host, Call);
  return Result ? Result : callCLibrary(Host, Call);
}

Value Interpreter::unknownResult(Invocation &Call, ArrayRef<Value> MayBe) {
  const auto *E = dyn_cast<CallExpr>(Call.At);
  QualType Type = Call.Callee ? Call.Callee->getReturnType()
                  : E         ? E->getCallReturnType(Context)
                              : Context.IntTy;
  if (Type->isRecordType() && Call.Slot.In)
    overwrite(Call.Slot, Type, Call.At);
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
  mayThrow();
  ModelHost Host(*this, Call);
  // Its word is that what it writes through an argument changes nothing that it
  // has read through the same one, or in a global. So each argument's accesses
  // are a group, and its reads of globals come last.
  llvm::SaveAndRestore Outer(CallGroup);
  SmallVector<std::pair<Reached, unsigned>> All;
  // It may hand out any of these, or an address that only it knows.
  SmallVector<Value> Given = {
      {&World.newRoot(Region::Foreign, World.now()), 0}};
  for (const Operand &Each : Call.operands()) {
    CallGroup = ++Shared.CallGroups;
    for (const Reached &Part : reachedBy(Host, Each, Using::Fully)) {
      read(Part.Start, Part.Size, Call.At);
      Given.push_back(World.somewhereIn(Part.Start));
      All.emplace_back(Part, CallGroup);
    }
  }
  for (const auto &[Part, Group] : All)
    if (CallGroup = Group; Writes && Part.Writable)
      Host.change(Part, Given);
  read({World.AnyGlobal, 0}, 1, Call.At);
  mayThrow();
  return unknownResult(Call, ArrayRef(Given).drop_front());
}

Value Interpreter::callUnknown(Invocation &Call) {
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Call.Callee);
  report(!Call.Callee                    ? Hazard::IndirectCall
         : Method && Method->isVirtual() ? Hazard::VirtualCall
                                         : Hazard::UnknownCallee,
         Call.At, Call.Callee);
  mayThrow();
  size_t Before = isRecording() ? Recorded->Passed.size() : 0;
  Value Result = forgetCallEffects(Call);
  if (isRecording() && !Now.Dead)
    Recorded->Incidents.back().PassesOutside =
        llvm::any_of(ArrayRef(Recorded->Passed).drop_front(Before),
                     [&](const auto &Each) { return !isOwn(Each.first); });
  mayThrow();
  return Result;
}

Value Interpreter::forgetCallEffects(Invocation &Call) {
  for (const auto &[Pointer, Type] : Call.operands()) {
    if (!Pointer.In)
      continue;
    Now.escape(Pointer);
    if (!isRecording() || Now.Dead)
      continue;
    QualType Target = Type->isRecordType() ? Type : Type->getPointeeType();
    SmallVector<Value> Reached = {Pointer};
    if (!Target.isNull() && (mayPointElsewhere(Target) ||
                             Target->isVoidType() || Target->isRecordType()))
      llvm::append_range(Reached, Now.reachableFrom(Pointer));
    for (const Value &Each : Reached) {
      Recorded->Passed.push_back({Each, originOf(Call.At)});
      // The call has been reported, so what it may have stored need not be.
      for (const Alternative &Place : World.expand(Each))
        Place.Target.In->OwnsPointees = true;
    }
  }
  forgetEscaped();
  return unknownResult(Call, {}); // a pointer of unknown origin
}

} // namespace cobra::effects
