// What a call that is not followed does to its arguments.
#include "analysis/effects/models/Arguments.h"

#include "analysis/effects/models/Containers.h"
#include "analysis/effects/models/Plain.h"
#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/AST/DeclTemplate.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Beyond these, the types are given up, and all that lies below is taken.
constexpr size_t MostRanges = 48, DeepestPointer = 5;

bool isConst(QualType Type, const ASTContext &Context) {
  return Context.getBaseElementType(Type).isConstQualified();
}

/// Finds the pointers in some memory by its type, and follows them.
class ReachFinder {
public:
  ReachFinder(Machine &Run, Using How) : Run(Run), World(Run.World), How(How) {}

  void add(const Reached &Range) {
    if (!Range.Start.In || !World.spend(8))
      return;
    Found.push_back(Range);
    QualType Type = Range.Type;
    const RecordDecl *Record =
        Type.isNull() ? nullptr : Type->getAsRecordDecl();
    bool IsOpaque =
        Type.isNull() || Type->isIncompleteType() || isOpenToDerive(Type);
    if (IsOpaque ? How == Using::Fully
                 : Record && (llvm::is_contained(Open, Record) ||
                              Open.size() >= DeepestPointer ||
                              Found.size() >= MostRanges))
      return addAllBelow(Range);
    if (Type.isNull() || Type->isIncompleteType())
      return;
    Poly Stride = Run.sizeOf(Type);
    Open.push_back(Record);
    llvm::SaveAndRestore Afresh(InView, false), Unheld(InHolder, false);
    visit(Range.Size == Stride ? Range.Start
                               : World.somewhereIn(Range.Start, Stride),
          Type, Range.Writable, /*InUsers=*/false);
    Open.pop_back();
  }

  SmallVector<Reached> Found;

private:
  static bool isOpenToDerive(QualType Type) {
    const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
    return Class && Class->isPolymorphic() && !Class->isEffectivelyFinal() &&
           kindOf(Class) != StandardKind::Stream;
  }

  void addAllBelow(const Reached &Range) {
    if (!Range.Type.isNull() && Range.Type->isRecordType() &&
        !Range.Type->isIncompleteType() && !isOpenToDerive(Range.Type) &&
        !mayHoldAddress(Range.Type) &&
        Range.Type.isTriviallyCopyableType(Run.Context))
      return;
    for (const Value &Each : Run.Now.reachableFrom(Range.Start))
      Found.push_back({{World.somewhereIn(Each), World.freshNonNegative(), {}},
                       Range.Writable});
  }

  void follow(const Value &Pointer, QualType Target, bool IsOne,
              bool Writable) {
    // A pointer of the task's own that was never set is there to be filled in.
    bool IsUnset = Pointer.In && Pointer.In->Kind == Region::Pointee &&
                   Pointer.In->Parent->Kind == Region::Local &&
                   Run.isOwn(Pointer);
    if (!Target->isFunctionType() && !IsUnset)
      add({{Pointer, IsOne ? Run.sizeOf(Target) : World.freshNonNegative(),
            Target},
           Writable && !isConst(Target, Run.Context)});
  }

  /// `InUsers` says that this is a member of a class of the user's.
  void visit(const Value &At, QualType Type, bool Writable, bool InUsers) {
    if (Type->isArrayType()) {
      QualType Element = Run.Context.getBaseElementType(Type);
      return visit(World.somewhereIn(At, Run.sizeOf(Element)), Element,
                   Writable, InUsers);
    }
    Type = Type.getAtomicUnqualifiedType();
    if (Type->isPointerType() || Type->isReferenceType()) {
      QualType Target = Type->getPointeeType();
      bool IsValue =
          InView || Type->isReferenceType() || Target->isAnyCharacterType();
      if (How == Using::Fully || (IsValue && !InUsers))
        follow(World.somewhereIn(Run.Now.load(At, PointerCell),
                                 InView ? Run.sizeOf(Target) : 0),
               Target, Type->isReferenceType(),
               Writable && How == Using::Fully);
    } else if (const RecordDecl *Record = Type->getAsRecordDecl();
               Record && Record->getDefinition()) {
      visitRecord(At, Type, *Record->getDefinition(), Writable);
    }
  }

