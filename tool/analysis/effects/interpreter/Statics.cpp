// The initializers of static and thread-local variables, which run only the
// first time.
#include "analysis/effects/interpreter/Interpreter.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {

void Interpreter::initializeStatic(const VarDecl &Variable) {
  const Expr *Init = Variable.getAnyInitializer();
  if (!Init || Init->isValueDependent() ||
      llvm::is_contained(Initializing, &Variable))
    return;
  bool IsConstant =
      !Context.getLangOpts().CPlusPlus ||
      Variable.getInitializingDeclaration()->hasConstantInitialization();
  bool IsPointer = Variable.getType()->isPointerType() ||
                   Variable.getType()->isReferenceType();
  if (IsConstant && !IsPointer)
    return;
  Poly IsFirst = World.isNonNegative(World.fresh());
  State Skipped = Now;
  Skipped.assume(1 - IsFirst);
  Now.assume(IsFirst);

  size_t Accesses = isRecording() ? Recorded->Accesses.size() : 0;
  size_t Incidents = isRecording() ? Recorded->Incidents.size() : 0;
  size_t Throws = isRecording() ? Recorded->Throws.size() : 0;
  // A thread's variable is made anew if the task runs again on another.
  bool RunsOnce = isRecording() && !Variable.getTLSKind();
  Time TaskBegan = OwnSince;
  if (RunsOnce)
    OwnSince = World.now();
  Initializing.push_back(&Variable);
  size_t Temporaries = frame().Temporaries.size();
  Value StandIn = newLocal(Variable.getType());
  initialize(StandIn, Variable.getType(), Init);
  endFullExpression(Temporaries);
  Value Target = IsPointer ? Now.load(StandIn, PointerCell) : Value{};
  if (!isRecording())
    Now.escape(StandIn);
  Initializing.pop_back();
  OwnSince = TaskBegan;
  // One that throws is tried again.
  if (RunsOnce && Recorded->Throws.size() == Throws)
    keepLastingEffects(Accesses, Incidents);
  Now.join(Skipped, IsFirst);
  // The variable may still lead there, whichever call has initialized it.
  if (!Target.In || isOwn(Target))
    return;
  if (Variable.getType()->isReferenceType())
    bind(Variable, World.anyOf({Target, addressOf(Variable)}));
  else
    Now.storeUnknown(addressOf(Variable), PointerSize, Target);
}

/// The initializer of a static is never abandoned and never repeated, so it may
/// do as it likes. But the second run of a task would miss what it did to the
/// task's own memory, and would read or undo what it did to memory that the
/// task had used before it.
void Interpreter::keepLastingEffects(size_t Accesses, size_t Incidents) {
  ArrayRef<Access> All = Recorded->Accesses;
  auto WasUsed = [&](const Value &Address) {
    return isOwn(Address) ||
           llvm::any_of(All.take_front(Accesses), [&](const Access &Old) {
             return mayShareMemory(World, Old.Address.In, Address.In);
           });
  };
  const Access *Harmful =
      llvm::find_if(All.drop_front(Accesses), [&](const Access &Each) {
        return Each.IsWrite && WasUsed(Each.Address);
      });
  bool UsedGlobals =
      llvm::any_of(All.take_front(Accesses), [](const Access &Old) {
        return Old.Address.In->Kind == Region::Global;
      });
  auto &Met = Recorded->Incidents;
  Met.erase(std::remove_if(
                Met.begin() + static_cast<ptrdiff_t>(Incidents), Met.end(),
                [&](const Incident &Each) {
                  return infoOf(Each.What).Class == HazardClass::SideEffect ||
                         (!Each.PassesOutside && !UsedGlobals);
                }),
            Met.end());
  if (Harmful != All.end())
    Met.push_back({Hazard::StaticInitializer, Harmful->From});
  Recorded->Accesses.resize(Accesses, {});
}

} // namespace cobra::effects
