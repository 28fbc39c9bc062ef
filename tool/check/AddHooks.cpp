// Makes a module call the run-time check for each of its accesses.
#include "check/Hooks.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstVisitor.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace cobra {
namespace {

bool isConstantData(const Value *Address) {
  const auto *Global = dyn_cast<GlobalVariable>(getUnderlyingObject(Address));
  return Global && Global->isConstant();
}

/// Whether a load is how Clang assigns to a bit-field, which the source does
/// not thereby read.
bool keepsOtherBits(LoadInst &Load) {
  using namespace PatternMatch;
  Value *Last = &Load;
  for (int Step = 0; Step < 3 && Last; ++Step) // and, or, store
    Last = Last->hasOneUse() ? Last->user_back() : nullptr;
  auto *Store = dyn_cast_or_null<StoreInst>(Last);
  return Store && Store->getPointerOperand() == Load.getPointerOperand() &&
         match(Store->getValueOperand(),
               m_Or(m_And(m_Specific(&Load), m_ConstantInt()), m_Value()));
}

/// Each call must keep its own return address, which is how its line is found.
void keepApart(CallBase &Call) { Call.addFnAttr(Attribute::NoMerge); }

/// The check wraps the library's functions. The optimizer must not work out
/// what one of them does, nor put other calls in its place.
void makeOpaque(CallBase &Call, Function &Callee) {
  auto IsPointer = [](const Value *Each) {
    return Each->getType()->isPointerTy();
  };
  if (!IsPointer(&Call) && none_of(Call.args(), IsPointer))
    return;
  Call.removeFnAttr(Attribute::Builtin);
  Callee.addFnAttr(Attribute::NoBuiltin);
  if (Call.doesNotAccessMemory())
    return;
  Call.removeFnAttr(Attribute::Memory);
  Callee.removeFnAttr(Attribute::Memory);
}

class Instrumenter : public InstVisitor<Instrumenter> {
public:
  explicit Instrumenter(Module &M)
      : M(M), Layout(M.getDataLayout()), Builder(M.getContext()) {}

  void run(Function &F) {
    SmallVector<Instruction *> Original;
    for (BasicBlock &Block : F)
      append_range(Original, make_pointer_range(Block));
    for (Instruction *Each : Original) {
      Builder.SetInsertPoint(Each);
      // A call needs a location even where Clang gave the access none.
      if (DISubprogram *Scope = F.getSubprogram();
          Scope && !Each->getDebugLoc())
        Builder.SetCurrentDebugLocation(
            DILocation::get(F.getContext(), 0, 0, Scope));
      visit(Each);
    }
  }

  void visitLoadInst(LoadInst &Load) {
    if (Load.isAtomic())
      noteAtomic("load", Load, Load.getPointerOperand(), Load.getType());
    else if (!keepsOtherBits(Load))
      note("read", Load.getPointerOperand(), sizeOf(Load.getType()));
  }

  void visitStoreInst(StoreInst &Store) {
    Type *Stored = Store.getValueOperand()->getType();
    if (Store.isAtomic())
      noteAtomic("store", Store, Store.getPointerOperand(), Stored);
    else
      note("write", Store.getPointerOperand(), sizeOf(Stored));
  }

  void visitAtomicRMWInst(AtomicRMWInst &Update) {
    moveAfter(Update);
    AtomicRMWInst::BinOp Does = Update.getOperation();
    if (Does == AtomicRMWInst::Add || Does == AtomicRMWInst::Sub)
      noteAtomic("add", Update, Update.getPointerOperand(), Update.getType(),
                 {bitsOf(&Update)});
    else
      noteAtomic("swap", Update, Update.getPointerOperand(), Update.getType(),
                 {bitsOf(&Update), Builder.getInt32(1)});
  }

  void visitAtomicCmpXchgInst(AtomicCmpXchgInst &Swap) {
    moveAfter(Swap);
    Value *Before = Builder.CreateExtractValue(&Swap, 0);
    Value *Succeeded = Builder.CreateZExt(Builder.CreateExtractValue(&Swap, 1),
                                          Builder.getInt32Ty());
    noteAtomic("swap", Swap, Swap.getPointerOperand(), Before->getType(),
               {bitsOf(Before), Succeeded});
  }

  void visitMemSetInst(MemSetInst &Set) {
    note("write", Set.getRawDest(), Set.getLength());
  }

  void visitMemTransferInst(MemTransferInst &Copy) {
    note("read", Copy.getRawSource(), Copy.getLength());
    note("write", Copy.getRawDest(), Copy.getLength());
  }

  void visitIntrinsicInst(IntrinsicInst &) {}

