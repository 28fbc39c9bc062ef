// Models of libc, libm and the compiler's built-in functions.
#include "analysis/effects/models/Arguments.h"
#include "support/LibraryFunctions.h"
#include "support/Types.h"

#include "clang/AST/DeclCXX.h"
#include "clang/AST/Expr.h"
#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Does what the letters of LibraryFunction::Roles say.
class RoleModel {
public:
  RoleModel(Machine &Run, Invocation &Call, StringRef Text)
      : Run(Run), Call(Call), Result(Text.front()), Roles(Text.drop_front(2)) {
    assert(Text.size() > 2 && Text[1] == ':' && "malformed roles");
  }

  Value apply() {
    for (size_t Index = 0; Index < Call.Arguments.size(); ++Index)
      if (role(Index) == 'n')
        Count = Run.World.numeric(Call.Arguments[Index]);
    forEachPointer([&](char Role, const Value &Pointer, QualType Target) {
      applyReads(Role, Pointer, Target);
    });
    SmallVector<Value> Given;
    for (const Reached &Each : Unclaimed)
      Given.push_back(Run.World.somewhereIn(Each.Start));
    for (const Reached &Each : Unclaimed)
      if (Each.Writable)
        Run.change(Each, Given);
    forEachPointer([&](char Role, const Value &Pointer, QualType Target) {
      applyWrites(Role, Pointer, Target);
    });
    switch (Result) {
    case '0':
      return Call.Arguments.front();
    case '+':
      return Run.World.somewhereIn(Call.Arguments[arrayIndex()]);
    case 'a': {
      Value New = Run.allocate();
      if (role(0) == 'f' && Call.Arguments.front().In)
        Run.Now.storeUnknown(New, unknownSize(),
                             Run.Now.pointersIn(Call.Arguments.front()));
      return New;
    }
    case '*':
      return Run.World.anyOf(Given);
    case 'k':
      return {Run.World.Ignored, 0};
    case 'e':
      return {&Run.World.newRoot(Region::Foreign, Run.World.now()), 0};
    default: // a cleanup function is called by no expression
      if (Call.Slot.In)
        Run.change({Call.Slot, Run.sizeOf(Call.Callee->getReturnType()), {}});

      return Call.Slot.In ? Call.Slot
                          : Run.unknown(isa<Expr>(Call.At)
                                            ? cast<Expr>(Call.At)->getType()
                                            : Run.Context.VoidTy);
    }
  }

private:
  char role(size_t Index) const {
    return Roles[std::min(Index, Roles.size() - 1)];
  }
  Poly unknownSize() const { return Run.World.freshNonNegative(); }

  template <class Visitor> void forEachPointer(Visitor Visit) {
    for (auto [Index, Argument] : llvm::enumerate(Call.Arguments))
      if (Argument.In && Call.Types[Index]->isPointerType())
        Visit(role(Index), Argument, Call.Types[Index]->getPointeeType());
  }

  size_t arrayIndex() const {
    return Roles.contains('c') ? Roles.find('c') - 3 : 0;
  }
  const Poly &elementCount() const {
    return Call.Arguments[arrayIndex() + 1].Offset;
  }
  const Poly &elementSize() const {
    return Call.Arguments[arrayIndex() + 2].Offset;
  }

  /// How far an access goes onwards. Only of an array being sorted is that
  /// known.
  Poly extent() const {
    return Roles.contains('c') && role(arrayIndex()) == 'm'
               ? elementCount() * elementSize()
               : unknownSize();
  }

  bool isArgumentList(QualType Target) const {
    return Run.Context.hasSameUnqualifiedType(
        Target,
        Run.Context.getBaseElementType(Run.Context.getBuiltinVaListType()));
  }
  /// Whether `%n` could write it.
  static bool isCount(QualType Target) {
    return !Target.isNull() && Target->isIntegerType() &&
           !Target->isAnyCharacterType() && !Target.isConstQualified();
  }

  bool countsInBytes() const {
    return containsExpression(Call.At, [](const Expr &E) {
      const auto *Format = dyn_cast<clang::StringLiteral>(&E);
      return Format && Format->getBytes().contains("hhn");
    });
  }

  /// The model of a va_list is two pointers: to any argument, and to any count.
  void startList(const Value &List) {
    SmallVector<Value> All, Counts;
    for (const auto &[Argument, Type] : Run.variadicArguments()) {
      All.push_back(Argument);
      if (isCount(Type->getPointeeType()))
        Counts.push_back(Argument);
    }
    Run.store(List, Run.Context.VoidPtrTy, Run.World.anyOf(All));
    Run.store(List + PointerSize, Run.Context.VoidPtrTy,
              Run.World.anyOf(Counts));
  }

