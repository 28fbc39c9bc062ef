// What code may do, directly or through its calls: throw, fail, take long, or
// reach divergent code.
#include "support/CallGraph.h"

#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace cobra {
namespace {

/// Rough costs, in AST nodes: some sixteen of those take a nanosecond.
constexpr unsigned NodesPerNanosecond = 16, MathCall = 240, Longest = 16000;

void addDestructor(QualType Type, DirectCalls &Into) {
  const CXXRecordDecl *Class =
      Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (Class && Class->hasDefinition() && !Class->hasTrivialDestructor())
    if (const CXXDestructorDecl *Destructor = Class->getDestructor())
      Into.Callees.push_back(Destructor);
}

bool isSharedCount(const FunctionDecl &Function) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  StringRef Class = Method ? plainName(*Method->getParent()) : "";
  return Class.starts_with("_Sp_counted") || Class == "__shared_count" ||
         Class == "__shared_weak_count";
}

bool cannotThrow(const FunctionDecl &Function) {
  const auto *Prototype = Function.getType()->getAs<FunctionProtoType>();
  return Function.hasAttr<NoThrowAttr>() ||
         (Prototype &&
          !isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) &&
          Prototype->isNothrow()) ||
         Function.isTrivial();
}

/// The name of an atomic operation, in any of the libraries' spellings; or
/// empty.
StringRef atomicOperation(const Stmt &S) {
  if (const auto *Atomic = dyn_cast<AtomicExpr>(&S))
    return Atomic->getOpAsString();
  if (const auto *Cast = dyn_cast<CastExpr>(&S))
    return Cast->getCastKind() == CK_AtomicToNonAtomic ? "load" : "";
  const auto *Call = dyn_cast<CallExpr>(&S);
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  if (!Callee || !isLibraryFunction(*Callee))
    return "";
  StringRef Name = plainName(*Callee);
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Callee))
    return !isAtomicClass(*Method->getParent()) ? ""
           : isa<CXXConversionDecl>(Method)     ? "load"
                                                : Name;
  return Name.contains("atomic") || Name.starts_with("__sync_") ? Name : "";
}

bool spins(const Stmt &S) {
  StringRef Name = atomicOperation(S);
  if (Name.contains("test_and_set") || Name.contains("exchange") ||
      Name.contains("swap") || Name == "wait")
    return true;
  const auto *While = dyn_cast<WhileStmt>(&S);
  const auto *Do = dyn_cast<DoStmt>(&S);
  return (While || Do) &&
         containsExpression(
             While ? While->getCond() : Do->getCond(), [](const Expr &E) {
               StringRef Polls = atomicOperation(E);
               return Polls.contains("load") || Polls.contains("fetch_or");
             });
}

} // namespace

void CallGraph::noteDivergence(SourceRange Code, DirectCalls &Into) const {
  const SourceManager &SM = Context.getSourceManager();
  if (Into.Divergence.isValid() || Code.isInvalid())
    return;
  for (SourceRange Each : Divergent)
    if (!(Code.getEnd() < Each.getBegin()) &&
        !(Each.getEnd() < Code.getBegin()) &&
        SM.isWrittenInSameFile(Code.getBegin(), Each.getBegin()))
      Into.Divergence = Each.getBegin();
}

