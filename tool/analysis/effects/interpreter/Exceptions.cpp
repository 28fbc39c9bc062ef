// How the interpreter follows exceptions. Wherever one may be thrown, the state
// joins the innermost landing. A destructor of the user's has one, as a try
// block does, for it may see other values then than at the end of its block.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/Types.h"

using namespace clang;

namespace cobra::effects {

void Interpreter::mayThrow() {
  if (Landings.empty() || Now.Dead)
    return;
  Landings.back().Thrown.join(Now);
  Landings.back().Thrown.Reach = 0;
}

void Interpreter::evaluateThrow(const CXXThrowExpr &Throw) {
  if (const Expr *Thrown = Throw.getSubExpr()) {
    Value Object = Thrown->getType()->isRecordType()
                       ? newLocal(Thrown->getType())
                       : Value{};
    if (Object.In)
      initialize(Object, Thrown->getType(), Thrown);
    // A handler's pointers lead anywhere.
    Now.escape(Object.In ? Object : evaluate(Thrown));
    if (hasUserDestructor(Thrown->getType()))
      report(Hazard::ExceptionDestructor, &Throw);
  }
  if (isRecording() && !Now.Dead)
    Recorded->Throws.push_back(originOf(&Throw));
  mayThrow();
  Now.Dead = true;
}

Interpreter::Cleanup Interpreter::cleanupFor(const Value &Address,
                                             QualType Type, const Stmt *At) {
  Cleanup New{.Address = Address, .Type = Type, .At = At, .Reach = Now.Reach};
  if (Context.getLangOpts().CXXExceptions && hasUserDestructor(Type))
    Landings.push_back({New.Landing = ++LastLanding, deadState()});
  return New;
}

void Interpreter::unwind(const Cleanup &Each) {
  auto Own = llvm::find_if(
      Landings, [&](const Landing &Open) { return Open.Id == Each.Landing; });
  if (Own == Landings.end())
    return;
  State Normal = std::exchange(Now, std::move(Own->Thrown));
  Landings.erase(Own);
  runCleanup(Each);
  mayThrow();
  Now = std::move(Normal);
}

void Interpreter::declareCaught(const VarDecl &Variable, const Stmt &Handler) {
  auto Fill = [&](const Value &Object) {
    Now.storeUnknown(Object, World.fresh(), unknown(Context.VoidPtrTy));
    return Object;
  };
  Value Address = Fill(rebind(Variable));
  const auto *Copy = dyn_cast_or_null<CXXConstructExpr>(
      Variable.getInit() ? Variable.getInit()->IgnoreImplicit() : nullptr);
  if (Copy && !Copy->getConstructor()->isTrivial()) {
    Invocation Call{
        &Handler,
        Copy->getConstructor(),
        Address,
        {Fill(newLocal(Variable.getType()))},
        {Context.getLValueReferenceType(Variable.getType().withConst())}};
    call(Call);
  }
  if (hasUserDestructor(Variable.getType()))
    frame().Cleanups.push_back(
        cleanupFor(Address, Variable.getType(), &Handler));
}

void Interpreter::runTry(const CXXTryStmt &Try) {
  // A handler is analysed even if nothing is seen to throw.
  Landings.push_back({++LastLanding, Now});
  run(Try.getTryBlock());
  State After = std::exchange(Now, std::move(Landings.back().Thrown));
  Landings.pop_back();
  Now.Reach = 0;
  mayThrow();
  if (isInFirstFrame())
    for (State *Each : {&After, &Now})
      llvm::erase_if(Each->Pending, [&](const auto &Running) {
        return Running->Owner->Forker->Body == Try.getTryBlock();
      });
  const State Caught = Now;
  for (unsigned Index = 0; Index < Try.getNumHandlers(); ++Index) {
    Now = Caught;
    runScoped([&] {
      if (const VarDecl *Exception = Try.getHandler(Index)->getExceptionDecl())
        declareCaught(*Exception, *Try.getHandler(Index));
      run(Try.getHandler(Index)->getHandlerBlock());
    });
    After.join(Now);
  }
  Now = std::move(After);
}

} // namespace cobra::effects
