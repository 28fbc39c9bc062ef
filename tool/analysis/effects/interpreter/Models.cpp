// The interpreter as a model of a library function sees it.
#include "analysis/effects/interpreter/Interpreter.h"

using namespace clang;

namespace cobra::effects {

class ModelHost final : public Machine {
public:
  ModelHost(Interpreter &Run, Invocation &Call)
      : Machine(Run.Context, Run.Shared.Calls, Run.World, Run.Now), Run(Run),
        Call(Call) {}

  Poly sizeOf(QualType Type) override { return Run.sizeOf(Type); }
  bool isOwn(const Value &Address) const override { return Run.isOwn(Address); }

  void read(const Value &Address, const Poly &Size) override {
    Run.read(Address, Size, Call.At);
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
  Value allocate() override { return Run.allocate(Call.At); }
  void release(const Value &Pointer) override { Run.release(Pointer, Call.At); }

  bool isRecording() const override { return Run.isRecording(); }
  void repeat(const void *Key, llvm::function_ref<void()> Body) override {
    Run.repeat(Key, Body);
  }
  void call(Invocation &Inner) override { Run.call(Inner); }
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

} // namespace cobra::effects