  void visitRecord(const Value &At, QualType Type, const RecordDecl &Record,
                   bool Writable) {
    StandardKind Kind = kindOf(Type);
    if (isContainer(Kind))
      return add({peekContents(Run, At, Type), Writable});
    if (Kind == StandardKind::BitReference)
      return add(
          {{Run.Now.load(At, PointerCell), 1, Run.Context.BoolTy}, false});
    if (Kind == StandardKind::Iterator || Kind == StandardKind::SharedPointer ||
        (isStandard(Type, {"unique_ptr"}) &&
         Run.sizeOf(Type).is(PointerSize))) {
      QualType Element = elementTypeOf(Type);
      bool Owns = Kind == StandardKind::None;
      return add(
          {{World.somewhereIn(
                Run.Now.load(At, PointerCell),
                Kind == StandardKind::Iterator ? Run.strideOf(Element) : 0),
            World.freshNonNegative(),
            Element.isNull() ? Element
                             : Run.Context.getBaseElementType(Element)},
           Writable && (Owns || How == Using::Fully)});
    }
    if (Kind != StandardKind::None) // the models keep no pointer in the others
      return;
    bool IsUsers = !isInStandardLibrary(Record);
    // A holder keeps its objects in classes of the library's own.
    llvm::SaveAndRestore Holding(
        InHolder, isHolder(Type) || (InHolder &&
                                     (plainName(Record).starts_with("_") ||
                                      plainName(Record).empty()) &&
                                     !isView(Type) &&
                                     !plainName(Record).contains("iterator")));
    llvm::SaveAndRestore Inside(InView, !IsUsers && (InView || !InHolder));
    for (const FieldDecl *Field : Record.fields())
      if (!Field->isBitField())
        visit(At + offsetOf(*Field), Field->getType(), Writable, IsUsers);
    if (const auto *Class = dyn_cast<CXXRecordDecl>(&Record))
      for (const CXXBaseSpecifier &Base : Class->bases()) {
        std::optional<int64_t> Offset =
            offsetOfBase(*Class, *Base.getType()->getAsCXXRecordDecl());
        visit(Offset ? At + *Offset : World.somewhereIn(At), Base.getType(),
              Writable, IsUsers);
      }
  }

  Machine &Run;
  Universe &World;
  Using How;
  SmallVector<const RecordDecl *> Open; ///< of the ranges that led here
  bool InHolder = false;
  bool InView = false; ///< in a class whose value is what it points to
};

/// Whether a function template takes an argument of any type, to hand it on.
bool isGeneric(const FunctionDecl &Callee, size_t Index) {
  const FunctionTemplateDecl *Template = Callee.getPrimaryTemplate();
  ArrayRef<ParmVarDecl *> Declared =
      Template ? Template->getTemplatedDecl()->parameters()
               : ArrayRef<ParmVarDecl *>();
  if (Declared.empty())
    return false;
  QualType Type = Declared[std::min(Index, Declared.size() - 1)]
                      ->getType()
                      .getNonPackExpansionType();
  return !Type->isLValueReferenceType() &&
         Type.getNonReferenceType()->isTemplateTypeParmType();
}

class ArgumentUser {
public:
  ArgumentUser(Machine &Run, Invocation &Call, Using How,
               const std::optional<Elements> &Changed)
      : Run(Run), World(Run.World), Call(Call), How(How), Changed(Changed) {}

