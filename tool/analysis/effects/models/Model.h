// Stands in for the functions of the C and C++ libraries. A model gets one call
// and a Machine, and does to the machine's memory what the function would. It
// starts from the rule of Arguments.h, and may only take away from that.
#ifndef COBRA_ANALYSIS_EFFECTS_MODELS_MODEL_H
#define COBRA_ANALYSIS_EFFECTS_MODELS_MODEL_H

#include "analysis/effects/domain/Trace.h"
#include "support/CallGraph.h"
#include "support/Hazard.h"
#include "support/Syntax.h"

namespace cobra::effects {

/// An argument. The type of an lvalue or an xvalue is a reference.
struct Operand {
  Value Is;
  clang::QualType Type;
};

/// Elements side by side.
struct Elements {
  Value Start;
  Poly Size;            ///< in bytes
  clang::QualType Type; ///< null if it may be any
};

/// A call whose operands have been evaluated. An object is given by address.
struct Invocation {
  const clang::Stmt *At;
  const clang::FunctionDecl *Callee; ///< null if it goes through a pointer
  std::optional<Value> This = {};
  llvm::SmallVector<Value, 4> Arguments = {};
  /// Of each argument. That of an lvalue or an xvalue is a reference.
  llvm::SmallVector<clang::QualType, 4> Types = {};
  Value Slot = {}; ///< for a result of class type

  llvm::StringRef name() const { return plainName(*Callee); }
  /// The object, if there is one, and the arguments.
  llvm::SmallVector<Operand> operands() const;
};

/// What memory holds: the part of a State that a model may use. Nothing that is
/// done through it leaves a trace.
class Contents {
public:
  explicit Contents(State &Now) : Now(Now) {}

  Value load(const Value &Address, Scalar Type) const {
    return Now.load(Address, Type);
  }
  void store(const Value &Address, Scalar Type, const Value &Content) {
    Now.store(Address, Type, Content);
  }
  void storeUnknown(const Value &Address, const Poly &Size,
                    llvm::ArrayRef<Value> Targets = {}) {
    Now.storeUnknown(Address, Size, Targets);
  }
  llvm::SmallVector<Value> pointersIn(const Value &Address) const {
    return Now.pointersIn(Address);
  }
  llvm::SmallVector<Value> reachableFrom(const Value &Address) const {
    return Now.reachableFrom(Address);
  }

private:
  State &Now;
};

/// All that a model can do. What it does counts as done by the call at hand.
class Machine {
public:
  Machine(clang::ASTContext &Context, CallGraph &Calls, Universe &World,
          State &Now)
      : Context(Context), Calls(Calls), World(World), Now(Now) {}
  virtual ~Machine() = default;

  clang::ASTContext &Context;
  CallGraph &Calls;
  Universe &World;
  Contents Now;

  virtual Poly sizeOf(clang::QualType Type) = 0;
  /// Whether the task made that memory, so that nothing done to it matters.
  virtual bool isOwn(const Value &Address) const = 0;

  /// These add to the trace, and leave the contents alone. `Certain` says
  /// that all the bytes are written.
  virtual void read(const Value &Address, const Poly &Size, Reading As) = 0;
  void read(const Value &Address, const Poly &Size) {
    read(Address, Size, Reading::Bytes);
  }
  virtual void write(const Value &Address, const Poly &Size, bool Certain) = 0;
  virtual void report(Hazard What, const clang::FunctionDecl *Callee) = 0;

  /// These add to the trace, and have the contents follow.
  virtual Value load(const Value &Address, clang::QualType Type) = 0;
  virtual void store(const Value &Address, clang::QualType Type,
                     const Value &Content) = 0;
  virtual void copyObject(const Value &To, const Value &From,
                          clang::QualType Type) = 0;

  virtual Value newLocal(clang::QualType Type) = 0;
  virtual Value allocate() = 0;
  virtual void release(const Value &Pointer) = 0;

  /// Whether there is a trace.
  virtual bool isRecording() const = 0;
  virtual bool isInitializingStatic() const = 0;
  /// What the function that makes the call was given for its `...`.
  virtual llvm::ArrayRef<Operand> variadicArguments() = 0;
  /// Runs `Body` any number of times. `Key` tells this loop from others.
  virtual void repeat(const void *Key, llvm::function_ref<void()> Body) = 0;
  /// Calls back into the user's code: a function, what a pointer leads to, or
  /// something that cannot be seen.
  virtual Value call(Invocation &Inner) = 0;
  virtual void callPointer(const Value &Pointer, Invocation &Inner) = 0;
  virtual void callUnknown(Invocation &Inner) = 0;
  /// A default argument, or the initializer of a member of that object.
  virtual Value evaluateDefault(const clang::Expr &Default,
                                const Value &Object) = 0;
  /// Forgets all that the call at hand could change, and returns any result.
  virtual Value forgetCallEffects() = 0;

  /// May change some elements in any way. Pointers in them may then be
  /// `Targets`.
  void change(const Elements &Range, llvm::ArrayRef<Value> Targets = {});
  /// Reads them first.
  void modify(const Elements &Range, llvm::ArrayRef<Value> Targets = {}) {
    read(Range.Start, Range.Size);
    change(Range, Targets);
  }
  Poly strideOf(clang::QualType Element) {
    return Element.isNull() ? Poly(1) : sizeOf(Element);
  }
  Value unknown(clang::QualType Type) {
    return World.unknown(scalarOf(Type, Context));
  }
};

// Each returns the result of the call; none if it has no model for it.
std::optional<Value> callStandardLibrary(Machine &Run, Invocation &Call);
std::optional<Value> callCLibrary(Machine &Run, Invocation &Call);

/// The first element of the array, standard container or span at `Object`.
Value elementsOf(const State &Now, const Value &Object, clang::QualType Type);

} // namespace cobra::effects

#endif