void CallGraph::scan(const Stmt *S, DirectCalls &Into) const {
  if (!S)
    return;
  ++Into.Size;
  Into.Spins |= spins(*S) &&
                !isInSystemHeader(S->getBeginLoc(), Context.getSourceManager());
  if (!Divergent.empty()) // in the definitions of the macros that it comes from
    for (SourceLocation Loc = S->getBeginLoc(); Loc.isMacroID();
         Loc = Context.getSourceManager().getImmediateMacroCallerLoc(Loc))
      noteDivergence(Context.getSourceManager().getSpellingLoc(Loc), Into);

  if (isa<ForStmt, WhileStmt, DoStmt, CXXForRangeStmt, GotoStmt,
          IndirectGotoStmt, AsmStmt>(S)) {
    Into.MayRunLong = true;
  } else if (isa<CXXThrowExpr, CXXDynamicCastExpr, CXXTypeidExpr>(S)) {
    Into.MayThrow = true;
  } else if (const auto *Call = dyn_cast<CallExpr>(S)) {
    const FunctionDecl *Callee = Call->getDirectCallee();
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
    Into.CallsIndirectly |=
        Callee
            ? Method && Method->isVirtual()
            : !isa<CXXPseudoDestructorExpr>(Call->getCallee()->IgnoreParens());
    if (Callee)
      Into.Callees.push_back(Callee);
  } else if (const auto *Name = dyn_cast<DeclRefExpr>(S)) {
    if (const auto *Function = dyn_cast<FunctionDecl>(Name->getDecl());
        Function && (Into.Callees.empty() || Into.Callees.back() != Function))
      Into.Callees.push_back(Function);
  } else if (const auto *Construct = dyn_cast<CXXConstructExpr>(S)) {
    Into.Callees.push_back(Construct->getConstructor());
    addDestructor(Construct->getType(), Into);
  } else if (const auto *Inherited = dyn_cast<CXXInheritedCtorInitExpr>(S)) {
    Into.Callees.push_back(Inherited->getConstructor());
  } else if (const auto *New = dyn_cast<CXXNewExpr>(S)) {
    if (New->getOperatorNew())
      Into.Callees.push_back(New->getOperatorNew());
  } else if (const auto *Delete = dyn_cast<CXXDeleteExpr>(S)) {
    addDestructor(Delete->getDestroyedType(), Into);
    if (isa_and_nonnull<CXXMethodDecl>(Delete->getOperatorDelete()))
      Into.Callees.push_back(Delete->getOperatorDelete());
    const CXXRecordDecl *Class =
        Delete->getDestroyedType()->getAsCXXRecordDecl();
    Into.CallsIndirectly |= Class && Class->hasDefinition() &&
                            Class->isPolymorphic() && isInSystemHeader(*Class);
  } else if (const auto *Binary = dyn_cast<BinaryOperator>(S)) {
    Into.UsesMemberPointers |= Binary->isPtrMemOp();
  } else if (const auto *Temporary = dyn_cast<CXXBindTemporaryExpr>(S)) {
    addDestructor(Temporary->getType(), Into);
  } else if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
    for (const Decl *Each : Declaration->decls())
      if (const auto *Variable = dyn_cast<VarDecl>(Each))
        scanImplicit(*Variable, Into);
  } else if (const auto *Handler = dyn_cast<CXXCatchStmt>(S);
             Handler && Handler->getExceptionDecl()) {
    scan(Handler->getExceptionDecl()->getInit(), Into);
    scanImplicit(*Handler->getExceptionDecl(), Into);
  } else if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(S)) {
    scanDefault(*Default->getExpr(), Into);
  } else if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(S)) {
    scanDefault(*Default->getExpr(), Into);
  } else if (const auto *List = dyn_cast<InitListExpr>(S)) {
    scan(List->getArrayFiller(), Into);
  } else if (const auto *List = dyn_cast<CXXParenListInitExpr>(S)) {
    scan(List->getArrayFiller(), Into);
  }
  for (const Stmt *Child : S->children())
    scan(Child, Into);
}

void CallGraph::scanImplicit(const VarDecl &Variable, DirectCalls &Into) const {
  addDestructor(Variable.getType(), Into);
  if (const auto *Cleanup = Variable.getAttr<CleanupAttr>())
    Into.Callees.push_back(Cleanup->getFunctionDecl());
  if (const auto *Whole = dyn_cast<DecompositionDecl>(&Variable))
    for (const BindingDecl *Each : Whole->bindings())
      if (const VarDecl *Holder = Each->getHoldingVar())
        scan(Holder->getInit(), Into);
}

void CallGraph::scanDefault(const Expr &Default, DirectCalls &Into) const {
  if (!isInSystemHeader(Default.getBeginLoc(), Context.getSourceManager()) &&
      !Default.isValueDependent() &&
      !(Default.getType()->isArithmeticType() &&
        Default.isEvaluatable(Context)))
    Into.Defaults.push_back(&Default);
  scan(&Default, Into);
}

const DirectCalls &CallGraph::callsOf(const FunctionDecl &Function) {
  std::unique_ptr<DirectCalls> &Known = Calls[Function.getCanonicalDecl()];
  if (Known)
    return *Known;
  Known = std::make_unique<DirectCalls>();
  const FunctionDecl *Definition = nullptr;
  if (!Function.hasBody(Definition)) {
    Known->MayThrow = true;
    Known->Size = Function.hasAttr<ConstAttr>() || isConstBuiltin(Function)
                      ? MathCall
                      : 0;
    Known->MayRunLong =
        !Known->Size && !Function.isTrivial() && !Function.isNoReturn() &&
        !(Function.isInStdNamespace() && Function.getBuiltinID());
    return *Known;
  }
  noteDivergence(Context.getSourceManager()
                     .getExpansionRange(Definition->getSourceRange())
                     .getAsRange(),
                 *Known);
  Known->DivergesInText = Known->Divergence.isValid();
  scan(Definition->getBody(), *Known);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Definition))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      scan(Initializer->getInit(), *Known);
  if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Definition)) {
    for (const FieldDecl *Field : Destructor->getParent()->fields())
      addDestructor(Field->getType(), *Known);
    for (const CXXBaseSpecifier &Base : Destructor->getParent()->bases())
      addDestructor(Base.getType(), *Known);
  }
  return *Known;
}

