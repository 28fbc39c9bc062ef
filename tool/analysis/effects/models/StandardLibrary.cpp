// Models of the C++ standard library. What is not here is followed into its
// body, which suits the small algorithms and wrappers best.
#include "analysis/effects/models/Containers.h"
#include "analysis/effects/models/Plain.h"
#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

using namespace clang;

namespace cobra::effects {
namespace {

Value irrevocable(Machine &Run, Invocation &Call, Hazard What) {
  Run.report(What, nullptr);
  SmallVector<Operand> Operands = Call.operands();
  // The initializer of a static may have side effects, but answers for its
  // writes.
  if (Run.isInitializingStatic() && !Operands.empty() &&
      Operands[0].Type->isReferenceType())
    Run.write(Operands[0].Is,
              Run.sizeOf(Operands[0].Type.getNonReferenceType()),
              /*Certain=*/false);
  Value Result = Run.forgetCallEffects();
  QualType Type = Call.Callee->getReturnType();
  return Type->isReferenceType() && !Operands.empty() &&
                 (kindOf(Type) == StandardKind::Stream ||
                  Run.Context.hasSameUnqualifiedType(
                      Type.getNonReferenceType(),
                      Operands[0].Type.getNonReferenceType()))
             ? Operands[0].Is
             : Result;
}

/// The range ends at argument `LastIndex`.
std::optional<Value> callRearrangement(Machine &Run, Invocation &Call,
                                       size_t LastIndex) {
  if (Call.Arguments.size() <= LastIndex)
    return {};
  std::optional<Value> First =
      positionOf(Run, Call.Arguments[0], Call.Types[0]);
  std::optional<Value> Last =
      positionOf(Run, Call.Arguments[LastIndex], Call.Types[LastIndex]);
  if (isReversePosition(Call.Types[0])) {
    First = Run.Now.load(Call.Arguments[LastIndex], PointerCell);
    Last = Run.Now.load(Call.Arguments[0], PointerCell);
  }
  if (!First || !Last)
    return {};
  Elements Range{*First, Run.World.numeric(*Last) - Run.World.numeric(*First),
                 elementTypeOf(Call.Types[0])};
  SmallVector<Value> Pointers = useArguments(Run, Call, Using::AsValues, Range);
  for (const Reached &Each : reachedFrom(Run, {Range, false}, Using::AsValues))
    Run.read(Each.Start, Each.Size);
  Run.change(Range, Run.Now.pointersIn(Range.Start));
  return libraryResult(Run, Call, Range, Pointers);
}

Value callRandom(Machine &Run, Invocation &Call, const CXXMethodDecl &Method) {
  SmallVector<Value> Pointers = useArguments(
      Run, Call,
      isa<CXXConstructorDecl>(Method) ? Using::AsValues : Using::Fully);
  if (Call.This) {
    Poly Size = Run.sizeOf(Method.getFunctionObjectParameterType());
    bool Stateless = llvm::is_contained(
        {"uniform_int_distribution", "uniform_real_distribution",
         "bernoulli_distribution", "exponential_distribution",
         "discrete_distribution"},
        Method.getParent()->getName());
    if (isa<CXXConstructorDecl>(Method) || Call.name() == "seed")
      Run.write(*Call.This, Size, /*Certain=*/true);
    else if (Method.isConst() || isa<CXXDestructorDecl>(Method) ||
             (Stateless && Method.getOverloadedOperator() == OO_Call))
      Run.read(*Call.This, Size);
    else
      Run.modify({*Call.This, Size, Method.getFunctionObjectParameterType()});
  }
  return Call.This && Method.getReturnType()->isReferenceType()
             ? *Call.This
             : libraryResult(Run, Call, std::nullopt, Pointers);
}

Value callException(Machine &Run, Invocation &Call,
                    const CXXMethodDecl &Method) {
  SmallVector<Value> Pointers = useArguments(Run, Call, Using::AsValues);
  QualType Type = Method.getFunctionObjectParameterType();
  Elements Self{*Call.This, Run.sizeOf(Type), Type};
  if (!isa<CXXConstructorDecl>(Method))
    Run.read(Self.Start, Self.Size);
  if (!Method.isConst())
    Run.change(Self);
  return Method.getReturnType()->isReferenceType()
             ? Self.Start
             : libraryResult(Run, Call, std::nullopt, Pointers);
}

Value callBitReference(Machine &Run, Invocation &Call,
                       const CXXMethodDecl &Method) {
  auto BitOf = [&](const Value &Reference) {
    return Run.Now.load(Reference, PointerCell);
  };
  // A bitset makes one from a word and a mask.
  if (isa<CXXConstructorDecl>(Method) && !Call.Types.empty() &&
      Call.Types[0]->isPointerType())
    Run.Now.store(*Call.This, PointerCell,
                  Run.World.somewhereIn(Call.Arguments[0]));
  if (!Call.Types.empty() &&
      kindOf(Call.Types[0]) == StandardKind::BitReference) {
    if (isa<CXXConstructorDecl>(Method)) {
      Run.Now.store(*Call.This, PointerCell, BitOf(Call.Arguments[0]));
      return *Call.This;
    }
    Run.read(BitOf(Call.Arguments[0]), 1);
  }
  if (!isa<CXXConstructorDecl, CXXDestructorDecl>(Method) &&
      Method.getOverloadedOperator() != OO_Equal)
    Run.read(BitOf(*Call.This), 1);
  if (Call.name() == "flip" || Method.getOverloadedOperator() == OO_Equal)
    Run.store(BitOf(*Call.This), Run.Context.BoolTy,
              Run.unknown(Run.Context.BoolTy));
  return Method.getReturnType()->isReferenceType()
             ? *Call.This
             : Run.unknown(Run.Context.BoolTy);
}

/// Whether to destroy such an object may do more than free what it allocated.
bool hasTellingEnd(QualType Type) {
  return Type.isNull() || hasUserDestructor(Type) || mayAdopt(Type);
}

/// Null if it may be of any derived class.
QualType typeOfAdopted(Machine &Run, const Invocation &Call) {
  QualType Named = elementTypeOf(Call.Types[0]);
  const CXXRecordDecl *Class =
      Named.isNull() ? nullptr : Named->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition() || !Class->isPolymorphic())
    return Named.isNull() ? Call.Types[0] : Named;
  const Region *In = Call.Types[0]->isPointerType()
                         ? Call.Arguments[0].In
                         : Run.Now.load(Call.Arguments[0], PointerCell).In;
  return In && In->Kind == Region::Allocation ? In->Type : QualType();
}

Value callSharedPointer(Machine &Run, Invocation &Call,
                        const CXXMethodDecl &Method) {
  auto Target = [&](const Value &Pointer) {
    return Run.load(Pointer, Run.Context.VoidPtrTy);
  };
  if (Method.isConst()) {
    Value Held = Target(*Call.This);
    if (Method.getOverloadedOperator() == OO_Subscript)
      return Held +
             Call.Arguments[0].Offset *
                 Run.sizeOf(Method.getReturnType().getNonReferenceType());
    return mayPointElsewhere(Method.getReturnType())
               ? Held
               : Run.unknown(Method.getReturnType());
  }
  // The last owner runs the destructor, and nothing here counts the owners.
  QualType First =
      Call.Types.empty() ? QualType() : Call.Types[0].getNonReferenceType();
  bool Shares = !First.isNull() && kindOf(First) == StandardKind::SharedPointer;
  if (Call.Types.size() > 1 ||
      (!First.isNull() && !Shares &&
       (hasUserDestructor(First) || hasTellingEnd(typeOfAdopted(Run, Call))))) {
    Run.report(Hazard::SharedDestructor, nullptr);
    Run.forgetCallEffects();
  }
  Value New;
  if (!First.isNull())
    New = First->isRecordType() ? Target(Call.Arguments[0]) : Call.Arguments[0];
  // It may have become a pointer to a base class.
  if (QualType Own = elementTypeOf(Method.getFunctionObjectParameterType());
      New.In && Own->isRecordType() &&
      !Run.Context.hasSameUnqualifiedType(Own, elementTypeOf(First))) {
    const CXXRecordDecl *Derived = elementTypeOf(First)->getAsCXXRecordDecl();
    std::optional<int64_t> Offset =
        Derived ? offsetOfBase(*Derived, *Own->getAsCXXRecordDecl())
                : std::nullopt;
    New = Offset ? New + *Offset : Run.World.somewhereIn(New);
  }
  Value Old = isa<CXXConstructorDecl>(Method) ? Value{} : Target(*Call.This);
  if (!Run.isOwn(New) || !Run.isOwn(Old))
    Run.report(Hazard::SharedCount, nullptr);
  if (!Run.isRecording() && Old.In &&
      hasUserDestructor(Method.getFunctionObjectParameterType()))
    Run.forgetCallEffects();
  if (!First.isNull() && First->isRecordType() && !First.isConstQualified())
    Run.store(Call.Arguments[0], Run.Context.VoidPtrTy,
              Call.name() == "swap" ? Old : Value{});
  Run.store(*Call.This, Run.Context.VoidPtrTy, New);
  return *Call.This;
}

/// A string stream that the task made is as harmless as a string.
Value callStream(Machine &Run, Invocation &Call, const Value &Stream) {
  const Region *In = Stream.In;
  const CXXRecordDecl *Class =
      !In || In->Type.isNull() ? nullptr : In->Type->getAsCXXRecordDecl();
  if (!Class ||
      !isStandard(In->Type, {"basic_stringstream", "basic_istringstream",
                             "basic_ostringstream"}) ||
      !Run.isOwn(Stream))
    return irrevocable(Run, Call,
                       Class && Class->getName() == "random_device"
                           ? Hazard::RandomDevice
                           : Hazard::InputOutput);
  SmallVector<Value> Pointers = useArguments(Run, Call, Using::Fully);
  return Call.Callee->getReturnType()->isReferenceType()
             ? Stream
             : libraryResult(Run, Call, std::nullopt, Pointers);
}

Value callSynchronization(Machine &Run, Invocation &Call,
                          const CXXMethodDecl &Method) {
  bool IsAtomic = isAtomicClass(*Method.getParent());
  QualType Type = Method.getFunctionObjectParameterType();
  if (IsAtomic && (Call.name() == "load" || isa<CXXConversionDecl>(Method))) {
    Value Object = isStandard(Type, {"atomic_ref", "__atomic_ref"})
                       ? Run.Now.load(*Call.This, PointerCell)
                       : *Call.This;
    Run.read(Object, Run.sizeOf(Type));
    if (!Run.isRecording()) // it may wait for another thread
      return Run.forgetCallEffects();
    return Method.getReturnType()->isPointerType()
               ? Run.World.doubted(Run.Now.load(Object, PointerCell))
               : libraryResult(Run, Call, std::nullopt, {});
  }
  bool Private =
      Run.isOwn(*Call.This) && !Method.getParent()->getName().contains("ref") &&
      !Method.getParent()->getName().contains("thread") &&
      !isStandard(Type, {"promise"}) &&
      llvm::all_of(Call.Arguments,
                   [&](const Value &Each) { return Run.isOwn(Each); });
  if (Private) {
    SmallVector<Value> Pointers = useArguments(Run, Call, Using::AsValues);
    Run.Now.storeUnknown(*Call.This, Run.sizeOf(Type), Pointers);
    return libraryResult(Run, Call, std::nullopt, Pointers);
  }
  if (isa<CXXDestructorDecl>(Method))
    return Run.forgetCallEffects();
  return irrevocable(Run, Call, IsAtomic ? Hazard::AtomicUpdate : Hazard::Lock);
}

std::optional<Value> callMethod(Machine &Run, Invocation &Call,
                                const CXXMethodDecl &Method) {
  StandardKind Kind = kindOf(Method.getParent());
  if (Kind == StandardKind::Random)
    return callRandom(Run, Call, Method);
  if (!Call.This)
    return Call.name() == "now"
               ? std::optional(libraryResult(Run, Call, std::nullopt, {}))
               : std::nullopt;
  switch (Kind) {
  case StandardKind::Indexed:
  case StandardKind::Linked:
    return callContainerMethod(Run, Call);
  case StandardKind::Iterator:
    return callIteratorOperation(Run, Call);
  case StandardKind::BitReference:
    return callBitReference(Run, Call, Method);
  case StandardKind::SharedPointer:
    return callSharedPointer(Run, Call, Method);
  case StandardKind::Exception:
    return callException(Run, Call, Method);
  case StandardKind::Stream:
    return callStream(Run, Call, *Call.This);
  case StandardKind::Synchronization:
    return callSynchronization(Run, Call, Method);
  default:
    if (Method.getParent()->getName() == "function" &&
        Method.getOverloadedOperator() == OO_Call) {
      Run.report(Hazard::StdFunctionCall, nullptr);
      return Run.forgetCallEffects();
    }
    return {};
  }
}

/// min and max of integers, exactly: they bound the loops over tiles.
std::optional<Value> callMinMax(Machine &Run, Invocation &Call) {
  QualType Type = Call.Callee->getReturnType().getNonReferenceType();
  if (Call.Arguments.size() != 2 || !Type->isIntegerType() ||
      Type->isEnumeralType() || !Call.Types[0]->isReferenceType())
    return {};
  Poly One = Run.World.numeric(Run.load(Call.Arguments[0], Type));
  Poly Other = Run.World.numeric(Run.load(Call.Arguments[1], Type));
  Poly FirstWins =
      Run.World.isNonNegative((Other - One) * (Call.name() == "min" ? 1 : -1));
  if (FirstWins.isConstant())
    return Call.Arguments[FirstWins.is(0)];
  return Run.World.choose(
      {{Call.Arguments[0], {FirstWins - 1}}, {Call.Arguments[1], {FirstWins}}});
}

Value callMakeShared(Machine &Run, Invocation &Call) {
  Elements Object{Run.allocate(), 0,
                  elementTypeOf(Call.Callee->getReturnType())};
  Object.Size = Run.sizeOf(Object.Type);
  if (hasTellingEnd(Object.Type))
    Run.report(Hazard::SharedDestructor, nullptr);
  if (const CXXRecordDecl *Class = Object.Type->getAsCXXRecordDecl();
      Class && !Class->forallBases([](const CXXRecordDecl *Base) {
        return plainName(*Base) != "enable_shared_from_this";
      }))
    Run.report(Hazard::LibraryInternals, nullptr);
  Run.change(Object, useArguments(Run, Call, Using::AsValues, Object));
  Run.store(Call.Slot, Run.Context.VoidPtrTy, Object.Start);
  return Call.Slot;
}

/// A function that reads its arguments, and makes a new value.
Value callReader(Machine &Run, Invocation &Call) {
  return libraryResult(Run, Call, std::nullopt,
                       useArguments(Run, Call, Using::AsValues));
}

std::optional<Value> callFreeOperator(Machine &Run, Invocation &Call) {
  if (std::optional<Value> Result = callIteratorOperation(Run, Call))
    return Result;
  // Comparisons and concatenation; `|` makes a view, and is followed.
  if (Call.Callee->getOverloadedOperator() != OO_Pipe &&
      llvm::any_of(Call.Types,
                   [](QualType Type) { return isContainer(kindOf(Type)); }))
    return callReader(Run, Call);
  return {};
}

} // namespace