  void visitCallBase(CallBase &Call) {
    if (Call.isInlineAsm())
      return;
    for (unsigned Index = 0; Index < Call.arg_size(); ++Index)
      if (Call.isByValArgument(Index))
        note("read", Call.getArgOperand(Index),
             sizeOf(Call.getParamByValType(Index)));
    keepApart(Call);
    if (Function *Callee = Call.getCalledFunction();
        Callee && Callee->isDeclaration())
      makeOpaque(Call, *Callee);
  }

private:
  Value *sizeOf(Type *Accessed) {
    return Builder.CreateTypeSize(Builder.getInt64Ty(),
                                  Layout.getTypeStoreSize(Accessed));
  }

  Value *bitsOf(Value *Number) {
    Type *Same = Builder.getIntNTy(Layout.getTypeSizeInBits(Number->getType()));
    return Builder.CreateZExtOrTrunc(
        Builder.CreateBitOrPointerCast(Number, Same), Builder.getInt64Ty());
  }

  void moveAfter(Instruction &Done) {
    DebugLoc Line = Builder.getCurrentDebugLocation();
    Builder.SetInsertPoint(Done.getNextNode());
    Builder.SetCurrentDebugLocation(Line);
  }

  CallInst *call(const Twine &Name, ArrayRef<Value *> Arguments) {
    auto Types =
        map_to_vector(Arguments, [](Value *V) { return V->getType(); });
    FunctionCallee Hook = M.getOrInsertFunction(
        Name.str(), FunctionType::get(Builder.getVoidTy(), Types, false));
    auto &Declared = *cast<Function>(Hook.getCallee());
    Declared.addFnAttr(Attribute::NoUnwind);
    CallInst *Call = Builder.CreateCall(Hook, Arguments);
    Call->setTailCallKind(CallInst::TCK_NoTail);
    // Functions are inlined as they would be without the check.
    Call->addFnAttr(Attribute::get(M.getContext(), "call-inline-cost", "0"));
    keepApart(*Call);
    return Call;
  }

  void note(StringRef Deed, Value *Address, Value *Bytes) {
    if (Address->getType()->getPointerAddressSpace() || isConstantData(Address))
      return;
    const auto *Fixed = dyn_cast<ConstantInt>(Bytes);
    uint64_t Size = Fixed ? Fixed->getZExtValue() : 0;
    CallInst *Call =
        isPowerOf2_64(Size) && Size <= 16
            ? call("__tsan_" + Deed + Twine(Size), Address)
            : call("__tsan_" + Deed + "_range",
                   {Address, Builder.CreateZExt(Bytes, Builder.getInt64Ty())});
    Function &Hook = *Call->getCalledFunction();
    Hook.addFnAttr(HookAttribute);
    Hook.setOnlyAccessesInaccessibleMemory();
  }

  /// The check looks at the value that the operation leaves, so it comes after.
  void noteAtomic(StringRef Deed, Instruction &Done, Value *Address,
                  Type *Object, ArrayRef<Value *> More = {}) {
    if (More.empty())
      moveAfter(Done);
    SmallVector<Value *> Arguments = {Address, sizeOf(Object)};
    append_range(Arguments, More);
    call("cobra_check_atomic_" + Deed, Arguments);
  }

  Module &M;
  const DataLayout &Layout;
  IRBuilder<> Builder;
};

/// The code generator calls these for the intrinsics, which are already noted.
/// The program's own calls get names by which the check can tell them apart.
void renameMemoryFunctions(Module &M) {
  for (StringRef Name : {"memcpy", "memmove", "memset"})
    if (Function *Called = M.getFunction(Name);
        Called && Called->isDeclaration())
      Called->setName("__tsan_" + Name);
}

} // namespace

PreservedAnalyses AddHooksPass::run(Module &M, ModuleAnalysisManager &) {
  constexpr StringRef Constructor = "cobra_check.module_ctor";
  if (M.getFunction(Constructor)) // it is bitcode that has been here before
    return PreservedAnalyses::all();
  Instrumenter Hooks(M);
  for (Function &Each : M) {
    if (Each.isDeclaration() || Each.hasFnAttribute(Attribute::Naked))
      continue;
    Hooks.run(Each);
    pruneLocalHooks(Each);
  }
  renameMemoryFunctions(M);
  Function *Start =
      createSanitizerCtorAndInitFunctions(M, Constructor, "__tsan_init", {}, {})
          .first;
  Start->addFnAttr("disable-tail-calls", "true");
  appendToGlobalCtors(M, Start, /*Priority=*/0);
  return PreservedAnalyses::none();
}

} // namespace cobra
