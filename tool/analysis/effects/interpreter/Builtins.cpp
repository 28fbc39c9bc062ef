// Inline assembly, atomic operations and va_arg: what is like a call of a
// library function, but has a syntax of its own.
#include "analysis/effects/interpreter/Interpreter.h"
#include "support/Types.h"

using namespace clang;

namespace cobra::effects {

void Interpreter::runAsm(const AsmStmt &Asm) {
  const auto *Gnu = dyn_cast<GCCAsmStmt>(&Asm);
  std::string Template = Gnu ? Gnu->generateAsmString(Context) : "?";
  StringRef Text = StringRef(Template).trim();
  bool Opaque = Asm.isVolatile() || Asm.getNumOutputs() == 0;
  for (unsigned Index = 0; Index < Asm.getNumClobbers(); ++Index)
    Opaque |= Asm.getClobber(Index) == "memory";
  for (unsigned Index = 0; Index < Asm.getNumInputs(); ++Index) {
    const Expr &Input = *Asm.getInputExpr(Index);
    Value Operand = evaluateFull(&Input);
    if (Input.isGLValue())
      read(Operand, sizeOf(Input.getType()), &Input);
    Now.escape(Operand);
    Opaque |= Input.getType()->isPointerType();
  }
  for (unsigned Index = 0; Index < Asm.getNumOutputs(); ++Index) {
    const Expr &Output = *Asm.getOutputExpr(Index);
    Value Address = evaluateFull(&Output);
    Poly Size = sizeOf(Output.getType());
    Value Old = Now.load(Address, scalarOf(Output.getType()));
    if (Asm.isOutputPlusConstraint(Index))
      read(Address, Size, &Output);
    write(Address, Size, /*Certain=*/false, &Output);
    bool IsUpdate = Asm.isOutputPlusConstraint(Index);
    Now.storeUnknown(Address, Size,
                     IsUpdate ? World.somewhereIn(Old)
                              : unknown(Output.getType()));
  }
  bool OnlyWaits =
      (Text == "nop" || Text == "pause") && Asm.getNumInputs() == 0;
  if (Opaque && !Text.empty() && !OnlyWaits)
    report(Hazard::Assembly, &Asm);
  if (Opaque && !isRecording())
    forgetEscaped();
  MissedJump |= Gnu && Gnu->isAsmGoto();
}

Value Interpreter::evaluateAtomic(const AtomicExpr &Atomic) {
  Value Address = World.dereference(evaluate(Atomic.getPtr()));
  QualType Type = Atomic.getValueType();
  Poly Size = sizeOf(Type);
  bool OnlyLoads = Atomic.getOpAsString().contains("load");
  SmallVector<Value> Pointers, Places; // some forms pass values by address
  auto AddPointersAt = [&](const Value &Place) {
    read(Place, Size, &Atomic);
    if (mayPointElsewhere(Type))
      for (const Value &Each : Now.pointersIn(Place))
        Pointers.push_back(World.somewhereIn(Each));
  };
  for (const Expr *Each :
       ArrayRef(Atomic.getSubExprs(), Atomic.getNumSubExprs())) {
    if (Each == Atomic.getPtr())
      continue;
    Value Operand = evaluate(Each);
    QualType Target = Each->getType()->getPointeeType();
    if (Target.isNull() || !Context.hasSameUnqualifiedType(Target, Type)) {
      Pointers.push_back(Operand);
      continue;
    }
    Places.push_back(Operand);
    if (!OnlyLoads)
      AddPointersAt(Operand);
  }
  if (OnlyLoads || isOwn(Address))
    AddPointersAt(Address);
  else
    report(Hazard::AtomicUpdate, &Atomic);
  for (const Value &Each : Places) {
    write(Each, Size, /*Certain=*/false, &Atomic);
    Now.storeUnknown(Each, Size, Pointers);
  }
  if (!OnlyLoads)
    Now.storeUnknown(Address, Size, Pointers);
  if (!isRecording()) // it may wait for another thread
    forgetEscaped();
  return Atomic.getType()->isPointerType()
             ? World.doubted(Now.load(Address, PointerCell))
             : unknown(Atomic.getType());
}

Value Interpreter::evaluateVariadic(const VAArgExpr &Next) {
  Value List = evaluate(Next.getSubExpr());
  // The model of va_start has left there all the pointers that were passed.
  Value Passed = Now.load(List, PointerCell);
  Poly Size = sizeOf(Context.getBuiltinVaListType());
  read(List, Size, &Next);
  write(List, Size, /*Certain=*/false, &Next);
  if (!Next.getType()->isPointerType())
    return unknown(Next.getType());
  return World.anyOf(World.dereference(Passed));
}

} // namespace cobra::effects
