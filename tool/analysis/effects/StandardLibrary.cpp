// Models of the C++ standard library. What is not here is followed into its
// body, which suits the small algorithms and wrappers best.
#include "analysis/effects/Containers.h"
#include "analysis/effects/StandardTypes.h"

using namespace clang;

namespace cobra::effects {
namespace {

bool isOneOf(StringRef Name, StringRef Names) {
  return !Name.empty() && llvm::is_contained(llvm::split(Names, ' '), Name);
}

Value irrevocable(Interpreter &Run, Invocation &Call, StringRef What) {
  Run.report(ProblemKind::SideEffect, Call.At, What, Call.Callee, What == UsesLock);
  Value Result = Run.callUnfollowed(Call);
  if (!Call.Callee->getReturnType()->isReferenceType())
    return Result;
  return Call.This                ? *Call.This
         : Call.Arguments.empty() ? Result
                                  : Call.Arguments[0];
}

/// The engine that a distribution or an algorithm draws from.
void advanceEngines(Interpreter &Run, Invocation &Call) {
  for (auto [Argument, Type] : llvm::zip(Call.Arguments, Call.Types))
    if (Type->isReferenceType() &&
        !Type.getNonReferenceType().isConstQualified()) {
      if (kindOf(Type) == StandardKind::Random)
        Run.modify(Argument, Run.sizeOf(Type.getNonReferenceType()), Call.At);
      else if (kindOf(Type) == StandardKind::Stream)
        Run.report(ProblemKind::SideEffect, Call.At,
                   "draws from 'random_device'");
    }
}

std::optional<Value> callRearrangement(Interpreter &Run, Invocation &Call) {
  size_t LastIndex =
      isOneOf(Call.name(), "partial_sort nth_element rotate inplace_merge") ? 2
                                                                            : 1;
  if (Call.Arguments.size() <= LastIndex)
    return {};
  std::optional<Value> First =
      positionOf(Run, Call.Arguments[0], Call.Types[0]);
  std::optional<Value> Last =
      positionOf(Run, Call.Arguments[LastIndex], Call.Types[LastIndex]);
  const CXXRecordDecl *Class = Call.Types[0]->getAsCXXRecordDecl();
  if (Class && Class->getName() == "reverse_iterator") {
    First = Run.Now.load(Call.Arguments[LastIndex], PointerCell);
    Last = Run.Now.load(Call.Arguments[0], PointerCell);
  }
  if (!First || !Last)
    return {};
  Elements Range{*First, Run.World.numeric(*Last) - Run.World.numeric(*First),
                 elementTypeOf(Call.Types[0])};
  SmallVector<Value> Pointers = useArguments(Run, Call, Range);
  advanceEngines(Run, Call);
  Run.modify(Range.Start, Range.Size, Call.At);
  if (holdsPointers(Range.Type))
    Run.Now.smear(Range.Start, Range.Size, Run.Now.pointersIn(Range.Start));
  return libraryResult(Run, Call, Range, Pointers);
}

Value callRandom(Interpreter &Run, Invocation &Call,
                 const CXXMethodDecl &Method) {
  SmallVector<Value> Pointers = useArguments(Run, Call, std::nullopt);
  advanceEngines(Run, Call);
  if (Call.This) {
    Poly Size = Run.sizeOf(Method.getFunctionObjectParameterType());
    bool Stateless = isOneOf(Method.getParent()->getName(),
                             "uniform_int_distribution "
                             "uniform_real_distribution bernoulli_distribution "
                             "exponential_distribution discrete_distribution");
    if (isa<CXXConstructorDecl>(Method) || Call.name() == "seed")
      Run.write(*Call.This, Size, /*Certain=*/true, Call.At);
    else if (Method.isConst() || isa<CXXDestructorDecl>(Method) ||
             (Stateless && Method.getOverloadedOperator() == OO_Call))
      Run.read(*Call.This, Size, Call.At);
    else
      Run.modify(*Call.This, Size, Call.At);
  }
  return libraryResult(Run, Call, std::nullopt, Pointers);
}

Value callBitReference(Interpreter &Run, Invocation &Call,
                       const CXXMethodDecl &Method) {
  auto BitOf = [&](const Value &Reference) {
    return Run.Now.load(Reference, PointerCell);
  };
  if (!Call.Types.empty() &&
      kindOf(Call.Types[0]) == StandardKind::BitReference) {
    if (isa<CXXConstructorDecl>(Method)) {
      Run.Now.store(*Call.This, PointerCell, BitOf(Call.Arguments[0]));
      return *Call.This;
    }
    Run.read(BitOf(Call.Arguments[0]), 1, Call.At);
  }
  if (Call.name() == "flip" || isa<CXXConversionDecl>(Method))
    Run.read(BitOf(*Call.This), 1, Call.At);
  if (Call.name() == "flip" || Method.getOverloadedOperator() == OO_Equal)
    Run.write(BitOf(*Call.This), 1, /*Certain=*/true, Call.At);
  return Method.getReturnType()->isReferenceType()
             ? *Call.This
             : Run.unknown(Run.Context.BoolTy);
}

Value callSharedPointer(Interpreter &Run, Invocation &Call,
                        const CXXMethodDecl &Method) {
  auto Target = [&](const Value &Pointer) {
    return Run.load(Pointer, Run.Context.VoidPtrTy, Call.At);
  };
  if (Method.isConst()) {
    Value Held = Target(*Call.This);
    if (Method.getOverloadedOperator() == OO_Subscript)
      return Held +
             Call.Arguments[0].Offset *
                 Run.sizeOf(Method.getReturnType().getNonReferenceType());
    return holdsPointers(Method.getReturnType())
               ? Held
               : Run.unknown(Method.getReturnType());
  }
  Value New;
  if (!Call.Types.empty())
    New = kindOf(Call.Types[0]) == StandardKind::SharedPointer ||
                  Call.Types[0]->isReferenceType()
              ? Target(Call.Arguments[0])
              : Call.Arguments[0];
  if (!Run.isOwn(New) ||
      (!isa<CXXConstructorDecl>(Method) && !Run.isOwn(Target(*Call.This))))
    Run.report(ProblemKind::SideEffect, Call.At,
               "changes the count of a shared pointer");
  Run.store(*Call.This, Run.Context.VoidPtrTy, New, Call.At);
  return *Call.This;
}

/// A string stream that the task made is as harmless as a string.
Value callStream(Interpreter &Run, Invocation &Call, const Value &Stream) {
  const Region *In = Stream.In;
  const CXXRecordDecl *Class =
      !In || In->Type.isNull() ? nullptr : In->Type->getAsCXXRecordDecl();
  if (!Class || !Class->getName().contains("stringstream") ||
      !Run.isOwn(Stream))
    return irrevocable(Run, Call,
                       Class && Class->getName() == "random_device"
                           ? "draws from 'random_device'"
                           : "does I/O");
  for (auto [Argument, Type] : llvm::zip(Call.Arguments, Call.Types))
    if (QualType Target = Type->getPointeeType();
        !Target.isNull() && Target->isObjectType() &&
        kindOf(Target) != StandardKind::Stream) {
      if (Target.isConstQualified() || Target->isRecordType())
        Run.read(Argument,
                 Type->isPointerType() ? Run.World.freshNonNegative()
                                       : Run.sizeOf(Target),
                 Call.At);
      if (!Target.isConstQualified() && Type->isLValueReferenceType()) {
        Run.write(Argument, Run.sizeOf(Target), /*Certain=*/false, Call.At);
        Run.Now.smear(Argument, Run.sizeOf(Target));
      }
    }
  return Call.Callee->getReturnType()->isReferenceType()
             ? Stream
             : libraryResult(Run, Call, std::nullopt, {});
}

Value callSynchronization(Interpreter &Run, Invocation &Call,
                          const CXXMethodDecl &Method) {
  bool IsAtomic = Method.getParent()->getName().contains("atomic");
  QualType Type = Method.getFunctionObjectParameterType();
  if (IsAtomic && (Call.name() == "load" || isa<CXXConversionDecl>(Method))) {
    Run.read(*Call.This, Run.sizeOf(Type), Call.At);
    return Method.getReturnType()->isPointerType()
               ? Run.Now.load(*Call.This, PointerCell)
               : libraryResult(Run, Call, std::nullopt, {});
  }
  bool Private =
      Run.isOwn(*Call.This) && !Method.getParent()->getName().contains("ref") &&
      !Method.getParent()->getName().contains("thread") &&
      llvm::all_of(Call.Arguments,
                   [&](const Value &Each) { return Run.isOwn(Each); });
  if (Private || isa<CXXDestructorDecl>(Method))
    return Run.callUnfollowed(Call);
  return irrevocable(Run, Call,
                     IsAtomic ? "updates an atomic object"
                              : UsesLock);
}

std::optional<Value> callMethod(Interpreter &Run, Invocation &Call,
                                const CXXMethodDecl &Method) {
  StandardKind Kind = kindOf(Method.getParent());
  if (Kind == StandardKind::Random)
    return callRandom(Run, Call, Method);
  if (!Call.This)
    return Call.name() == "now"
               ? std::optional(libraryResult(Run, Call, std::nullopt, {}))
               : std::nullopt;
  switch (Kind) {
  case StandardKind::Contiguous:
  case StandardKind::Linked:
    return callContainerMethod(Run, Call);
  case StandardKind::Iterator:
    return callIteratorOperation(Run, Call);
  case StandardKind::BitReference:
    return callBitReference(Run, Call, Method);
  case StandardKind::SharedPointer:
    return callSharedPointer(Run, Call, Method);
  case StandardKind::Exception:
    return libraryResult(Run, Call, std::nullopt,
                         useArguments(Run, Call, std::nullopt));
  case StandardKind::Stream:
    return callStream(Run, Call, *Call.This);
  case StandardKind::Synchronization:
    return callSynchronization(Run, Call, Method);
  default:
    if (Method.getParent()->getName() == "function" &&
        Method.getOverloadedOperator() == OO_Call) {
      Run.report(ProblemKind::UnknownCall, Call.At,
                 "calls through a 'std::function'");
      return Run.callUnfollowed(Call);
    }
    return {};
  }
}

/// min and max of integers, exactly: they bound the loops over tiles.
std::optional<Value> callMinMax(Interpreter &Run, Invocation &Call) {
  QualType Type = Call.Callee->getReturnType().getNonReferenceType();
  if (Call.Arguments.size() != 2 || !Type->isIntegerType() ||
      !Call.Types[0]->isReferenceType())
    return {};
  Poly One = Run.World.numeric(Run.load(Call.Arguments[0], Type, Call.At));
  Poly Other = Run.World.numeric(Run.load(Call.Arguments[1], Type, Call.At));
  Poly FirstWins =
      Run.World.isNonNegative((Other - One) * (Call.name() == "min" ? 1 : -1));
  Value Result = Run.newLocal(Type);
  Run.Now.store(Result, Run.scalarOf(Type),
                {nullptr, Run.World.select(FirstWins, One, Other)});
  return Result;
}

} // namespace

std::optional<Value> callStandardLibrary(Interpreter &Run, Invocation &Call) {
  if (!isInStandardLibrary(*Call.Callee))
    return {};
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee))
    return callMethod(Run, Call, *Method);

  StringRef Name = Call.name();
  StandardKind First =
      Call.Types.empty() ? StandardKind::None : kindOf(Call.Types[0]);
  bool IsOperator = Call.Callee->isOverloadedOperator();
  if (Name.starts_with("__throw_") ||
      isOneOf(Name, "terminate __glibcxx_assert_fail __libcpp_verbose_abort"))
    return Value{};
  if (First == StandardKind::Stream && !Call.Callee->getBuiltinID())
    return callStream(Run, Call, Call.Arguments[0]);
  if (isOneOf(Name, "print println"))
    return irrevocable(Run, Call, "does I/O");
  if (isOneOf(Name, "async call_once lock"))
    return irrevocable(Run, Call, UsesLock);
  if (IsOperator)
    if (std::optional<Value> Result = callIteratorOperation(Run, Call))
      return Result;
  if (isOneOf(Name, "min max"))
    return callMinMax(Run, Call);
  if (isOneOf(Name, "sort stable_sort partial_sort nth_element make_heap "
                    "push_heap pop_heap sort_heap partition stable_partition "
                    "rotate shuffle reverse unique remove remove_if "
                    "next_permutation prev_permutation inplace_merge"))
    return callRearrangement(Run, Call);
  if (Name == "make_shared") {
    Elements Object{Run.allocate(Call.At), 0,
                    elementTypeOf(Call.Callee->getReturnType())};
    Object.Size = Run.sizeOf(Object.Type);
    Run.Now.smear(Object.Start, Object.Size, useArguments(Run, Call, Object));
    Run.Now.store(Call.Slot, PointerCell, Object.Start);
    return Call.Slot;
  }
  bool OnContainers = IsOperator && llvm::any_of(Call.Types, [](QualType Type) {
                        return isContainer(kindOf(Type));
                      });
  if (OnContainers ||
      isOneOf(Name, "to_string stoi stol stoll stoul stoull stof stod stold "
                    "format _Hash_bytes generate_canonical")) {
    advanceEngines(Run, Call);
    return libraryResult(Run, Call, std::nullopt,
                         useArguments(Run, Call, std::nullopt));
  }
  return {};
}

} // namespace cobra::effects