std::optional<Value> callStandardLibrary(Machine &Run, Invocation &Call) {
  const FunctionDecl &Callee = *Call.Callee;
  if (!isInSystemHeader(Callee) || Callee.isExternC() ||
      !isInStandardLibrary(Callee))
    return {};
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Callee))
    return callMethod(Run, Call, *Method);
  LibraryFunction Known = lookUpByName(Callee);
  if (Known.Model == LibraryModel::Aborts && !Callee.getPrimaryTemplate())
    return Value{};
  if (!Call.Types.empty() && kindOf(Call.Types[0]) == StandardKind::Stream &&
      !Callee.getBuiltinID() && isPlainResult(Callee.getReturnType()))
    return callStream(Run, Call, Call.Arguments[0]);
  switch (Known.Model) {
  case LibraryModel::SideEffect:
    return irrevocable(Run, Call, Known.Does);
  case LibraryModel::MinMax:
    return callMinMax(Run, Call);
  case LibraryModel::Rearranges:
    return callRearrangement(Run, Call, 1);
  case LibraryModel::RearrangesAboutMiddle:
    return callRearrangement(Run, Call, 2);
  case LibraryModel::MakesShared:
    return callMakeShared(Run, Call);
  case LibraryModel::ReadsArguments:
    return callReader(Run, Call);
  default:
    return Callee.isOverloadedOperator() ? callFreeOperator(Run, Call)
                                         : std::nullopt;
  }
}

} // namespace cobra::effects