  SmallVector<Value> run(const std::optional<Elements> &Kept) {
    for (size_t Index = 0; Index < Call.Arguments.size(); ++Index)
      Index += addArgument(Index);
    for (const Reached &Each : AtHand)
      notePointers(Each);
    for (const Reached &Each : AtHand)
      if (!isOutput(Each))
        Run.read(Each.Start, Each.Size);
    SmallVector<Reached> Given = AtHand;
    for (const std::optional<Elements> &More : {Changed, Kept})
      if (More)
        llvm::append_range(AtHand,
                           reachedFrom(Run, {*More, false}, Using::AsValues));
    // Through a pointer to a member it may look into anything.
    if (Run.Calls.callbacksOf(*Call.Callee).UsesMemberPointers)
      for (const Reached &From : AtHand)
        for (const Reached &Each : reachedFrom(Run, From, Using::Fully))
          Run.read(Each.Start, Each.Size);
    llvm::append_range(AtHand, Forwarded);
    runCallbacks(Run, Call, AtHand, Pointers, Changed);
    for (const Reached &Each : Given)
      if (Each.Writable)
        changeArgument(Each);
    return std::move(Pointers);
  }

private:
  /// The library's functions do not read a number that they hand back.
  bool isOutput(const Reached &Each) const {
    bool IsSource = Changed && Call.This; // of what a container is filled with
    bool IsGiven =
        llvm::any_of(llvm::zip(Call.Arguments, Call.Types), [&](auto Given) {
          QualType Target = std::get<1>(Given)->getPointeeType();
          return std::get<0>(Given) == Each.Start && !Target.isNull() &&
                 !Target->isRecordType();
        });
    return !IsSource && IsGiven && Each.Writable && !Each.Type.isNull() &&
           Each.Type->isArithmeticType() &&
           Each.Start.In->ElementsSince == Never;
  }

  bool isElement(QualType Type) const {
    return Changed && !Changed->Type.isNull() && !Type.isNull() &&
           Run.Context.hasSameUnqualifiedType(Type, Changed->Type);
  }

  /// The elements have constructors of the user's, which are followed. The
  /// library only hands them the arguments.
  bool isConstructedByUser() const {
    const CXXRecordDecl *Class = Changed && !Changed->Type.isNull()
                                     ? Changed->Type->getAsCXXRecordDecl()
                                     : nullptr;
    return Class && Class->hasDefinition() && !isInSystemHeader(*Class) &&
           !Class->isAggregate();
  }

  void add(const Elements &Range, bool Writable) {
    llvm::append_range(AtHand, reachedFrom(Run, {Range, Writable}, How));
  }

  /// Returns whether it took the next argument as well.
  bool addArgument(size_t Index) {
    const Value &Argument = Call.Arguments[Index];
    QualType Type = Call.Types[Index], Object = Type.getNonReferenceType();
    if (Object->isFunctionType() || Object->isFunctionPointerType())
      return Pointers.push_back(Argument), false;
    std::optional<Value> First = positionOf(Run, Argument, Type);
    if (!First) {
      if (Type->isReferenceType() || Type->isRecordType())
        add({Argument, Run.sizeOf(Object), Object}, mayChange(Index));
      return false;
    }
    if (Type->isReferenceType())
      Forwarded.push_back({{Argument, Run.sizeOf(Object), Object}, false});
    // It may be converted to a pointer to a base class, or given to an owner.
    bool IsConverted = Object->isPointerType() &&
                       Object->getPointeeType()->isRecordType() &&
                       !isElement(Object) && Type->isReferenceType();
    Pointers.push_back(IsConverted ? World.somewhereIn(*First) : *First);
    if (Changed && Object->isPointerType() && Type->isReferenceType() &&
        mayAdopt(Changed->Type))
      giveToOwner(*First, Object->getPointeeType());
    if (Type->isReferenceType() && !Object->isArrayType())
      Run.read(Argument, Run.sizeOf(Object));
    if (isElement(Object))
      return false;
    QualType Element = Object->isArrayType()
                           ? Run.Context.getBaseElementType(Object)
                           : elementTypeOf(Object);
    bool IsConst = !Element.isNull() && isConst(Element, Run.Context);
    // A place in what is being changed is only a place.
    if (Call.This && isInChanged(*First) && !Type->isReferenceType())
      return false;
    if (Index + 1 < Call.Arguments.size() &&
        Run.Context.hasSameUnqualifiedType(
            Object, Call.Types[Index + 1].getNonReferenceType()) &&
        !Object->isArrayType() &&
        !(Type->isReferenceType() && isConstructedByUser()) &&
        (isGeneric(*Call.Callee, Index) || Object->isRecordType())) {
      Value Last =
          positionOf(Run, Call.Arguments[Index + 1], Call.Types[Index + 1])
              .value_or(*First);
      Pointers.push_back(Last);
      // A forwarded pair may as well be two strings.
      bool IsRange = !Type->isReferenceType() ||
                     (First->In == Last.In && !Element->isAnyCharacterType());
      add({*First,
           IsRange ? World.numeric(Last) - World.numeric(*First)
                   : World.freshNonNegative(),
           Element},
          !IsConst && How == Using::Fully);
      return IsRange;
    }
    return addPosition(Index, {*First, World.freshNonNegative(), Element},
                       IsConst),
           false;
  }

