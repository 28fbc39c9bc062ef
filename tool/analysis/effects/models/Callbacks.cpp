// The user's code that a modelled library function calls.
#include "analysis/effects/models/Arguments.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Whether a template is instantiated with something that has code of the
/// user's.
bool involvesUserCode(const TemplateArgument &Argument) {
  auto AnyOf = [&](ArrayRef<TemplateArgument> All) {
    return llvm::any_of(All, [&](const TemplateArgument &Each) {
      return involvesUserCode(Each);
    });
  };
  if (Argument.getKind() == TemplateArgument::Pack)
    return AnyOf(Argument.pack_elements());
  if (Argument.getKind() != TemplateArgument::Type)
    return Argument.getKind() == TemplateArgument::Declaration;
  QualType Type = Argument.getAsType();
  while (!Type->getPointeeType().isNull())
    Type = Type->getPointeeType();
  const TagDecl *Tag = Type->getBaseElementTypeUnsafe()->getAsTagDecl();
  // A nested class or a lambda has the arguments of the templates around it.
  for (const DeclContext *In = Tag; In; In = In->getParent()) {
    const TemplateArgumentList *Arguments = nullptr;
    if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(In))
      Arguments = &Class->getTemplateArgs();
    else if (const auto *Function = dyn_cast<FunctionDecl>(In))
      Arguments = Function->getTemplateSpecializationArgs();
    if (Arguments && AnyOf(Arguments->asArray()))
      return true;
  }
  return Type->isFunctionType() ||
         (Tag && (llvm::is_contained({"polymorphic_allocator", "any",
                                      "function", "move_only_function"},
                                     Tag->getName()) ||
                  !isInSystemHeader(*Tag)));
}

bool involvesUserCode(const Invocation &Call) {
  if (const TemplateArgumentList *Arguments =
          Call.Callee->getTemplateSpecializationArgs();
      Arguments &&
      llvm::any_of(Arguments->asArray(), [](const TemplateArgument &Each) {
        return involvesUserCode(Each);
      }))
    return true;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee);
      Method && !Method->isStatic() && involvesUserCode(Method->getThisType()))
    return true;
  return llvm::any_of(Call.Types,
                      [&](QualType Type) { return involvesUserCode(Type); });
}

/// Calls the user's comparisons, constructors and the like that a library
/// function reaches, on whatever objects of the right types it has at hand.
class CallbackRunner {
public:
  CallbackRunner(Machine &Run, Invocation &Call, ArrayRef<Reached> AtHand,
                 ArrayRef<Value> Pointers,
                 const std::optional<Elements> &Changed)
      : Run(Run), Call(Call), AtHand(AtHand), Pointers(Pointers),
        Changed(Changed) {}

  void run() {
    const CallGraph::Callbacks &Found = Run.Calls.callbacksOf(*Call.Callee);
    // The library's own virtual calls do no more than its model says.
    bool Indirect = Found.Indirect && involvesUserCode(Call);
    if (Found.Functions.empty() && Found.Defaults.empty() && !Indirect)
      return;
    Run.repeat(Call.Callee, [&] {
      for (const Expr *Each : Found.Defaults)
        keep(Run.evaluateDefault(*Each,
                                 Changed ? anyOf(*Changed) : Run.newLocal({})),
             Each->getType(), Each->isGLValue());
      for (const FunctionDecl *Each : Found.Functions)
        callOne(*Each);
      if (Indirect)
        callPointers();
    });
  }

private:
  Value anyOf(const Elements &Range) {
    Poly Stride = Run.strideOf(Range.Type);
    if (Range.Size == Stride)
      return Range.Start;
    Poly Index = Run.World.freshNonNegative();
    Run.World.addFact(Index, Range.Size - Stride - Index * Stride);
    return Range.Start + Index * Stride;
  }

  /// Any object of that type that is at hand, or one that the library has made.
  Value objectFor(QualType Type, bool MayConvert = false) {
    SmallVector<Value> Found;
    bool HasExact = false;
    for (const Elements &Each : AtHand) {
      bool IsExact = !Each.Type.isNull() &&
                     Run.Context.hasSameUnqualifiedType(Each.Type, Type);
      HasExact |= IsExact;
      if (IsExact)
        Found.push_back(anyOf(Each));
      else if (Each.Type.isNull() || hasSubobject(Each.Type, Type))
        Found.push_back(Run.World.somewhereIn(Each.Start));
    }
    if (!HasExact || Type->isScalarType() ||
        (MayConvert && mayPointElsewhere(Type)))
      Found.push_back(madeByLibrary(Type));
    return Run.World.anyOf(Found);
  }