  void applyReads(char Role, const Value &Pointer, QualType Target) {
    if (Role == '.')
      for (const Reached &Each :
           reachedBy(Run, {Pointer, Run.Context.getPointerType(Target)},
                     Using::Fully)) {
        Run.read(Each.Start, Each.Size);
        Unclaimed.push_back(Each);
      }
    if (StringRef("rsmp").contains(Role))
      Run.read(Pointer, Role == 'r' ? Count : extent());
    if (Role == 'p' && isArgumentList(Target))
      Run.read(Run.Now.load(Pointer, PointerCell), unknownSize());
    if (Role != 'c')
      return;
    Run.repeat(Call.At, [&] {
      Invocation Compare{Call.At, nullptr};
      auto AnyElement = [&] {
        Poly Index = Run.World.freshNonNegative();
        Run.World.addFact(Index, elementCount() - 1 - Index);
        return Call.Arguments[arrayIndex()] + Index * elementSize();
      };
      Compare.Arguments = {arrayIndex() > 0 ? Call.Arguments[0] : AnyElement(),
                           AnyElement()};
      Compare.Types.assign(
          2, Run.Context.getPointerType(Run.Context.VoidTy.withConst()));
      Run.callPointer(Pointer, Compare);
    });
  }

  /// Of the object that an argument points into, as far as that is known.
  QualType objectTypeOf(size_t Index) const {
    if (const Region *In = Call.Arguments[Index].In; In && !In->Type.isNull())
      return Run.Context.getBaseElementType(In->Type);
    const auto *Written = dyn_cast<CallExpr>(Call.At);
    QualType Given =
        Written && Written->getNumArgs() > Index
            ? Written->getArg(Index)->IgnoreParenImpCasts()->getType()
            : Call.Types[Index];
    QualType Target = Given->isPointerType() ? Given->getPointeeType() : Given;
    return Run.Context.getBaseElementType(Target);
  }

  /// The pointers that a copy may carry along.
  SmallVector<Value> copied() const {
    if (role(1) != 'r')
      return {};
    QualType From = objectTypeOf(1), To = objectTypeOf(0);
    if (!From->isVoidType() && !mayPointElsewhere(From) &&
        mayPointElsewhere(To))
      return {Run.unknown(Run.Context.VoidPtrTy)};
    return From->isFloatingType() ? SmallVector<Value>()
                                  : Run.Now.pointersIn(Call.Arguments[1]);
  }

  /// An allocation that fails leaves the pointer as it was.
  Value allocateOrKeep(const Value &Place) {
    Value Old = Run.Now.load(Place, PointerCell), New = Run.allocate();
    return Old.In && Old.In->Kind != Region::Pointee
               ? Run.World.anyOf({Old, New})
               : New;
  }

  void applyWrites(char Role, const Value &Pointer, QualType Target) {
    if (Role == 'f')
      return Run.release(Pointer);
    if (Role == 'v')
      return startList(Pointer);
    if (Role == '=') {
      for (int64_t Word : {int64_t{0}, PointerSize})
        Run.store(Pointer + Word, Run.Context.VoidPtrTy,
                  Run.load(Call.Arguments[1] + Word, Run.Context.VoidPtrTy));
      return;
    }
    if (Role == 'p' && isArgumentList(Target)) {
      Run.write(Pointer, Run.sizeOf(Target), /*Certain=*/false);
      return Run.change({Run.Now.load(Pointer + PointerSize, PointerCell),
                         PointerSize, Run.Context.LongTy});
    }
    if (Role == 'p' &&
        (isCount(Target) || (Target->isCharType() &&
                             !Target.isConstQualified() && countsInBytes())))
      return Run.change({Pointer, Run.sizeOf(Target), Target});
    bool MayBeNull = Role == 'o' && Pointer.Offset.doubt();
    if (Role == 'o' && Target->isPointerType()) {
      Value New = role(0) == 's' ? Run.World.somewhereIn(Call.Arguments[0])
                                 : allocateOrKeep(Pointer);
      return MayBeNull ? Run.change({Pointer, PointerSize, Target},
                                    {New, Run.Now.load(Pointer, PointerCell)})
                       : Run.store(Pointer, Target, New);
    }
    if (!StringRef("wuom").contains(Role))
      return;
    Poly Size = Role == 'w'   ? Count
                : Role == 'o' ? Run.sizeOf(Target)
                              : extent();
    Run.write(Pointer, Size,
              /*Certain=*/Role == 'w' || (Role == 'o' && !MayBeNull));
    Run.Now.storeUnknown(Pointer, Size,
                         Role == 'u' && Target->isPointerType()
                             ? SmallVector<Value>{Run.unknown(Target)}
                         : Role == 'm' && Target->isVoidType()
                             ? Run.Now.pointersIn(Pointer)
                             : copied());
  }

  Machine &Run;
  Invocation &Call;
  char Result;
  StringRef Roles;
  Poly Count;
  SmallVector<Reached> Unclaimed; ///< by any letter, and so used fully
};