  void giveToOwner(const Value &Pointer, QualType Target) {
    Run.release(Pointer);
    if (isInStandardLibrary(*Changed->Type->getAsRecordDecl()) &&
        !isStandard(Changed->Type, {"unique_ptr"}) && hasUserDestructor(Target))
      Run.report(Hazard::SharedDestructor, nullptr);
  }

  void addPosition(size_t Index, const Elements &Onwards, bool IsConst) {
    QualType Type = Call.Types[Index];
    bool IsOutput = Type->isPointerType() && !isGeneric(*Call.Callee, Index);
    if (How == Using::Fully || IsOutput)
      return add(Onwards, !IsConst);
    // Text may become a string on its way. Any other pointer that is passed by
    // reference is only a value, to be kept or compared.
    bool IsText = !Onwards.Type.isNull() && Onwards.Type->isAnyCharacterType();
    bool MayBeCopiedFrom =
        Changed && (Changed->Type.isNull() ||
                    (Changed->Type->isRecordType() && !isConstructedByUser() &&
                     !Changed->Type.isTriviallyCopyableType(Run.Context)));
    if (IsText || (Type->isReferenceType() ? MayBeCopiedFrom
                                           : !isInChanged(Onwards.Start)))
      add(Onwards, /*Writable=*/false);
  }

  bool isInChanged(const Value &Position) const {
    return Changed && Position.In == Changed->Start.In;
  }

  bool mayChange(size_t Index) const {
    QualType Type = Call.Types[Index], Object = Type.getNonReferenceType();
    if (isConst(Object, Run.Context))
      return false;
    StandardKind Kind = kindOf(Object);
    if (How == Using::Fully || Kind == StandardKind::Random ||
        Kind == StandardKind::Stream)
      return true;
    if (Type->isLValueReferenceType())
      return !isGeneric(*Call.Callee, Index);
    // Moving out of something changes it.
    return Type->isRecordType() || !Object.isTriviallyCopyableType(Run.Context);
  }

  void notePointers(const Reached &Each) {
    bool MayBeUpcast = Changed && !Each.Type.isNull() &&
                       Each.Type->getPointeeCXXRecordDecl() &&
                       !isElement(Each.Type);
    if (Each.Type.isNull() || mayPointElsewhere(Each.Type))
      for (const Value &Pointer : Run.Now.pointersIn(Each.Start))
        Pointers.push_back(MayBeUpcast ? World.somewhereIn(Pointer) : Pointer);
    // What is made from it, like a span, may point into it.
    if (!isElement(Each.Type) && (!Changed || mayRefer(Changed->Type)))
      Pointers.push_back(World.somewhereIn(Each.Start));
  }

  bool mayRefer(QualType Element) const {
    return Element.isNull() ||
           (Element->isRecordType() && !isConstructedByUser());
  }

  void changeArgument(const Reached &Each) {
    if (!Each.Type.isNull() && isStandard(Each.Type, {"random_device"}))
      return Run.report(Hazard::RandomDevice, nullptr);
    Run.change(Each, Pointers);
  }

