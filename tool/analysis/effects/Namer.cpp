// Says in the user's own names what memory an address of a trace is.
#include "analysis/effects/Namer.h"

#include "support/StandardTypes.h"
#include "support/Syntax.h"
#include "support/Types.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace clang;

namespace cobra::effects {
namespace {

using DistinctNames = llvm::SetVector<std::string, SmallVector<std::string>,
                                      std::set<std::string>>;

/// Its members are the library's own business.
bool isLibraryClass(QualType Type) {
  const RecordDecl *Record = Type->getAsRecordDecl();
  return Record && isInStandardLibrary(*Record) && !isStandard(Type, {"pair"});
}

bool hasArray(QualType Type) {
  const RecordDecl *Record = Type->getAsRecordDecl();
  return Type->isArrayType() ||
         (Record && llvm::any_of(Record->fields(), [](const FieldDecl *Field) {
            return hasArray(Field->getType());
          }));
}

/// Empty if it is not a member of a closure.
std::string captureName(const FieldDecl &Field) {
  const auto *Class = dyn_cast<CXXRecordDecl>(Field.getParent());
  if (!Class || !Class->isLambda())
    return "";
  const LambdaCapture &Captured =
      Class->captures_begin()[Field.getFieldIndex()];
  return Captured.capturesVariable()
             ? Captured.getCapturedVar()->getNameAsString()
             : "this";
}

/// The member that an offset with unknown terms must lie in, if only one can be
/// subscripted.
const FieldDecl *onlyArrayIn(const RecordDecl &Record) {
  return llvm::find_singleton<const FieldDecl>(
      Record.fields(), [](const FieldDecl *Field, bool) {
        return hasArray(Field->getType()) ? Field : nullptr;
      });
}

} // namespace

Namer::Namer(Universe &World, const TaskShape &Fork, const TaskEffects &Task)
    : World(World), Context(Fork.Function->getASTContext()), Task(Task),
      Start(Task.Start.value_or(State(World))) {
  for (const NamedValue &Each : Task.Names) {
    if (!Each.Variable) {
      forEachExpression(Fork.Statement, [&](const Expr &E) {
        if (isa<CXXThisExpr>(E))
          Objects.push_back(
              {Each.Address.In,
               {Object::Elements, "this", E.getType()->getPointeeType(),
                Each.Address.Offset}});
        return true;
      });
      continue;
    }
    std::string Name = Each.Variable->getNameAsString();
    QualType Type = Each.Variable->getType().getNonReferenceType();
    Objects.push_back(
        {Each.Address.In, {Object::LValue, Name, Type, Each.Address.Offset}});
    if (!Each.Content)
      continue;
    if (Each.Content->In) {
      Objects.push_back({Each.Content->In,
                         {Object::Elements, Name, elementTypeOf(Type),
                          Each.Content->Offset}});
    } else if (!Each.Content->Offset.terms().empty()) {
      Poly Stand = World.fresh();
      Names[*Stand.asSymbol()] = Name;
      Numbers.emplace_back(Each.Content->Offset, Stand);
    }
  }
  for (const auto &[In, Stores] : Start.Cells)
    for (const Cell &Stored : Stores)
      if (In->Kind == Region::Local && isa_and_nonnull<ParmVarDecl>(In->Decl) &&
          In->Decl->getType()->isPointerType() && Stored.Content.In &&
          !Stored.isWeak())
        Objects.push_back(
            {Stored.Content.In,
             {Object::Elements, In->Decl->getNameAsString(),
              In->Decl->getType()->getPointeeType(), Stored.Content.Offset}});
  // Each name replaces the latest symbol of its value, and brings in the older
  // ones, which the later names then replace. Of two names for one symbol, that
  // with the simpler value wins.
  llvm::stable_sort(Numbers, [](const auto &One, const auto &Other) {
    auto Key = [](const Poly &Each) {
      return std::tuple(-int64_t{Each.terms().front().Factors[0]},
                        Each.terms().size(), Each.constant() != 0);
    };
    return Key(One.first) < Key(Other.first);
  });
}

std::optional<std::string> Namer::number(Poly Number) {
  for (const auto &[Is, Stand] : Numbers) {
    // With Is = Latest + Rest, Times * Latest is Times * (Stand - Rest).
    const Term &Latest = Is.terms().front();
    auto [Times, Left] = Number.divide(Latest);
    Number = Left + Times * (Stand - (Is - Poly(Latest)));
  }
  bool Known = Number.isValid();
  std::string Text = Number.toString([&](Symbol Which) {
    std::optional<std::string> Name = symbol(Which);
    Known &= Name.has_value();
    return Name.value_or("");
  });
  Gaps += !Known;
  return Known ? std::optional(Text) : std::nullopt;
}

std::optional<std::string> Namer::symbol(Symbol Which) {
  if (auto Found = Names.find(Which); Found != Names.end())
    return Found->second;
  const SymbolInfo &Info = World.info(Which);
  if (Info.Kind == SymbolInfo::Content) {
    Value Address{Info.In, Info.Operands[0]};
    int64_t Size = Info.contentType().Size;
    bool IsOfFork =
        Info.In->isLocalOrAllocation() || Info.Operands[2] == Start.Epoch;
    if (!IsOfFork || isOverwritten(Address, Size) ||
        !BeingNamed.insert(Which).second)
      return {};
    unsigned Before = Gaps;
    std::optional<Object> Holder = lvalueAt(Address, Size);
    BeingNamed.erase(Which);
    if (Holder && Gaps == Before && !Holder->Type.isNull() &&
        Holder->Type->isIntegralOrEnumerationType())
      return Holder->Text;
  }
  if (Info.Kind != SymbolInfo::Floor && Info.Kind != SymbolInfo::Truncated)
    return {};
  std::optional<std::string> Dividend = number(Info.Operands[0]),
                             Divisor = number(Info.Operands[1]);
  if (!Dividend || !Divisor)
    return {};
  auto Grouped = [](const std::string &Text) {
    return StringRef(Text).contains(' ') ? "(" + Text + ")" : Text;
  };
  return "(" + Grouped(*Dividend) + " / " + Grouped(*Divisor) + ")";
}

std::optional<int64_t> Namer::sizeOf(QualType Type) const {
  if (Type.isNull() || !Type->isObjectType() || Type->isIncompleteType() ||
      !Type->isConstantSizeType())
    return {};
  int64_t Size = Context.getTypeSizeInChars(Type).getQuantity();
  return Size > 0 ? std::optional(Size) : std::nullopt;
}

bool Namer::isOverwritten(const Value &Address, int64_t Size) const {
  Prover Path(World, Task.AtFork);
  return Address.In->Kind != Region::Local &&
         llvm::any_of(Start.Cells.lookup(Address.In), [&](const Cell &Stored) {
           return Path.mayOverlap(Address.Offset, Size, Stored.Offset,
                                  Stored.Size);
         });
}

/// Of the names for a region, that from which the address is simplest to reach.
std::optional<Namer::Object> Namer::objectIn(const Value &Address) {
  auto Distance = [&](const Object &From) {
    Poly Bytes = Address.Offset - From.Offset;
    bool Outside = From.Kind == Object::LValue && Bytes.isConstant() &&
                   Bytes.constant() < 0;
    return std::tuple(Outside, Bytes.terms().size(),
                      From.Kind == Object::Elements,
                      std::abs(Bytes.constant()));
  };
  std::optional<Object> Best;
  for (const auto &[In, Each] : Objects)
    if (In == Address.In && (!Best || Distance(Each) < Distance(*Best)))
      Best = Each;
  const Region &In = *Address.In;
  if (Best)
    return Best;
  if (In.Kind == Region::Pointee) {
    std::optional<Object> First = pointedToFrom({In.Parent, In.Offset});
    if (First && isOverwritten({In.Parent, In.Offset}, PointerSize))
      First->Text = "old(" + First->Text + ")";
    return First;
  }
  if (In.Owner)
    return pointedToFrom({In.Owner, 0});
  if (!In.Decl || plainName(*In.Decl).empty() || In.Decl->isImplicit())
    return {};
  QualType Type = In.Decl->getType().getNonReferenceType();
  std::string Name = In.Decl->getNameAsString();
  // A parameter that still pointed here would be among the objects.
  if (In.Kind == Region::Foreign && In.Parameter >= 0 &&
      In.Decl->getType()->isPointerType())
    return Object{Object::Elements, "old(" + Name + ")",
                  Type->getPointeeType()};
  return Object{Object::LValue, Name, Type};
}

std::optional<Namer::Object> Namer::pointedToFrom(const Value &Holder) {
  std::optional<Object> Pointer = lvalueAt(Holder, PointerSize);
  if (!Pointer || Pointer->Type.isNull())
    return {};
  if (Pointer->Type->isReferenceType())
    return Object{Object::LValue, Pointer->Text,
                  Pointer->Type->getPointeeType()};
  if (!Pointer->Type->isPointerType() && !isLibraryClass(Pointer->Type))
    return {};
  QualType Element = elementTypeOf(Pointer->Type);
  if (!Element.isNull() && Element->isIncompleteArrayType()) // unique_ptr<T[]>
    Element = Context.getAsArrayType(Element)->getElementType();
  return Object{Object::Elements, Pointer->Text, Element};
}

std::optional<Namer::Object> Namer::lvalueAt(const Value &Address,
                                             const Poly &Size) {
  std::optional<Object> Whole = objectIn(Address);
  if (!Whole)
    return {};
  return narrow(*Whole, Address.Offset - Whole->Offset, Size);
}

/// The smallest part of an object that has all these bytes. Its type is null if
/// it is not one lvalue.
Namer::Object Namer::narrow(Object Whole, const Poly &Offset,
                            const Poly &Size) {
  if (Whole.Kind == Object::Elements)
    return elementOf(Whole, Offset, Size);
  if (const ArrayType *Array = Context.getAsArrayType(Whole.Type))
    return elementOf({Object::Elements, Whole.Text, Array->getElementType()},
                     Offset, Size);
  if (isStandard(Whole.Type, {"array"}))
    return elementOf({Object::Elements, Whole.Text, elementTypeOf(Whole.Type)},
                     Offset, Size);
  if (isLibraryClass(Whole.Type))
    return Whole;
  if (std::optional<Object> Member = memberOf(Whole, Offset, Size))
    return *Member;
  std::optional<int64_t> Own =
      Whole.Type->isReferenceType() ? PointerSize : sizeOf(Whole.Type);
  if (Offset.is(0) && Own && Size.is(*Own))
    return Whole;
  bool IsInside = Own && Prover(World, nullptr).isWithin(Offset, Size, 0, *Own);
  return {
      Object::LValue, (IsInside ? "part of " : "bytes near ") + Whole.Text, {}};
}

std::optional<Namer::Object> Namer::memberOf(Object Whole, const Poly &Offset,
                                             const Poly &Size) {
  const RecordDecl *Record = Whole.Type->getAsRecordDecl();
  if (!Record || !Record->getDefinition() || Record->isUnion())
    return {};
  bool IsFixed = Offset.isConstant() && Size.isConstant();
  auto Holds = [&](int64_t Start, QualType Type) {
    int64_t Room = Type->isReferenceType()         ? PointerSize
                   : Type->isIncompleteArrayType() ? INT32_MAX
                                                   : sizeOf(Type).value_or(0);
    return IsFixed && Start <= Offset.constant() &&
           Offset.constant() + Size.constant() <= Start + Room;
  };
  const FieldDecl *Indexed = IsFixed ? nullptr : onlyArrayIn(*Record);
  for (const FieldDecl *Field : Record->fields()) {
    if (Field != Indexed &&
        (Field->isBitField() || !Holds(offsetOf(*Field), Field->getType())))
      continue;
    // An anonymous one goes by its parent's name.
    if (!plainName(*Field).empty())
      Whole = {
          Object::LValue,
          (Whole.Pointer.empty() ? Whole.Text + "." : Whole.Pointer + "->") +
              Field->getNameAsString(),
          {}};
    else if (std::string Name = captureName(*Field); !Name.empty())
      Whole = {Object::LValue, Whole.Text + "." + Name, {}};
    Whole.Type = Field->getType();
    return narrow(Whole, Offset - offsetOf(*Field), Size);
  }
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    for (const CXXBaseSpecifier &Base : Class->bases()) {
      const CXXRecordDecl *Part = Base.getType()->getAsCXXRecordDecl();
      std::optional<int64_t> Begin = offsetOfBase(*Class, *Part);
      if (Begin && !Part->isEmpty() && Holds(*Begin, Base.getType())) {
        Whole.Type = Base.getType();
        return narrow(Whole, Offset - *Begin, Size);
      }
    }
  return {};
}

Namer::Object Namer::elementOf(const Object &Array, const Poly &Offset,
                               const Poly &Size) {
  Object Somewhere{Object::LValue, Array.Text + "[...]", {}};
  std::optional<int64_t> Stride = sizeOf(Array.Type);
  if (!Stride || !Offset.isValid())
    return Somewhere;
  const RecordDecl *Record = Array.Type->getAsRecordDecl();
  if (Record && Record->hasFlexibleArrayMember()) // there can be only one
    return narrow(
        {Object::LValue, Array.Text + "[0]", Array.Type, 0, Array.Text}, Offset,
        Size);

  // Beside an unknown inner subscript, the constant may be negative, as in
  // `m[i][n - 1]`. It is then rounded to the nearest start of the inner array.
  auto [Index, Inside] = (Offset - Offset.constant()).divide({{}, *Stride});
  const FieldDecl *Inner = Record ? onlyArrayIn(*Record) : nullptr;
  int64_t Bias =
      Inside.is(0) ? 0 : *Stride / 2 - (Inner ? offsetOf(*Inner) : 0);
  int64_t Whole = llvm::divideFloorSigned(Offset.constant() + Bias, *Stride);
  Inside = Inside + (Offset.constant() - Whole * *Stride);
  Index = Index + Whole;
  std::optional<std::string> First = number(Index);

  auto [Count, Rest] = Size.divide({{}, *Stride});
  bool IsInOne = Count.is(0) || (Count.is(1) && Rest.is(0) && Inside.is(0));
  if (IsInOne && ((Inside.isConstant() && Size.isConstant()) || Inner ||
                  Array.Type->isArrayType()))
    return narrow({Object::LValue,
                   Array.Text + "[" + First.value_or("...") + "]", Array.Type,
                   0, Index.is(0) ? Array.Text : ""},
                  Inside, Size);
  if (!First || !Inside.is(0))
    return Somewhere;
  std::optional<std::string> Length = Rest.is(0) ? number(Count) : std::nullopt;
  return {Object::LValue,
          Array.Text + "[" + *First + " : " + Length.value_or("...") + "]",
          {}};
}

std::string Namer::nameOf(const Region *In) {
  if (In == World.Anywhere)
    return "any memory";
  if (In->Root == World.AnyGlobal)
    return "any global";
  if (In->Kind == Region::Choice) {
    DistinctNames All;
    for (const Alternative &Each : In->Choices)
      All.insert(nameOf(Each.Target.In));
    return llvm::join(All, " or ");
  }
  if (std::optional<Object> Named = objectIn({In, 0})) {
    bool IsPointer =
        Named->Kind == Object::LValue && Named->Type->isPointerType();
    return (IsPointer ? "the pointer " : "") + Named->Text;
  }
  if (!In->Parent)
    return !In->Decl || !In->Decl->isImplicit() ? "unnamed memory"
           : In->Decl->getIdentifier()          ? "the iterator of a loop"
                                                : "an anonymous union";
  return "memory reached from " + nameOf(In->Root);
}

std::string Namer::bytesOf(const Access &Each) {
  auto [Begin, End] = hullOf(World, Each)
                          .value_or(std::pair(Each.Address.Offset,
                                              Each.Address.Offset + Each.Size));
  DistinctNames All;
  auto Add = [&](const Value &Address, const Poly &Size) {
    std::optional<Object> Named = lvalueAt(Address, Size);
    All.insert(Named ? Named->Text : nameOf(Address.In));
  };
  // A pointer that is one of several has its best name if a variable holds it.
  if (objectIn(Each.Address))
    Add({Each.Address.In, Begin}, End - Begin);
  else
    for (const Alternative &Place : World.expand({Each.Address.In, Begin}))
      Add(Place.Target, End - Begin);
  return llvm::join(All, " or ");
}

} // namespace cobra::effects
