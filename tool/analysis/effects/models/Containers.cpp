// The model of the standard containers and their iterators.
#include "analysis/effects/models/Containers.h"
#include "support/Types.h"

#include "support/StandardTypes.h"

using namespace clang;

namespace cobra::effects {
namespace {

constexpr Scalar CountCell{Scalar::Unsigned, PointerSize};
constexpr int64_t HeaderSize = 2 * PointerSize;

Poly countOf(const Machine &Run, const Value &Container) {
  return Run.Now.load(Container + PointerSize, CountCell).Offset;
}

Elements contentsOf(Machine &Run, const Value &Container, QualType Type) {
  QualType Element = elementTypeOf(Type);
  Run.read(Container, HeaderSize);
  Value Start = Run.World.dereference(Run.Now.load(Container, PointerCell));
  Start.In->markAsElements(Run.World.now());
  if (Type.getNonReferenceType()->getAsCXXRecordDecl()->getName() != "vector" ||
      Element->isBooleanType())
    Start.In->markUnknownLayout(Run.World.now());
  return {Start, countOf(Run, Container) * strideOf(Run, Element), Element};
}

void setContents(Machine &Run, const Value &Container, const Value &Start,
                 const Poly &Count) {
  Run.Now.store(Container, PointerCell, Start);
  Run.Now.store(Container + PointerSize, CountCell, {nullptr, Count});
  if (Start.In && Start.In->Kind == Region::Allocation)
    Start.In->Owner = Container.In;
}

/// Reads elements, and the elements of containers among them.
void readDeeply(Machine &Run, const Elements &Range) {
  Run.read(Range.Start, Range.Size);
  const CXXRecordDecl *Class =
      Range.Type.isNull() ? nullptr : Range.Type->getAsCXXRecordDecl();
  if (Class && Class->hasDefinition() && !Class->isTriviallyCopyable() &&
      !Run.isOwn(Range.Start))
    for (const Alternative &Each : Run.World.expand(Range.Start))
      Run.read({Run.World.below(Each.Target.In), Run.World.fresh()}, 1);
}

class ContainerCall {
public:
  ContainerCall(Machine &Run, Invocation &Call)
      : Run(Run), Call(Call), Method(*cast<CXXMethodDecl>(Call.Callee)),
        Self(*Call.This), Type(Method.getFunctionObjectParameterType()),
        Stride(strideOf(Run, elementTypeOf(Type))),
        Indexed(kindOf(Type) == StandardKind::Indexed) {}

  Value run() {
    if (isa<CXXConstructorDecl>(Method))
      return construct();
    Elements Own = contentsOf(Run, Self, Type);
    if (std::optional<Value> Result = access(Own))
      return *Result;
    StringRef Name = Call.name();
    if (isa<CXXDestructorDecl>(Method)) {
      Run.release(Own.Start);
      useArguments(Run, Call,
                   Run.isOwn(Own.Start) ? std::optional(Own) : std::nullopt);
      return {};
    }
    if (Name == "swap" || takesOver())
      return exchange(Own);
    if (Method.isConst() ||
        llvm::is_contained(
            {"find", "lower_bound", "upper_bound", "equal_range", "at"},
            Name)) {
      // A lookup reads only the keys, which never change.
      if (Indexed || Method.isOverloadedOperator() ||
          isa<CXXConversionDecl>(Method))
        readDeeply(Run, Own);
      return libraryResult(Run, Call, valuesOf(Own),
                           useArguments(Run, Call, std::nullopt));
    }
    return change(Own);
  }

private:
  Poly count() const { return countOf(Run, Self); }

  /// A map's `[]` and `at` give the value, which follows the key.
  Elements valuesOf(Elements Own) const {
    const RecordDecl *Pair = Own.Type->getAsRecordDecl();
    if (!Indexed && Pair && Method.getReturnType()->isReferenceType() &&
        (Call.name() == "at" || Method.getOverloadedOperator() == OO_Subscript))
      for (const FieldDecl *Field : Pair->fields())
        if (Field->getName() == "second")
          Own.Start = Own.Start + offsetOf(*Field);
    return Own;
  }

  /// An element's address as the method returns it.
  Value asResult(const Value &Position) {
    QualType Result = Method.getReturnType();
    if (Result->isBooleanType())
      return Run.load(Position, Result);
    if (!Result->isRecordType())
      return Position;
    if (Result->getAsRecordDecl()->getName() == "reverse_iterator")
      for (int64_t Offset = 0; Offset < Run.sizeOf(Result).constant();
           Offset += PointerSize)
        Run.Now.store(Call.Slot + Offset, PointerCell, Position);
    else
      Run.Now.store(Call.Slot, PointerCell, Position);
    return Call.Slot;
  }

