// The user's code that a modelled library function calls.
#include "analysis/effects/models/Containers.h"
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
         (Tag && (Tag->getName() == "polymorphic_allocator" ||
                  !isInSystemHeader(*Tag)));
}

bool involvesUserCode(const Invocation &Call) {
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
  CallbackRunner(Machine &Run, Invocation &Call, ArrayRef<Elements> AtHand,
                 const std::optional<Elements> &Changed)
      : Run(Run), Call(Call), AtHand(AtHand), Changed(Changed) {}

  void run() {
    const CallGraph::Callbacks &Found = Run.Calls.callbacksOf(*Call.Callee);
    if (Found.Functions.empty() && !Found.Indirect)
      return;
    Run.repeat(Call.Callee, [&] {
      for (const FunctionDecl *Each : Found.Functions)
        callOne(*Each);
      if (Found.Indirect)
        callPointers();
    });
  }

private:
  Value anyOf(const Elements &Range) {
    Poly Stride = strideOf(Run, Range.Type);
    if (Range.Size == Stride)
      return Range.Start;
    Poly Index = Run.World.freshNonNegative();
    Run.World.addFact(Index, Range.Size - Stride - Index * Stride);
    return Range.Start + Index * Stride;
  }

  Value objectFor(QualType Type) {
    SmallVector<Value> Exact, Inside;
    for (const Elements &Each : AtHand) {
      if (Each.Type.isNull() ||
          Run.Context.hasSameUnqualifiedType(Each.Type, Type))
        Exact.push_back(anyOf(Each));
      else if (involvesUserCode(Each.Type) || Type->isScalarType())
        Inside.push_back(Run.World.somewhereIn(Each.Start));
    }
    if (!Exact.empty())
      return Run.World.anyOf(Exact);
    const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
    if (Class && Class->isLambda())
      Inside.clear();
    Inside.push_back(copyFromSomewhere(Type));
    return Run.World.anyOf(Inside);
  }

  /// An object that the library keeps, like a comparison, or wraps.
  Value copyFromSomewhere(QualType Type) {
    Value Copy = Run.newLocal(Type);
    Copy.In->Escaped = true;
    if (!mayPointElsewhere(Type))
      return Copy;
    SmallVector<Value> Pointers;
    for (const Value &Each :
         llvm::concat<const Value>(ArrayRef(Call.Arguments),
                                   ArrayRef(Call.This ? &*Call.This : nullptr,
                                            Call.This.has_value())))
      llvm::append_range(Pointers, Run.Now.reachableFrom(Each));
    Run.Now.storeUnknown(Copy, Run.sizeOf(Type), Pointers);
    return Copy;
  }

  void addArgument(Invocation &Inner, QualType Type) {
    QualType Object = Type.getNonReferenceType();
    Value Address = objectFor(Object);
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
      bool Overwrites = isa<CXXConstructorDecl, CXXDestructorDecl>(Method) ||
                        Method->getOverloadedOperator() == OO_Equal;
      Inner.This = !Overwrites ? objectFor(Class)
                   : Changed && Run.isOwn(Changed->Start)
                       ? Run.World.somewhereIn(Changed->Start)
                       : Run.newLocal(Class);
      // What a destructor finds in the object is what was copied into it.
      if (isa<CXXDestructorDecl>(Method) && !Changed)
        Run.copyObject(*Inner.This, objectFor(Class), Class);
      if (Method->isVirtual() && !Overwrites)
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
      Invocation Inner{Call.At, nullptr};
      for (QualType Each : Signature->param_types())
        addArgument(Inner, Each);
      Run.callPointer(Pointer, Inner);
      Found = true;
    }
    if (!Found)
      Run.report(Hazard::IndirectCall, nullptr);
  }

  Machine &Run;
  Invocation &Call;
  ArrayRef<Elements> AtHand;
  const std::optional<Elements> &Changed;
};

} // namespace

void runCallbacks(Machine &Run, Invocation &Call, ArrayRef<Elements> AtHand,
                  const std::optional<Elements> &Changed) {
  if (Run.isRecording() && involvesUserCode(Call))
    CallbackRunner(Run, Call, AtHand, Changed).run();
}

} // namespace cobra::effects