  /// A number that it has worked out, a pointer that it has converted, or an
  /// object that it keeps, like a comparison.
  Value madeByLibrary(QualType Type) {
    Value Copy = Run.newLocal(Type);
    Copy.In->OwnsPointees = true;
    if (!mayPointElsewhere(Type))
      return Copy;
    SmallVector<Value> Targets(Pointers);
    if (Type->isPointerType())
      for (const Elements &Each : AtHand) {
        if (Each.Type.isNull() || mayPointElsewhere(Each.Type))
          llvm::append_range(Targets, Run.Now.pointersIn(Each.Start));
      }
    else
      for (const Operand &Each : Call.operands())
        llvm::append_range(Targets, Run.Now.reachableFrom(Each.Is));
    bool IsConverted =
        Type->isPointerType() && Type->getPointeeType()->isRecordType() &&
        llvm::none_of(AtHand, [&](const Elements &Each) {
          return !Each.Type.isNull() && Each.Type->isPointerType() &&
                 Run.Context.hasSameUnqualifiedType(Each.Type->getPointeeType(),
                                                    Type->getPointeeType());
        });
    for (Value &Each : Targets)
      Each = IsConverted ? Run.World.somewhereIn(Each) : Each;
    Run.Now.storeUnknown(Copy, Run.sizeOf(Type), Targets);
    return Copy;
  }

  /// Where the library may construct or assign an object.
  Value placeFor(QualType Class) {
    if (!Changed)
      return madeByLibrary(Class);
    return !Changed->Type.isNull() &&
                   Run.Context.hasSameUnqualifiedType(Changed->Type, Class)
               ? anyOf(*Changed)
               : Run.World.somewhereIn(Changed->Start);
  }

  /// What a default initializer yields may end up in the elements.
  void keep(const Value &Result, QualType Type, bool IsObject) {
    if (!Result.In || !Changed || !mayPointElsewhere(Changed->Type))
      return;
    SmallVector<Value> Kept = {Result};
    if (Type->isRecordType() || (IsObject && Type->isPointerType()))
      Kept = Run.Now.pointersIn(Result);
    if (IsObject && !Type->isPointerType())
      Kept.push_back(Result);
    Run.Now.storeUnknown(Run.World.somewhereIn(Changed->Start),
                         Run.World.fresh(), Kept);
  }

  void addArgument(Invocation &Inner, QualType Type) {
    QualType Object = Type.getNonReferenceType();
    const auto *Made = dyn_cast_or_null<CXXConstructorDecl>(Inner.Callee);
    Value Address =
        objectFor(Object, /*MayConvert=*/Made && Made->getNumParams() > 1);
    if (Type->isRecordType()) {
      Value Copy = Run.newLocal(Type);
      Run.copyObject(Copy, Address, Type);
      Address = Copy;
    }
    Inner.Arguments.push_back(Type->isScalarType() ? Run.load(Address, Type)
                                                   : Address);
    Inner.Types.push_back(Type);
  }

  void callOne(const FunctionDecl &Callback) {
    Invocation Inner{Call.At, &Callback};
    for (const ParmVarDecl *Each : Callback.parameters())
      addArgument(Inner, Each->getType());
    if (const auto *Method = dyn_cast<CXXMethodDecl>(&Callback);
        Method && Method->isInstance()) {
      QualType Class = Method->getFunctionObjectParameterType();
      bool Fills = isa<CXXConstructorDecl>(Method) ||
                   Method->getOverloadedOperator() == OO_Equal;
      Inner.This = Fills ? placeFor(Class) : objectFor(Class);
      // A container knows the class of its own elements.
      bool IsElement = isa<CXXDestructorDecl>(Method) && !AtHand.empty() &&
                       !AtHand.front().Type.isNull() &&
                       (hasSubobject(AtHand.front().Type, Class) ||
                        (Changed && hasSubobject(Changed->Type, Class)));
      if (Method->isVirtual() && !Fills && !IsElement)
        return Run.callUnknown(Inner);
    }
    Run.call(Inner);
  }

  void callPointers() {
    bool Found = false;
    for (auto [Pointer, Type] : llvm::zip(Call.Arguments, Call.Types)) {
      QualType Target = Type->getPointeeType();
      const auto *Signature =
          Target.isNull() ? nullptr : Target->getAs<FunctionProtoType>();
      if (!Signature)
        continue;
      Found = true;
      // A manipulator like std::endl does nothing but to its stream.
      if (Pointer.In && Pointer.In->Kind == Region::Function &&
          isInStandardLibrary(*Pointer.In->Decl) &&
          Signature->getNumParams() == 1 &&
          kindOf(Signature->getParamType(0)) == StandardKind::Stream)
        continue;
      Invocation Inner{Call.At, nullptr};
      for (QualType Each : Signature->param_types())
        addArgument(Inner, Each);
      Run.callPointer(Pointer, Inner);
    }
    if (Found)
      return;
    Run.report(Hazard::IndirectCall, nullptr);
    Run.forgetCallEffects();
  }

  Machine &Run;
  Invocation &Call;
  ArrayRef<Reached> AtHand;
  ArrayRef<Value> Pointers;
  const std::optional<Elements> &Changed;
};

} // namespace

void runCallbacks(Machine &Run, Invocation &Call, ArrayRef<Reached> AtHand,
                  ArrayRef<Value> Pointers,
                  const std::optional<Elements> &Changed) {
  CallbackRunner(Run, Call, AtHand, Pointers, Changed).run();
}

} // namespace cobra::effects