  std::optional<Value> access(const Elements &Own) {
    StringRef Name = Call.name();
    auto Is = [&](std::initializer_list<StringRef> Names) {
      return llvm::is_contained(Names, Name);
    };
    if (Is({"size", "length"}))
      return Value{nullptr, count()};
    if (Name == "empty")
      return Value{nullptr, Run.World.isZero(count())};
    if (Is({"capacity", "max_size", "get_allocator"}))
      return libraryResult(Run, Call, std::nullopt, {});
    if (Is({"data", "c_str", "begin", "cbegin", "front", "rend", "crend"}))
      return asResult(Own.Start);
    if (Is({"end", "cend", "rbegin", "crbegin"}))
      return asResult(Own.Start + Own.Size);
    if (Name == "back")
      return asResult(Own.Start + (Own.Size - Stride));
    if (Indexed &&
        (Name == "at" || Method.getOverloadedOperator() == OO_Subscript))
      return asResult(Own.Start +
                      Run.World.numeric(Call.Arguments[0]) * Stride);
    return {};
  }

  bool isSameKind(QualType Other) const {
    return Run.Context.hasSameUnqualifiedType(Other.getNonReferenceType(),
                                              Type);
  }

  /// Whether it is a move from another container.
  bool takesOver() const {
    return (isa<CXXConstructorDecl>(Method) ||
            Method.getOverloadedOperator() == OO_Equal) &&
           Method.getNumParams() > 0 &&
           Method.getParamDecl(0)->getType()->isRValueReferenceType() &&
           isSameKind(Call.Types[0]);
  }

  void writeHeader(const Value &Container) {
    Run.write(Container, Run.sizeOf(Type), /*Certain=*/true);
  }

  /// After a move, the source has what the target had, and will free it.
  Value exchange(const Elements &Own) {
    const Value &Other = Call.Arguments[0];
    Elements Theirs = contentsOf(Run, Other, Type);
    Poly OwnCount = count(), TheirCount = countOf(Run, Other);
    writeHeader(Self);
    writeHeader(Other);
    setContents(Run, Self, Theirs.Start, TheirCount);
    if (Call.name() == "swap")
      setContents(Run, Other, Own.Start, OwnCount);
    else
      setContents(Run, Other, Run.allocate(), 0);
    return Self;
  }

  Poly countFromArguments() const {
    if (Call.Types.empty() || Call.name() == "clear")
      return 0;
    QualType First = Call.Types[0];
    if (isSameKind(First))
      return Call.Types.size() == 1 ? countOf(Run, Call.Arguments[0])
                                    : Run.World.freshNonNegative();
    return Indexed && First->isIntegerType() && !First->isCharType()
               ? Run.World.numeric(Call.Arguments[0])
               : Run.World.freshNonNegative();
  }

  Value construct() {
    Elements Own{Run.allocate(), 0, elementTypeOf(Type)};
    setContents(Run, Self, Own.Start, 0);
    if (takesOver())
      return exchange(Own);
    Poly Count = countFromArguments();
    Own.Size = Count * Stride;
    SmallVector<Value> Pointers = fill(Own);
    // The comparison or the hash of a set may have kept any of the pointers.
    if (!Indexed && Run.sizeOf(Type).constant() > HeaderSize &&
        !Call.Types.empty())
      Run.Now.storeUnknown(Self + HeaderSize, PointerSize, Pointers);
    writeHeader(Self);
    setContents(Run, Self, Own.Start, Count);
    return Self;
  }

  SmallVector<Value> fill(const Elements &Own) {
    SmallVector<Value> Pointers = useArguments(Run, Call, Own);
    Run.Now.storeUnknown(Run.World.somewhereIn(Own.Start), Run.World.fresh(),
                         mayPointElsewhere(Own.Type) ? ArrayRef(Pointers)
                                                     : ArrayRef<Value>());
    return Pointers;
  }

  Value change(Elements Own) {
    StringRef Name = Call.name();
    bool Replaces = Name == "assign" || Name == "resize" || Name == "clear" ||
                    Method.getOverloadedOperator() == OO_Equal;
    Poly Count = Name == "reserve" ? count()
                 : Replaces        ? countFromArguments()
                                   : Run.World.freshNonNegative();
    writeHeader(Self);
    Own.Size = Run.World.freshNonNegative();
    Run.write(Own.Start, Own.Size, /*Certain=*/false);
    SmallVector<Value> Pointers = fill(Own);
    setContents(Run, Self, Own.Start, Count);
    QualType Result = Method.getReturnType();
    return Result->isReferenceType() && isSameKind(Result)
               ? Self
               : libraryResult(Run, Call, valuesOf(Own), Pointers);
  }