/// For a function that touches nothing but single objects through its pointers.
Value callArithmetic(Machine &Run, Invocation &Call, bool IsVector) {
  bool OnlyStores =
      !IsVector ||
      llvm::any_of(ArrayRef<StringRef>{"store", "movnt", "scatter", "maskmov",
                                       "_u32", "_u64"},
                   [&](StringRef Part) { return Call.name().contains(Part); });
  for (auto [Pointer, Type] : llvm::zip(Call.Arguments, Call.Types)) {
    if (!Pointer.In || !Type->isPointerType())
      continue;
    QualType Target = Type->getPointeeType();
    // A masked or gathering instruction may be anywhere near its pointer.
    Value Address = IsVector ? Run.World.somewhereIn(Pointer) : Pointer;
    if (Target.isConstQualified() || !OnlyStores)
      Run.read(Address, Run.sizeOf(Target));
    if (!Target.isConstQualified() && !Call.name().contains("load")) {
      Run.write(Address, Run.sizeOf(Target), /*Certain=*/!IsVector);
      Run.Now.storeUnknown(Address, Run.sizeOf(Target),
                           IsVector ? Run.unknown(Run.Context.VoidPtrTy)
                                    : Value{});
    }
  }
  const auto *E = dyn_cast<Expr>(Call.At);
  return E ? Run.unknown(E->getType()) : Value{};
}

std::optional<Value> callOperator(Machine &Run, Invocation &Call) {
  OverloadedOperatorKind Kind = Call.Callee->getOverloadedOperator();
  if (Call.Callee->isReservedGlobalPlacementOperator())
    return Call.Arguments.back();
  if (!Call.Callee->isReplaceableGlobalAllocationFunction())
    return {};
  if (Kind == OO_New || Kind == OO_Array_New)
    return Run.allocate();
  Run.release(Call.Arguments.front());
  return Value{};
}

/// A built-in function that is in no table, by what Clang knows of it.
std::optional<Value> callBuiltin(Machine &Run, Invocation &Call, unsigned ID,
                                 StringRef Name) {
  const Builtin::Context &Builtins = Run.Context.BuiltinInfo;
  bool IsVector = Name.starts_with("ia32_") || Name.starts_with("neon_") ||
                  Name.contains("nontemporal");
  bool HasNoPointers = llvm::none_of(Call.Types, mayPointElsewhere);
  // What takes a number and returns nothing sets some mode of the processor.
  if ((HasNoPointers && !Call.Types.empty() &&
       Call.Callee->getReturnType()->isVoidType()) ||
      Name.ends_with("csr") || Name.contains("rstor")) {
    Run.report(Hazard::HiddenState, Call.Callee);
    return Run.forgetCallEffects();
  }
  if (IsVector || Name.ends_with("_overflow") || isConstBuiltin(*Call.Callee) ||
      Name.starts_with("frexp") || Name.starts_with("modf") ||
      Name.starts_with("remquo") || Name.starts_with("lgamma") ||
      (HasNoPointers && !Builtins.isLibFunction(ID) &&
       !Builtins.isPredefinedLibFunction(ID)))
    return callArithmetic(Run, Call, IsVector);
  return {};
}

} // namespace

std::optional<Value> callCLibrary(Machine &Run, Invocation &Call) {
  const FunctionDecl &Callee = *Call.Callee->getCanonicalDecl();
  if (const FunctionDecl *Definition = nullptr;
      Callee.hasBody(Definition) &&
      !Run.Context.getSourceManager().isInSystemHeader(
          Definition->getLocation()))
    return {};
  OverloadedOperatorKind Operator = Callee.getOverloadedOperator();
  if (Operator >= OO_New && Operator <= OO_Array_Delete &&
      !isa<CXXMethodDecl>(Callee))
    return callOperator(Run, Call);
  // Through a cast, it may be called with too few arguments.
  if (Call.Arguments.size() < Callee.getNumParams())
    return {};
  unsigned Builtin = Callee.getBuiltinID();
  StringRef Name = libraryName(Callee);
  if (!Builtin && !(Callee.isExternC() &&
                    (isInSystemHeader(Callee) || Name.starts_with("cobra_"))))
    return {};
  if (Name == "is_constant_evaluated")
    return Value{};

  LibraryFunction Known = lookUpByName(Callee);
  if (Known.Model == LibraryModel::None)
    Known = lookUpByHeader(Callee);
  switch (Known.Model) {
  case LibraryModel::ByRoles:
    return RoleModel(Run, Call, Known.Roles).apply();
  case LibraryModel::SideEffect:
    Run.report(Known.Does, Call.Callee);
    return Run.forgetCallEffects();
  case LibraryModel::Atomic:
    if (!Call.Arguments.empty() && !Name.contains("lock_free") &&
        !Run.isOwn(Call.Arguments[0])) {
      Run.report(Hazard::AtomicUpdate, nullptr);
      return Run.forgetCallEffects();
    }
    return RoleModel(Run, Call,
                     Call.Callee->getReturnType()->isPointerType() ? "*:."
                                                                   : ".:.")
        .apply();
  case LibraryModel::Arithmetic:
    return callArithmetic(Run, Call, /*IsVector=*/false);
  default:
    return Builtin ? callBuiltin(Run, Call, Builtin, Name) : std::nullopt;
  }
}

} // namespace cobra::effects
