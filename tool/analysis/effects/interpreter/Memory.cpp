// The interpreter's reads and writes.
#include "analysis/effects/interpreter/Interpreter.h"

#include "llvm/ADT/Hashing.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// How far back to look for the same access, to keep a trace short.
constexpr size_t RecentAccesses = 24;

/// Adds the variables that some code does more with than load and assign.
void findAliased(const Stmt *S, llvm::DenseSet<const ValueDecl *> &Into) {
  if (const auto *Name = dyn_cast_or_null<DeclRefExpr>(S))
    Into.insert(Name->getDecl());
  if (!S)
    return;
  const auto *Load = dyn_cast<ImplicitCastExpr>(S);
  const Expr *Plain = Load && Load->getCastKind() == CK_LValueToRValue
                          ? Load->getSubExpr()
                      : isa<BinaryOperator, UnaryOperator>(S) ? assignedBy(*S)
                                                              : nullptr;
  for (const Stmt *Child : S->children())
    if (!Plain || !isa<DeclRefExpr>(Plain->IgnoreParens()) ||
        cast<Expr>(Child)->IgnoreParens() != Plain->IgnoreParens())
      findAliased(Child, Into);
}

} // namespace

bool Interpreter::isOwn(const Region *In) const {
  const Region *Root = In->Root;
  return Root == World.Ignored || Root->Kind == Region::Function ||
         (Root->isLocalOrAllocation() && Root->Born >= OwnSince);
}

bool Interpreter::isOwn(const Value &Address) const {
  if (!Address.In || Address.In->Kind != Region::Choice)
    return !Address.In || isOwn(Address.In);
  return llvm::all_of(Address.In->Choices, [&](const Alternative &Each) {
    return isOwn(Each.Target.In);
  });
}

void Interpreter::record(bool IsWrite, Value Address, const Poly &Size,
                         const Stmt *At, Reading As) {
  assert(isRecording() == (Recorded != nullptr) &&
         "only Mode::Record has a trace");
  assert((!isWatched() || Watcher) && "nobody is watching");
  // If one of the task's own variables holds a pointer that was never seen to
  // be stored, the store was missed, and the pointer may lead anywhere.
  if (const Region *In = Address.In;
      In && !CallGroup && In->Kind == Region::Pointee &&
      In->ElementsSince == Never && In->Parent->Kind == Region::Local &&
      !In->Parent->OwnsPointees && isOwn(In))
    Address.In = World.Anywhere;
  if (Now.Dead || Size.is(0) || isOwn(Address) || !World.spend(8))
    return;
  Access New{IsWrite,
             {Address.In, World.orFresh(Address.Offset)},
             World.orFresh(Size),
             Now.Facts,
             Loop,
             originOf(At),
             CallGroup,
             /*Covered=*/false,
             Now.Reach,
             As};
  if (!isRecording()) {
    if (isWatched() && !Now.Pending.empty())
      Watcher->touch(New, Now);
    return;
  }
  if (!IsWrite && !Now.Writes.empty()) {
    Prover Path = Now.prover();
    New.Covered = Now.isWritten(Address, Size, Path);
  }
  if (Address.In->Kind == Region::Choice) {
    Alternatives Outside = World.expand(Address);
    llvm::erase_if(Outside, [&](const Alternative &Each) {
      return isOwn(Each.Target.In);
    });
    if (Outside.size() < Address.In->Choices.size())
      New.Address = World.choose(Outside, Address.In->IsGuess);
  }
  assert(New.Address.In && "an access is to some region");
  // A number that is read again after a write may have changed, under another
  // name.
  for (const Access &Old :
       llvm::reverse(ArrayRef(Recorded->Accesses).take_back(RecentAccesses))) {
    if (IsWrite || (Old.IsWrite && As == Reading::Number))
      break;
    if (!Old.IsWrite && Old.Address == New.Address && Old.Size == New.Size &&
        Old.Facts == New.Facts && Old.Loop == Loop && Old.As == As &&
        Old.CallGroup == CallGroup && Old.From.Statement == Statement)
      return;
  }
  Recorded->Accesses.push_back(std::move(New));
}

void Interpreter::read(const Value &Address, const Poly &Size, const Stmt *At,
                       Reading As) {
  record(/*IsWrite=*/false, Address, Size, At, As);
}