  Machine &Run;
  Invocation &Call;
  const CXXMethodDecl &Method;
  Value Self;
  QualType Type;
  Poly Stride;
  bool Indexed;
};

} // namespace

std::optional<Value> positionOf(Machine &Run, const Value &Argument,
                                QualType Type) {
  QualType Object = Type.getNonReferenceType();
  if (Type->isPointerType() && !Type->isFunctionPointerType())
    return Argument;
  if (Object->isArrayType())
    return Argument;
  const CXXRecordDecl *Class = Object->getAsCXXRecordDecl();
  bool Wraps = Class && isInStandardLibrary(*Class) &&
               Class->getName() == "move_iterator";
  if (Object->isObjectPointerType() ||
      kindOf(Object) == StandardKind::Iterator || Wraps)
    return Run.Now.load(Argument, PointerCell);
  return {};
}

SmallVector<Value> useArguments(Machine &Run, Invocation &Call,
                                const std::optional<Elements> &Changed) {
  SmallVector<Elements> AtHand;
  SmallVector<Value> Pointers;
  for (size_t Index = 0; Index < Call.Arguments.size(); ++Index) {
    const Value &Argument = Call.Arguments[Index];
    QualType Type = Call.Types[Index], Object = Type.getNonReferenceType();
    std::optional<Value> First = positionOf(Run, Argument, Type), Last;
    if (First && Index + 1 < Call.Arguments.size() &&
        Run.Context.hasSameType(Type, Call.Types[Index + 1]))
      Last = positionOf(Run, Call.Arguments[Index + 1], Type);
    bool IsElement =
        Changed && Run.Context.hasSameUnqualifiedType(Object, Changed->Type);
    if (First)
      Pointers.push_back(*First);
    // Moving out of something changes it.
    const CXXRecordDecl *Given = Object->getAsCXXRecordDecl();
    bool Moves = Given && Given->getName() == "move_iterator";
    if (Last && Moves &&
        !elementTypeOf(Type).isTriviallyCopyableType(Run.Context))
      Run.modify(*First, Run.World.numeric(*Last) - Run.World.numeric(*First));
    if (Given && !Object.isConstQualified() && !Given->isTriviallyCopyable() &&
        !Run.isOwn(Argument) &&
        (Type->isRValueReferenceType() || Call.name().starts_with("splice") ||
         Call.name() == "merge"))
      Run.modify(Argument, Run.sizeOf(Object));

    if (Last && !IsElement) {
      AtHand.push_back({*First,
                        Run.World.numeric(*Last) - Run.World.numeric(*First),
                        elementTypeOf(Type)});
      ++Index;
    } else if (First && !IsElement &&
               Object->getPointeeOrArrayElementType()->isAnyCharacterType()) {
      AtHand.push_back(
          {*First, Run.World.freshNonNegative(), Run.Context.CharTy});
    } else if (isContainer(kindOf(Object))) {
      AtHand.push_back({Argument, Run.sizeOf(Object), Object});
      AtHand.push_back(contentsOf(Run, Argument, Object));
    } else if (Type->isReferenceType() || Type->isRecordType()) {
      AtHand.push_back({Argument, Run.sizeOf(Object), Object});
      // A view, an initializer list or an iterator that is not modelled.
      if (Given && !First && isInStandardLibrary(*Given) &&
          mayPointElsewhere(Object) && !IsElement)
        for (const Value &Each : Run.Now.pointersIn(Argument))
          AtHand.push_back({Run.World.somewhereIn(Each),
                            Run.World.freshNonNegative(),
                            elementTypeOf(Object)});
    }
  }
  for (const Elements &Each : AtHand) {
    if (Each.Type.isNull() || !isContainer(kindOf(Each.Type)) ||
        Each.Size != Run.sizeOf(Each.Type))
      readDeeply(Run, Each);
    if (Each.Type.isNull() || mayPointElsewhere(Each.Type))
      llvm::append_range(Pointers, Run.Now.pointersIn(Each.Start));
    // An element that is made from it, like a span, may point into it.
    if (Changed && !Each.Type.isNull() &&
        !Run.Context.hasSameUnqualifiedType(Each.Type, Changed->Type))
      Pointers.push_back(Run.World.somewhereIn(Each.Start));
  }
  if (Changed)
    AtHand.push_back(*Changed);
  else if (Call.This &&
           isContainer(kindOf(cast<CXXMethodDecl>(Call.Callee)->getParent())))
    AtHand.push_back(contentsOf(
        Run, *Call.This,
        cast<CXXMethodDecl>(Call.Callee)->getFunctionObjectParameterType()));
  runCallbacks(Run, Call, AtHand, Changed);
  return Pointers;
}

Value libraryResult(Machine &Run, Invocation &Call,
                    const std::optional<Elements> &Within,
                    ArrayRef<Value> Pointers) {
  QualType Type = Call.Callee->getReturnType();
  if (Type->isRecordType() && isContainer(kindOf(Type))) {
    Value New = Run.allocate();
    setContents(Run, Call.Slot, New, Run.World.freshNonNegative());
    if (mayPointElsewhere(Type))
      Run.Now.storeUnknown(New, Run.World.fresh(), Pointers);
    return Call.Slot;
  }
  if (!mayPointElsewhere(Type))
    return Type->isRecordType() ? Call.Slot : Run.unknown(Type);
  Value Position =
      Within ? Run.World.somewhereIn(Within->Start, strideOf(Run, Within->Type))
             : Value{Run.World.Ignored, 0};
  if (!Type->isRecordType())
    return Position;
  Run.Now.storeUnknown(Call.Slot, Run.sizeOf(Type), Position);
  if (kindOf(Type) == StandardKind::Iterator)
    Run.Now.store(Call.Slot, PointerCell, Position);
  return Call.Slot;
}

Value callContainerMethod(Machine &Run, Invocation &Call) {
  return ContainerCall(Run, Call).run();
}

std::optional<Value> callIteratorOperation(Machine &Run, Invocation &Call) {
  SmallVector<Value, 2> Operands(Call.Arguments.begin(), Call.Arguments.end());
  SmallVector<QualType, 2> Types(Call.Types.begin(), Call.Types.end());
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee);
      Method && Call.This) {
    Operands.insert(Operands.begin(), *Call.This);
    Types.insert(Types.begin(), Method->getFunctionObjectParameterType());
  }
  OverloadedOperatorKind Op = Call.Callee->getOverloadedOperator();
  if (Op == OO_Plus && Types.size() == 2 &&
      kindOf(Types[1]) == StandardKind::Iterator) {
    std::swap(Operands[0], Operands[1]);
    std::swap(Types[0], Types[1]);
  }
  if (Types.empty() || kindOf(Types[0]) != StandardKind::Iterator)
    return {};

  const Value &Self = Operands[0];
  auto Load = [&](const Value &Iterator) {
    return Run.load(Iterator, Run.Context.VoidPtrTy);
  };
  auto Store = [&](const Value &Iterator, const Value &Position) {
    Run.store(Iterator, Run.Context.VoidPtrTy, Position);
    return Iterator;
  };
  std::optional<Value> Other =
      Types.size() > 1 ? positionOf(Run, Operands[1], Types[1]) : std::nullopt;
  if (isa<CXXConstructorDecl>(Call.Callee) || Op == OO_Equal)
    return Store(Self, Other.value_or(Value{}));
  if (Call.name() == "base")
    return Call.Callee->getReturnType()->isReferenceType() ? Self : Load(Self);

  Poly Stride = strideOf(Run, elementTypeOf(Types[0]));
  Value Position = Load(Self);
  if (Other) {
    Poly Distance = Run.World.numeric(Position) - Run.World.numeric(*Other);
    if (Op == OO_Minus)
      return Value{nullptr,
                   Run.World.quotient(Distance, Stride, /*RoundDown=*/true)};
    return Op == OO_Spaceship
               ? libraryResult(Run, Call, std::nullopt, {})
               : Value{nullptr,
                       Run.World.compare(
                           BinaryOperator::getOverloadedOpcode(Op), Distance)};
  }
  bool Steps = Op == OO_PlusPlus || Op == OO_MinusMinus;
  Poly Amount =
      Steps              ? Poly(1)
      : Types.size() < 2 ? Poly(0)
      : Types[1]->isReferenceType()
          ? Run.Now
                .load(Operands[1],
                      scalarOf(Types[1].getNonReferenceType(), Run.Context))
                .Offset
          : Operands[1].Offset;
  bool Back = Op == OO_MinusMinus || Op == OO_Minus || Op == OO_MinusEqual;
  Value Moved =
      Run.World.dereference(Position) + Amount * Stride * (Back ? -1 : 1);
  if (Steps || Op == OO_PlusEqual || Op == OO_MinusEqual) {
    Store(Self, Moved);
    return Call.Slot.In ? Store(Call.Slot, Position) : Self;
  }
  if (Op == OO_None)
    return {};
  if (Call.Callee->getReturnType()->isBooleanType())
    return Run.load(Moved, Run.Context.BoolTy);
  return Call.Slot.In ? Store(Call.Slot, Moved) : Moved;
}

Value elementsOf(const State &Now, const Value &Object, QualType Type) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class || Class->getName() == "array")
    return Object;
  return Now.load(Object + (Class->getName() == "valarray" ? PointerSize : 0),
                  PointerCell);
}

} // namespace cobra::effects
