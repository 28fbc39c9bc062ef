// Removes the calls of the run-time check that could lead to no report.
#include "check/Hooks.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Scalar/SROA.h"

using namespace llvm;

namespace cobra {
namespace {

using Calls = SmallVector<CallBase *>;

bool isHook(const CallBase &Call) { return Call.hasFnAttr(HookAttribute); }

/// The runtime copies the list that describes a task's variables.
bool isArgumentList(const CallBase &Call, const Use &Given) {
  const Function *Callee = Call.getCalledFunction();
  if (!Callee || !Call.isArgOperand(&Given))
    return false;
  unsigned Index = Call.getArgOperandNo(&Given);
  return (Callee->getName() == "cobra_check_fork" && Index == 2) ||
         (Callee->getName() == "cobra_check_loop" && Index == 1);
}

/// Gathers the hooks for an address. False if other code may learn of it.
bool findHooksOfPrivate(Value &Address, Calls &Hooks) {
  return all_of(Address.uses(), [&](Use &Each) {
    User *By = Each.getUser();
    if (isa<GetElementPtrInst>(By))
      return findHooksOfPrivate(*By, Hooks);
    if (isa<StoreInst>(By))
      return Each.getOperandNo() == StoreInst::getPointerOperandIndex();
    auto *Call = dyn_cast<CallBase>(By);
    if (!Call)
      return isa<LoadInst, ICmpInst>(By);
    if (isHook(*Call))
      Hooks.push_back(Call);
    return isHook(*Call) || isa<MemIntrinsic, LifetimeIntrinsic>(Call) ||
           isArgumentList(*Call, Each) ||
           (Call->isArgOperand(&Each) &&
            Call->isByValArgument(Call->getArgOperandNo(&Each)));
  });
}

bool isOnSameLine(const DILocation *One, const DILocation *Other) {
  return One && Other && One->getLine() == Other->getLine() &&
         One->getScope() == Other->getScope() &&
         One->getInlinedAt() == Other->getInlinedAt();
}

bool isRead(const CallBase &Hook) {
  return Hook.getCalledFunction()->getName().contains("read");
}

/// A line that reads the same bytes twice in a row need only say so once.
bool pruneRepeatedReads(BasicBlock &Block) {
  constexpr size_t MostRemembered = 16;
  Calls Reads;
  bool Changed = false;
  for (Instruction &Each : make_early_inc_range(Block)) {
    auto *Call = dyn_cast<CallBase>(&Each);
    if (!Call || isa<IntrinsicInst>(Call))
      continue;
    if (!isHook(*Call) || !isRead(*Call) || Reads.size() == MostRemembered) {
      Reads.clear();
    } else if (any_of(Reads, [&](const CallBase *Earlier) {
                 return Earlier->isIdenticalTo(Call) &&
                        isOnSameLine(Earlier->getDebugLoc(),
                                     Call->getDebugLoc());
               })) {
      Call->eraseFromParent();
      Changed = true;
    } else {
      Reads.push_back(Call);
    }
  }
  return Changed;
}

} // namespace

bool pruneLocalHooks(Function &F) {
  Calls Needless;
  auto Consider = [&](Value &Local) {
    if (Calls Hooks; findHooksOfPrivate(Local, Hooks))
      append_range(Needless, Hooks);
  };
  for (Argument &Each : F.args())
    if (Each.hasByValAttr())
      Consider(Each);
  for (Instruction &Each : instructions(F))
    if (isa<AllocaInst>(Each))
      Consider(Each);
  for (CallBase *Each : Needless)
    Each->eraseFromParent();
  return !Needless.empty();
}

PreservedAnalyses PruneHooksPass::run(Function &F,
                                      FunctionAnalysisManager &Analyses) {
  PreservedAnalyses Kept;
  Kept.preserveSet<CFGAnalyses>();
  bool Changed = false;
  // A variable that moves to a register may have held the address of another.
  for (; pruneLocalHooks(F); Changed = true) {
    Analyses.invalidate(F, Kept);
    SROAPass(SROAOptions::PreserveCFG).run(F, Analyses);
  }
  for (BasicBlock &Each : F)
    Changed |= pruneRepeatedReads(Each);
  return Changed ? Kept : PreservedAnalyses::all();
}

} // namespace cobra