  Machine &Run;
  Universe &World;
  Invocation &Call;
  Using How;
  const std::optional<Elements> &Changed;
  SmallVector<Reached> AtHand;
  /// Arrays, pointers and iterators that a callback may get by reference.
  SmallVector<Reached> Forwarded;
  SmallVector<Value> Pointers;
};

} // namespace

bool mayAdopt(QualType Type) {
  const CXXRecordDecl *Class =
      Type.isNull() ? nullptr : Type->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition() || Class->hasTrivialDestructor() ||
      isContainer(kindOf(Class)))
    return false;
  return isStandard(Type, {"unique_ptr", "shared_ptr"}) ||
         llvm::any_of(Class->fields(), [](const FieldDecl *Field) {
           return mayAdopt(Field->getType());
         });
}

SmallVector<Operand> Invocation::operands() const {
  SmallVector<Operand> All;
  if (const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
      This && Method && !Method->isStatic())
    All.push_back({*This, Method->getFunctionObjectParameterReferenceType()});
  for (auto [Argument, Type] : llvm::zip(Arguments, Types))
    All.push_back({Argument, Type});
  return All;
}

void Machine::change(const Elements &Range, ArrayRef<Value> Targets) {
  write(Range.Start, Range.Size, /*Certain=*/false);
  bool HasPointers = Range.Type.isNull() || Range.Type->isVoidType() ||
                     mayPointElsewhere(Range.Type);
  Now.storeUnknown(Range.Start, Range.Size,
                   HasPointers ? Targets : ArrayRef<Value>());
  // Containers among them have changed as well.
  if (!Range.Type.isNull() && Range.Type->isRecordType() &&
      !Range.Type->isIncompleteType() &&
      !Range.Type.isTriviallyCopyableType(Context))
    for (const Alternative &Each : World.expand(Range.Start))
      if (Each.Target.In->Kind != Region::Local &&
          (isOwn(Each.Target) || Each.Target.In->Root->isPrivate()))
        Now.storeUnknown({World.below(Each.Target.In), World.fresh()},
                         World.fresh(),
                         HasPointers ? Targets : ArrayRef<Value>());
}

SmallVector<Reached> reachedFrom(Machine &Run, const Reached &Range,
                                 Using How) {
  ReachFinder Finder(Run, How);
  Finder.add(Range);
  return std::move(Finder.Found);
}

SmallVector<Reached> reachedBy(Machine &Run, const Operand &Given, Using How) {
  QualType Target =
      Given.Type->isRecordType() ? Given.Type : Given.Type->getPointeeType();
  if (Target.isNull() || Target->isFunctionType())
    return {};
  const CXXRecordDecl *Class = Target->getAsCXXRecordDecl();
  bool IsOne = !Given.Type->isPointerType() &&
               !(Class && Class->hasDefinition() && Class->isPolymorphic());
  return reachedFrom(
      Run,
      {{Given.Is, IsOne ? Run.sizeOf(Target) : Run.World.freshNonNegative(),
        Target},
       !isConst(Target, Run.Context)},
      How);
}

std::optional<Value> positionOf(Machine &Run, const Value &Argument,
                                QualType Type) {
  QualType Object = Type.getNonReferenceType();
  if (Type->isPointerType() && !Type->isFunctionPointerType())
    return Argument;
  if (Object->isArrayType())
    return Argument;
  if (Object->isObjectPointerType() || kindOf(Object) == StandardKind::Iterator)
    return Run.Now.load(Argument, PointerCell);
  return {};
}

SmallVector<Value> useArguments(Machine &Run, Invocation &Call, Using How,
                                const std::optional<Elements> &Changed,
                                const std::optional<Elements> &Kept) {
  if (!requirePlain(Run, Call))
    return {};
  return ArgumentUser(Run, Call, How, Changed).run(Kept);
}

} // namespace cobra::effects
