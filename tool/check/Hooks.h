// The calls that tell the run-time check of a load or a store.
#ifndef COBRA_CHECK_HOOKS_H
#define COBRA_CHECK_HOOKS_H

#include "llvm/IR/PassManager.h"

namespace cobra {

/// Marks a function whose first argument is an address that it only notes.
constexpr llvm::StringLiteral HookAttribute = "cobra-check-hook";

/// Adds a call for each access. ThreadSanitizer's pass runs after the
/// optimizer, which has by then dropped some accesses and moved others off
/// their lines. This one runs first, so the check sees what the source says.
struct AddHooksPass : llvm::PassInfoMixin<AddHooksPass> {
  llvm::PreservedAnalyses run(llvm::Module &M, llvm::ModuleAnalysisManager &);
  static bool isRequired() { return true; }
};

/// Removes the calls that could lead to no report, as inlining reveals them.
struct PruneHooksPass : llvm::PassInfoMixin<PruneHooksPass> {
  llvm::PreservedAnalyses run(llvm::Function &F,
                              llvm::FunctionAnalysisManager &Analyses);
};

/// Removes the calls for local variables that no other task can reach. Returns
/// whether there were any.
bool pruneLocalHooks(llvm::Function &F);

} // namespace cobra

#endif
