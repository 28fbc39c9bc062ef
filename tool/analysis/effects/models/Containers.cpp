// The model of the standard containers and their iterators.
#include "analysis/effects/models/Containers.h"
#include "analysis/effects/models/Plain.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace cobra::effects {
namespace {

constexpr Scalar CountCell{Scalar::Unsigned, PointerSize};
constexpr int64_t HeaderSize = 2 * PointerSize;

Poly countOf(const Machine &Run, const Value &Container) {
  Poly Count = Run.Now.load(Container + PointerSize, CountCell).Offset;
  if (std::optional<Symbol> Alone = Count.asSymbol();
      Alone && Run.World.info(*Alone).In)
    Run.World.addFact(Count, Count.withDoubt(0));
  return Count;
}

Elements contentsOf(Machine &Run, const Value &Container, QualType Type) {
  Run.read(Container, HeaderSize, Reading::Header);
  return peekContents(Run, Container, Type);
}

/// Tells the overlap check where the library keeps what the model has in the
/// first two words. libstdc++'s string has those very two.
void noteLayout(Machine &Run, const Region &In, const CXXRecordDecl &Class,
                QualType Element) {
  In.markAsElements(Run.World.now());
  // An allocator with a state, or the library's debug mode, puts more in front.
  if (Class.getName() == "vector" && !Element->isBooleanType() &&
      Run.sizeOf(Run.Context.getRecordType(&Class)).is(3 * PointerSize) &&
      Run.strideOf(Element).isConstant())
    In.VectorStride = Run.strideOf(Element).constant();
  else if (llvm::none_of(Class.fields(), [](const FieldDecl *Field) {
             return Field->getName() == "_M_string_length" &&
                    offsetOf(*Field) == PointerSize;
           }))
    In.markUnknownLayout(Run.World.now());
}

void setContents(Machine &Run, const Value &Container, const Value &Start,
                 const Poly &Count) {
  Run.Now.store(Container, PointerCell, Start);
  Run.Now.store(Container + PointerSize, CountCell, {nullptr, Count});
  if (Start.In && Start.In->Kind == Region::Allocation)
    Start.In->Owner = Container.In;
}

Value anyAtHand(Machine &Run, Invocation &Call, ArrayRef<Value> Pointers) {
  SmallVector<Value> All(Pointers);
  All.push_back(Run.allocate());
  if (Call.This) {
    All.push_back(Run.World.somewhereIn(*Call.This));
    llvm::append_range(All, Run.Now.pointersIn(*Call.This));
  }
  return Run.World.anyOf(All);
}

class ContainerCall {
public:
  ContainerCall(Machine &Run, Invocation &Call)
      : Run(Run), Call(Call), Method(*cast<CXXMethodDecl>(Call.Callee)),
        Self(*Call.This), Type(Method.getFunctionObjectParameterType()),
        Stride(Run.strideOf(elementTypeOf(Type))),
        Indexed(kindOf(Type) == StandardKind::Indexed) {}

  Value run() {
    if (isa<CXXConstructorDecl>(Method))
      return construct();
    Elements Own = contentsOf(Run, Self, Type);
    if (std::optional<Value> Result = access(Own))
      return *Result;
    StringRef Name = Call.name();
    // The model has no nodes that could go from one container to another.
    if (Name == "extract" || Name.starts_with("splice") || Name == "merge") {
      Run.report(Hazard::LibraryInternals, nullptr);
      for (auto [Other, OtherType] : llvm::zip(Call.Arguments, Call.Types))
        if (isContainer(kindOf(OtherType)))
          Own.Start = Run.World.anyOf(
              {Own.Start, peekContents(Run, Other, OtherType).Start});
    }
    if (isa<CXXDestructorDecl>(Method)) {
      discard(Own);
      return {};
    }
    if (Name == "swap" || takesOver())
      return exchange(Own);
    if (Method.isConst() ||
        llvm::is_contained(
            {"find", "lower_bound", "upper_bound", "equal_range", "at"},
            Name)) {
      // A lookup reads only the keys, which never change unless they are views.
      if (Indexed || hasKeysThatPoint() || Method.isOverloadedOperator() ||
          isa<CXXConversionDecl>(Method))
        for (const Reached &Each :
             reachedFrom(Run, {Own, false}, Using::AsValues))
          Run.read(Each.Start, Each.Size);
      SmallVector<Value> Pointers =
          useArguments(Run, Call, Using::AsValues, std::nullopt, Own);
      return libraryResult(Run, Call, valuesOf(Own), Pointers);
    }
    return change(Own);
  }

private:
  Poly count() const { return countOf(Run, Self); }