std::optional<unsigned> CallGraph::costOf(const DirectCalls &Code,
                                          unsigned Depth) {
  constexpr unsigned Deepest = 16;
  if (Code.MayRunLong || Code.CallsIndirectly || Depth > Deepest)
    return {};
  unsigned Total = Code.Size;
  for (const FunctionDecl *Callee : Code.Callees) {
    if (Callee->isNoReturn())
      continue;
    // A function that is met again before it is finished is recursive.
    if (Costs.try_emplace(Callee).second) {
      std::optional<unsigned> Own = costOf(callsOf(*Callee), Depth + 1);
      Costs[Callee] = Own;
    }
    std::optional<unsigned> Cost = Costs[Callee];
    if (!Cost)
      return {};
    // The library's layers of inline functions mostly vanish.
    Total += isInSystemHeader(*Callee) && *Cost < MathCall ? *Cost / 8 : *Cost;
  }
  return Total <= Longest ? std::optional(Total) : std::nullopt;
}

CallGraph::Summary CallGraph::summarize(const Stmt &Code) {
  DirectCalls Own;
  scan(&Code, Own);
  noteDivergence(Context.getSourceManager()
                     .getExpansionRange(Code.getSourceRange())
                     .getAsRange(),
                 Own);
  Summary Result;
  if (std::optional<unsigned> Nodes = costOf(Own, 0))
    Result.Cost = *Nodes / NodesPerNanosecond + 1;

  // A function is visited at most twice: with exceptions let through, and not.
  llvm::DenseSet<llvm::PointerIntPair<const FunctionDecl *, 1, bool>> Seen;
  SmallVector<std::pair<const DirectCalls *, bool>> Work = {
      {&Own, static_cast<bool>(Context.getLangOpts().CXXExceptions)}};
  while (!Work.empty()) {
    auto [Next, Propagates] = Work.pop_back_val();
    Result.MayThrow |= Propagates && (Next->MayThrow || Next->CallsIndirectly);
    Result.Spins |= Next->Spins;
    if (Result.Divergence.isInvalid())
      Result.Divergence = Next->Divergence;
    for (const FunctionDecl *Callee : Next->Callees) {
      Result.MayFail |= plainName(*Callee) == "cobra_fail";
      bool Through = Propagates && !Result.MayThrow && !cannotThrow(*Callee);
      if (Seen.insert({Callee, Through}).second)
        Work.emplace_back(&callsOf(*Callee), Through);
    }
  }
  return Result;
}

bool CallGraph::isRecursive(const FunctionDecl &Function) {
  const FunctionDecl *Start = Function.getCanonicalDecl();
  auto [Known, IsNew] = Recursive.try_emplace(Start, false);
  if (!IsNew)
    return Known->second;
  llvm::SetVector<const FunctionDecl *> Seen;
  Seen.insert(Start);
  for (size_t Index = 0; Index < Seen.size(); ++Index)
    for (const FunctionDecl *Callee : callsOf(*Seen[Index]).Callees) {
      if (Callee->getCanonicalDecl() == Start)
        return Known->second = true;
      Seen.insert(Callee->getCanonicalDecl());
    }
  return false;
}

const CallGraph::Callbacks &
CallGraph::callbacksOf(const FunctionDecl &Library) {
  std::unique_ptr<Callbacks> &Known = Called[&Library];
  if (Known)
    return *Known;
  Known = std::make_unique<Callbacks>();
  llvm::SetVector<const FunctionDecl *> Seen;
  Seen.insert(&Library);
  for (size_t Index = 0; Index < Seen.size(); ++Index) {
    const FunctionDecl &Next = *Seen[Index];
    if (Index > 0 && !isOfImplementation(Next)) {
      if (!Next.isTrivial() && !Next.isReplaceableGlobalAllocationFunction())
        Known->Functions.push_back(&Next);
      continue;
    }
    const DirectCalls &Own = callsOf(Next);
    // What a shared pointer's count calls, its model knows.
    Known->Indirect |= Own.CallsIndirectly && !isSharedCount(Next);
    Known->UsesMemberPointers |= Own.UsesMemberPointers;
    llvm::append_range(Known->Defaults, Own.Defaults);
    Seen.insert(Own.Callees.begin(), Own.Callees.end());
  }
  return *Known;
}

} // namespace cobra