void Interpreter::write(const Value &Address, const Poly &Size, bool Certain,
                        const Stmt *At, bool IsTracked) {
  record(/*IsWrite=*/true, Address, Size, At, Reading::Bytes);
  // In a task, the overlap check tests that it has no other name. Nothing does
  // on the way there, or in a summary.
  if ((!isRecording() || (Shared.SummariesUnderWay && !isOwn(Address))) &&
      IsTracked && !Counting)
    Now.forgetAliasesOf(Address);
  if (isRecording() && Certain && !isOwn(Address))
    Now.noteWritten({Address, Size});
}

bool Interpreter::isPlainVariable(const Expr &LValue) {
  if (Shared.Scanned.insert(frame().Function).second)
    findAliased(frame().Function->getBody(), Shared.Aliased);
  const auto *Name = dyn_cast<DeclRefExpr>(LValue.IgnoreParens());
  const auto *Variable = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  return Variable && Variable->hasLocalStorage() &&
         !Variable->getType()->isReferenceType() &&
         !Name->refersToEnclosingVariableOrCapture() &&
         !Shared.Aliased.contains(Variable);
}

Value Interpreter::distrust(const Value &Found) {
  if (Found.Offset.doubt() || isInSystemHeader(*frame().Function))
    return Found;
  std::optional<Symbol> Doubt =
      World.derive(SymbolInfo::Operation, {SymbolInfo::Load}).asSymbol();
  return {Found.In, Found.Offset.withDoubt(Doubt.value_or(0))};
}

void Interpreter::forgetEscaped() {
  if (!Counting) // the header of a forked loop changes nothing but its counter
    Now.forgetEscaped();
}

Value Interpreter::load(const Value &Address, QualType Type, const Stmt *At) {
  if (Type.isVolatileQualified() && !isOwn(Address))
    report(Hazard::VolatileRead, At);
  Scalar Kind = scalarOf(Type);
  read(Address, Kind.Size, At,
       Kind.Kind == Scalar::Other ? Reading::Bytes : Reading::Number);
  Value Content = Now.load(Address, Kind);
  if (!Type.isVolatileQualified() && !Type->isAtomicType())
    return Content;
  return Kind.isInteger() ? unknown(Type) : World.doubted(Content);
}

void Interpreter::store(const Value &Address, QualType Type,
                        const Value &Content, const Stmt *At) {
  Scalar Kind = scalarOf(Type);
  if ((Type.isVolatileQualified() || Type->isAtomicType()) && !isOwn(Address))
    report(Type->isAtomicType() ? Hazard::AtomicUpdate : Hazard::VolatileWrite,
           At);
  else
    write(Address, Kind.Size, /*Certain=*/true, At,
          /*IsTracked=*/!Type->isFloatingType());
  // The lanes of a vector are not followed, and may be anything.
  if (Kind.Kind == Scalar::Other && !Type->isFloatingType())
    Now.storeUnknown(Address, Kind.Size, unknown(Context.VoidPtrTy));
  Now.store(Address, Kind, Content);
}

void Interpreter::report(Hazard What, const Stmt *At,
                         const FunctionDecl *Callee) {
  if (isRecording() && !Now.Dead)
    Recorded->Incidents.push_back({What, originOf(At), Callee});
}

Value Interpreter::newLocal(QualType Type, const ValueDecl *Variable) {
  Region &New = World.newRoot(Region::Local, World.now());
  New.Decl = Variable;
  New.Type = Type;
  frame().Locals.push_back(&New);
  return {&New, 0};
}

Value Interpreter::allocate(const Stmt *At, QualType Type, bool Many) {
  auto Make = [&](Time Born) {
    Region &New = World.newRoot(Region::Allocation, Born);
    New.Type = Type;
    New.StandsForMany = Many || (isRecording() && Loop);
    return &New;
  };
  if (!isRecording() || !Loop)
    return {Make(World.now()), 0};
  llvm::hash_code Path = 0;
  for (const CallRecord *Each = frame().Call; Each; Each = Each->Caller)
    Path = llvm::hash_combine(Path, Each->Call);
  const Region *&Known = Allocations[{At, Path}];
  if (!Known)
    Known = Make(OwnSince);
  return {Known, 0};
}

void Interpreter::release(const Value &Pointer, const Stmt *At) {
  if (!isRecording() || Now.Dead || isOwn(Pointer))
    return;
  // A recursive function's caller may own what it frees, so its summary needs
  // the pointer.
  report(Hazard::Free, At);
  Recorded->Incidents.back().Freed = Pointer;
}

} // namespace cobra::effects