  void discard(const Elements &Own) {
    Run.release(Own.Start);
    if (requirePlain(Run, Call))
      runCallbacks(Run, Call, reachedFrom(Run, {Own, false}, Using::AsValues),
                   {}, std::nullopt);
  }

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

  bool hasKeysThatPoint() const {
    QualType Key = cast<ClassTemplateSpecializationDecl>(Method.getParent())
                       ->getTemplateArgs()[0]
                       .getAsType();
    return Key->isRecordType() && mayPointElsewhere(Key);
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
    requirePlain(Run, Call);
    const Value &Other = Call.Arguments[0];
    Elements Theirs = contentsOf(Run, Other, Type);
    Poly OwnCount = count(), TheirCount = countOf(Run, Other);
    if (Method.getOverloadedOperator() == OO_Equal && Run.isOwn(Own.Start))
      discard(Own);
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
    return Indexed && First->isIntegerType() && !First->isAnyCharacterType()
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
    // What compares or hashes the elements keeps its pointers.
    if (!Indexed && llvm::any_of(Call.Types, isUsersClass))
      Run.Now.storeUnknown(Self + HeaderSize, PointerSize, Pointers);
    writeHeader(Self);
    setContents(Run, Self, Own.Start, Count);
    return Self;
  }

  static bool isUsersClass(QualType Type) {
    const CXXRecordDecl *Class =
        Type.getNonReferenceType()->getAsCXXRecordDecl();
    return Class && !isInStandardLibrary(*Class);
  }

  SmallVector<Value> fill(const Elements &Own) {
    SmallVector<Value> Pointers = useArguments(Run, Call, Using::AsValues, Own);
    SmallVector<Value> Moved = Pointers; // the elements change places, too
    if (mayPointElsewhere(Own.Type))
      llvm::append_range(Moved,
                         ArrayRef(Run.Now.pointersIn(Own.Start)).drop_front());
    bool IsFromStart = Own.Start.Offset.isConstant();
    Run.change({IsFromStart ? Own.Start : Run.World.somewhereIn(Own.Start),
                Run.World.freshNonNegative(), Own.Type},
               Moved);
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

    // Where elements stay in their places, the first may now be another.
    if (!isStandard(Type, {"vector", "basic_string"}))
      Own.Start = Run.World.somewhereIn(Own.Start, Stride);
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

Elements peekContents(Machine &Run, const Value &Container, QualType Type) {
  QualType Element = elementTypeOf(Type);
  Value Start = Run.World.dereference(Run.Now.load(Container, PointerCell));
  const CXXRecordDecl &Class =
      *Type.getNonReferenceType()->getAsCXXRecordDecl();
  noteLayout(Run, *Start.In, Class, Element);
  for (const Alternative &Each : Start.In->Choices)
    if (const Region &In = *Each.Target.In; In.Kind == Region::Pointee)
      noteLayout(Run, In, Class, Element);
  return {{Start.In, Start.Offset.withDoubt(0)},
          countOf(Run, Container) * Run.strideOf(Element),
          Element};
}

Value libraryResult(Machine &Run, Invocation &Call,
                    const std::optional<Elements> &Within,
                    ArrayRef<Value> Pointers) {
  QualType Type = Call.Callee->getReturnType();
  if (Type->isRecordType())
    Run.change({Call.Slot, Run.sizeOf(Type), Type});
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
      Within ? Run.World.somewhereIn(Within->Start, Run.strideOf(Within->Type))
             : anyAtHand(Run, Call, Pointers);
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

  Poly Stride = Run.strideOf(elementTypeOf(Types[0]));
  Value Position = Load(Self);
  if (Position.In && !isWrappedPointer(Types[0].getNonReferenceType()))
    Position.In->markUnknownLayout(Run.World.now());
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
  // Nodes come and go between two others.
  bool IsInNodes =
      Steps && !isRandomAccess(Types[0].getNonReferenceType(), Run.Context);
  Poly Amount =
      IsInNodes          ? Run.World.fresh()
      : Steps            ? Poly(1)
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
