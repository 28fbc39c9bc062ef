// Finds a function's tasks, the scopes that join them, and its join points.
#include "analysis/structure/Structure.h"

#include "support/Errors.h"
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra {
namespace {

bool hasName(const FunctionDecl *Function, ArrayRef<StringRef> Names) {
  return Function && llvm::is_contained(Names, plainName(*Function));
}

bool needsDestructor(const DeclStmt &Declaration, const ASTContext &Context) {
  return llvm::any_of(Declaration.decls(), [&](const Decl *D) {
    const auto *Variable = dyn_cast<VarDecl>(D);
    return Variable && Variable->hasLocalStorage() &&
           (Variable->needsDestruction(Context) ||
            (Variable->getType()->isReferenceType() &&
             isa_and_nonnull<ExprWithCleanups>(Variable->getInit())));
  });
}

class StructureFinder {
public:
  explicit StructureFinder(Structure &Found)
      : Found(Found), Diags(Found.diagnostics()),
        OpenMP(Found.Directives.openMP()) {}

  void run() {
    // Each block of a function-try-block is on its own.
    if (const auto *Try = dyn_cast<CXXTryStmt>(Found.Body)) {
      visitScope(Scope::Function, Try->getTryBlock());
      for (unsigned Index = 0; Index < Try->getNumHandlers(); ++Index)
        visitScope(Scope::Function, Try->getHandler(Index)->getHandlerBlock());
    } else {
      visitScope(Scope::Function, Found.Body);
    }
    for (const auto &[Jump, Label] : Gotos)
      checkJump(Jump, Found.Around.lookup(Label->getStmt()));
    for (const AddrLabelExpr *Address : LabelAddresses)
      if (Surroundings Target =
              Found.Around.lookup(Address->getLabel()->getStmt());
          Target.InTask != Found.taskAt(Address))
        checkJump(Address, Target);
    for (const CallExpr *Jump : LongJumps)
      if (!TasksWithSetJump.contains(Found.taskAt(Jump)))
        rejectExit(Jump, *Found.taskAt(Jump));
  }

private:
  Scope &visitScope(Scope::Kinds Kind, const Stmt *Body) {
    Scope &New =
        Found.Scopes.emplace_back(Scope{Kind, Body, Here.InScope, Here.InTask});
    llvm::SaveAndRestore Open(Innermost, &New);
    llvm::SaveAndRestore<const Scope *> Enter(Here.InScope, &New);
    visitUnscoped(Body);
    return New;
  }

  void visit(const Stmt *S) {
    if (!S)
      return;
    // OpenMP may run a construct on other threads, so it joins its own tasks.
    SourceLocation Begin = S->getBeginLoc(); // a default argument has none
    auto Construct = Begin.isValid() ? OpenMP.find(Begin) : OpenMP.end();
    if (Construct == OpenMP.end() || Found.Directives.loopDirectiveOf(S))
      return visitUnscoped(S);
    StringRef Text = Construct->second;
    OpenMP.erase(Construct);
    if (!isa<ForStmt, CXXForRangeStmt>(S) ||
        !(Text.contains("for") || Text.contains("loop") ||
          Text.contains("simd"))) {
      visitScope(Scope::OpenMP, S);
      return;
    }
    const Stmt *Body = loopBody(S);
    while (Text.contains("collapse") && loopBody(onlyStatement(Body)))
      Body = loopBody(onlyStatement(Body));
    OpenMP[Body->getBeginLoc()] = "omp";
    visitUnscoped(S);
  }

  static const Stmt *onlyStatement(const Stmt *S) {
    while (const auto *Block = dyn_cast<CompoundStmt>(S)) {
      if (Block->size() != 1)
        break;
      S = Block->body_front();
    }
    return S;
  }

  void visitChildren(const Stmt *S) {
    for (const Stmt *Child : partsOf(*S)) {
      if (Child && !Found.Parents.hasParent(Child)) {
        Found.Parents.addStmt(const_cast<Stmt *>(Child));
        Found.Parents.setParent(Child, S);
      }
      visit(Child);
    }
  }

  void visitUnscoped(const Stmt *S) {
    llvm::SaveAndRestore Keep(Here);
    noteImpliedJoin(S);
    Found.Around[S] = Here;
    if (const Directive *Loop = Found.Directives.loopDirectiveOf(S))
      return visitForkedLoop(S, *Loop);
    if (const Directive *Marked = Found.Directives.markerOf(S))
      return visitLoneMarker(*cast<IfStmt>(S), *Marked);
    if (const auto *Block = dyn_cast<CompoundStmt>(S))
      return visitBlock(*Block);
    if (const auto *Lambda = dyn_cast<LambdaExpr>(S)) {
      for (const Expr *Initializer : Lambda->capture_inits())
        visit(Initializer);
      return;
    }
    if (const auto *Try = dyn_cast<CXXTryStmt>(S)) {
      visitScope(Scope::Try, Try->getTryBlock()).Statement = Try;
      for (unsigned Index = 0; Index < Try->getNumHandlers(); ++Index)
        visit(Try->getHandler(Index));
      return;
    }
    if (const auto *Suspend = dyn_cast<CoroutineSuspendExpr>(S))
      return visit(Suspend->getOperand());

    noteStatement(S);
    if (!loopBody(S) && !isa<SwitchStmt>(S))
      return visitChildren(S);
    Targets.push_back(S);
    visitChildren(S);
    Targets.pop_back();
  }

  void visitBlock(const CompoundStmt &Block) {
    const Stmt *Owner = Found.Parents.getParent(&Block);
    if (Owner && !isa<CompoundStmt, SwitchStmt>(Owner) &&
        declaresInHeader(*Owner))
      Innermost->Guarded.push_back(&Block);

    ArrayRef<const Stmt *> Items(Block.body_begin(), Block.body_end());
    for (size_t Index = 0; Index < Items.size(); ++Index) {
      auto DeclarationAt = [&](size_t At) {
        while (At < Items.size() && Found.Directives.markerOf(Items[At]))
          ++At;
        return At < Items.size() && isa<DeclStmt>(Items[At]);
      };
      const Stmt *Bare = withoutLabels(Items[Index]);
      const Directive *Marked = Found.Directives.markerOf(Bare);
      if (!Marked) {
        visit(Items[Index]);
        if (const auto *Declaration = dyn_cast<DeclStmt>(Bare);
            Declaration && needsDestructor(*Declaration, Found.Context))
          Innermost->Guarded.push_back(Declaration);
        continue;
      }
      const auto &Marker = *cast<IfStmt>(Bare);
      for (const Stmt *Label = &Marker; Label != &Block;
           Label = Found.Parents.getParent(Label)) {
        Found.Around[Label] = Here;
        noteStatement(Label);
      }
      if (Marked->Kind == DirectiveKind::Join) {
        addJoin(JoinPoint::Explicit, &Marker, Marked).PrecedesDeclaration =
            Bare == Items[Index] && DeclarationAt(Index + 1);
      } else if (!standsAlone(Marker, *Marked)) {
        visitFork(Marker, *Marked, Marker.getElse());
      } else if (++Index < Items.size()) {
        visitFork(Marker, *Marked, Items[Index]).PrecedesDeclaration =
            DeclarationAt(Index + 1);
      }
    }
  }

  bool declaresInHeader(const Stmt &Owner) const {
    if (const auto *Handler = dyn_cast<CXXCatchStmt>(&Owner))
      return Handler->getExceptionDecl() != nullptr;
    return llvm::any_of(Owner.children(), [&](const Stmt *Part) {
      const auto *Declaration = dyn_cast_or_null<DeclStmt>(Part);
      return Declaration && needsDestructor(*Declaration, Found.Context);
    });
  }

  static bool standsAlone(const IfStmt &Marker, const Directive &Marked) {
    const auto *Empty = dyn_cast_or_null<NullStmt>(Marker.getElse());
    return Empty && Empty->getSemiLoc() == Marked.Loc;
  }

  void visitLoneMarker(const IfStmt &Marker, const Directive &Marked) {
    if (standsAlone(Marker, Marked))
      error(Diags, Marked.Loc,
            "after a label, this directive must be inside braces");
    else if (Marked.Kind == DirectiveKind::Fork)
      visitFork(Marker, Marked, Marker.getElse());
  }

  TaskShape &addTask(const Directive &Source, const IfStmt &Marker,
                     const Stmt *Statement, const Stmt *Body) {
    TaskShape &New = Found.Tasks.emplace_back();
    New.Index = static_cast<unsigned>(Found.Tasks.size() - 1);
    New.Source = &Source;
    New.Function = &Found.Function;
    New.Marker = &Marker;
    New.Statement = Statement;
    New.Body = Body;
    New.Parent = Here.InTask;
    New.Forker = Here.InScope;
    Found.Around[&Marker] = Found.Around[Marker.getCond()] = Here;
    return New;
  }

  void visitTaskBody(TaskShape &New) {
    // The task evaluates what it preserves, and the forker the other clauses.
    llvm::SaveAndRestore Keep(Here);
    for (const Clause &Each : New.Source->Clauses) {
      bool Preserves = Each.Kind == ClauseKind::Preserve;
      Here.InTask = Preserves ? &New : New.Parent;
      if (Preserves)
        llvm::append_range(New.Preserved, Each.Items);
      for (const ClauseItem &Item : Each.Items)
        for (ExpressionIndex Part : Item.expressions())
          visit(New.expression(Part));
    }
    Here = {&New, Here.InScope, nullptr};
    visitScope(Scope::TaskBody, New.Body);
  }

  TaskShape &visitFork(const IfStmt &Marker, const Directive &Source,
                       const Stmt *Statement) {
    TaskShape &New = addTask(Source, Marker, Statement, Statement);
    Innermost->Forks.push_back(&New);
    if (const auto *Declaration = dyn_cast<DeclStmt>(Statement))
      New.Declared = checkForkedDeclaration(*Declaration, Found.Context);
    visitTaskBody(New);
    if (New.Declared)
      Found.Declarations[New.Declared] = &Marker;
    return New;
  }

  void visitForkedLoop(const Stmt *Outermost, const Directive &Source) {
    SmallVector<const Stmt *> Nest = {Outermost};
    while (Nest.size() < Source.Collapse) {
      const Stmt *Inner = onlyStatement(loopBody(Nest.back()));
      if (!isa<ForStmt, CXXForRangeStmt>(Inner)) {
        error(Diags, Inner->getEndLoc(),
              "'collapse(%0)' needs %0 loops with nothing between them")
            << Source.Collapse;
        return;
      }
      Nest.push_back(Inner);
    }
    const auto *Marker = dyn_cast<IfStmt>(loopBody(Nest.back()));
    if (!Marker || Found.Directives.markerOf(Marker) != &Source) {
      error(Diags, Source.Loc, "'fork for' must be followed by a loop");
      return;
    }
    TaskShape &New = addTask(Source, *Marker, Outermost, Marker->getElse());
    for (const Stmt *Loop : Nest) {
      Found.Around[Loop] = Here;
      New.Loops.push_back({Loop, dyn_cast<CXXForRangeStmt>(Loop)});
      const CXXForRangeStmt *Range = New.Loops.back().Range;
      for (const Stmt *Part : Loop->children()) {
        llvm::SaveAndRestore Keep(Here);
        if (Range && Part == Range->getLoopVarStmt())
          Here.InTask = &New;
        if (Part != loopBody(Loop))
          visit(Part);
      }
    }
    Targets.push_back(Nest.back());
    visitTaskBody(New);
    Targets.pop_back();
  }

  /// The scopes from `From` outwards that control leaves, and that may have
  /// tasks running: as far as the task or the function, or until `Until`.
  static std::vector<const Scope *> scopesLeft(const Scope *From,
                                               const Scope *Until) {
    std::vector<const Scope *> Left;
    for (const Scope *Each = From; Each && Each != Until; Each = Each->Parent) {
      Left.push_back(Each);
      if (Each->Kind != Scope::Try)
        break;
    }
    return Left;
  }

  JoinPoint &addJoin(JoinPoint::Kinds Kind, const Stmt *Where,
                     const Directive *Source = nullptr) {
    JoinPoint &New = Found.Joins.emplace_back(
        JoinPoint{Kind, static_cast<unsigned>(Found.Joins.size()), Where,
                  Source, scopesLeft(Here.InScope, nullptr)});
    if (Kind == JoinPoint::Explicit)
      Found.Around[cast<IfStmt>(Where)->getCond()] = {Here.InTask, Here.InScope,
                                                      &New};
    return New;
  }

  void rejectExit(const Stmt *Jump, const TaskShape &Left) {
    error(Diags, Jump->getBeginLoc(), "cannot jump out of a task");
    note(Diags, Left.Source->Loc, "forked here");
  }

  void rejectEntry(const Stmt *Jump, const TaskShape &Entered) {
    error(Diags, Jump->getBeginLoc(), "cannot jump into a task");
    note(Diags, Entered.Source->Loc, "forked here");
  }

  void noteImpliedJoin(const Stmt *S) {
    if (isa<ReturnStmt, CoreturnStmt, CoroutineSuspendExpr,
            DependentCoawaitExpr>(S)) {
      if (Here.InTask && isa<Expr>(S))
        error(Diags, S->getBeginLoc(),
              "a coroutine cannot be suspended inside a task");
      else if (Here.InTask)
        rejectExit(S, *Here.InTask);
      Here.Joining = &addJoin(isa<Expr>(S) ? JoinPoint::BeforeExpression
                                           : JoinPoint::BeforeStatement,
                              S);
    } else if (isa<CXXThrowExpr>(S) || leavesForGood(S)) {
      JoinPoint &Join = addJoin(JoinPoint::BeforeExpression, S);
      if (isa<CXXThrowExpr>(S)) // it may be caught just outside the try block
        Join.Scopes.resize(1);
      Here.Joining = &Join;
    }
  }

  /// Whether it is a call that never returns, and must join first. A failed
  /// assertion, cobra_fail and a cancelled thread need not: they have no use
  /// for the tasks' results.
  bool leavesForGood(const Stmt *S) const {
    const auto *Call = dyn_cast<CallExpr>(S);
    if (!Call || Call->isTypeDependent() || !Call->getCallee())
      return false;
    const FunctionDecl *Callee = Call->getDirectCallee();
    QualType Type = Call->getCallee()->getType();
    const auto *Signature =
        (Type->isPointerType() ? Type->getPointeeType() : Type)
            ->getAs<FunctionType>();
    return ((Callee && Callee->isNoReturn()) ||
            (Signature && Signature->getNoReturnAttr())) &&
           !hasName(Callee,
                    {"__assert_fail", "__builtin_unreachable", "unreachable",
                     "cobra_fail", "__pthread_unwind_next"});
  }

  void checkJump(const Stmt *Jump, const Surroundings &Target) {
    Surroundings From = Found.Around.lookup(Jump);
    if (From.InTask == Target.InTask) {
      joinBeforeJump(Jump, Target.InScope);
    } else if (From.InTask && !From.InTask->encloses(Target.InTask)) {
      rejectExit(Jump, *From.InTask);
    } else {
      rejectEntry(Jump, *Target.InTask);
    }
  }

  void joinBeforeJump(const Stmt *Jump, const Scope *Target) {
    llvm::SaveAndRestore Keep(Here, Found.Around.lookup(Jump));
    if (Here.InScope == Target)
      return;
    JoinPoint &Join = addJoin(JoinPoint::BeforeStatement, Jump);
    Join.Scopes = scopesLeft(Here.InScope, Target);
    Found.Around[Jump].Joining = &Join;
  }

  void noteBreakOrContinue(const Stmt *Jump) {
    bool Continues = isa<ContinueStmt>(Jump);
    for (const Stmt *Target : llvm::reverse(Targets)) {
      if (Continues && isa<SwitchStmt>(Target))
        continue;
      Surroundings There = Found.Around.lookup(Target);
      if (Continues && Here.InTask && Here.InTask->isLoop() &&
          Here.InTask->Loops.back().Loop == Target)
        return joinBeforeJump(Jump, There.InScope);
      return checkJump(Jump, There);
    }
  }

  void noteCase(const SwitchCase &Case) {
    for (const Stmt *Target : llvm::reverse(Targets)) {
      if (!isa<SwitchStmt>(Target))
        continue;
      if (Found.taskAt(Target) != Here.InTask)
        rejectEntry(&Case, *Here.InTask);
      return;
    }
  }

  void noteCall(const CallExpr &Call) {
    const FunctionDecl *Callee = Call.getDirectCallee();
    if (Callee && Callee->hasAttr<ReturnsTwiceAttr>())
      Innermost->CallsSetJump = true;
    if (!Here.InTask || !Callee)
      return;
    if (hasName(Callee, {"longjmp", "_longjmp", "siglongjmp"}))
      LongJumps.push_back(&Call);
    else if (Callee->hasAttr<ReturnsTwiceAttr>())
      TasksWithSetJump.insert(Here.InTask);
    else if (hasName(Callee, {"__builtin_va_start", "__builtin_c23_va_start"}))
      error(
          Diags, Call.getBeginLoc(),
          "'va_start' cannot be in a task, which has no arguments of its own");
  }

  void noteStatement(const Stmt *S) {
    if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
      for (const Decl *Each : Declaration->decls()) {
        if (const auto *Value = dyn_cast<ValueDecl>(Each))
          Found.Declarations[Value] = S;
        if (const auto *Bindings = dyn_cast<DecompositionDecl>(Each))
          for (const BindingDecl *Binding : Bindings->bindings())
            Found.Declarations[Binding] = S;
      }
    } else if (const auto *Handler = dyn_cast<CXXCatchStmt>(S)) {
      if (Handler->getExceptionDecl())
        Found.Declarations[Handler->getExceptionDecl()] = S;
    } else if (isa<LabelStmt>(S)) {
      Innermost->HasLabels = true;
    } else if (isa<BreakStmt, ContinueStmt>(S)) {
      noteBreakOrContinue(S);
    } else if (const auto *Goto = dyn_cast<GotoStmt>(S)) {
      Gotos.emplace_back(S, Goto->getLabel());
    } else if (const auto *Asm = dyn_cast<GCCAsmStmt>(S)) {
      for (const AddrLabelExpr *Target : Asm->labels())
        Gotos.emplace_back(S, Target->getLabel());
    } else if (const auto *Address = dyn_cast<AddrLabelExpr>(S)) {
      LabelAddresses.push_back(Address);
    } else if (const auto *Case = dyn_cast<SwitchCase>(S)) {
      noteCase(*Case);
    } else if (const auto *Call = dyn_cast<CallExpr>(S)) {
      noteCall(*Call);
    } else if (const auto *Throw = dyn_cast<CXXThrowExpr>(S)) {
      checkRethrow(*Throw);
    }
  }

  void checkRethrow(const CXXThrowExpr &Throw) {
    if (Throw.getSubExpr() || !Here.InTask)
      return;
    for (const Stmt *S = &Throw; S != Here.InTask->Body;
         S = Found.Parents.getParent(S))
      if (!S || isa<CXXCatchStmt>(S))
        return;
    error(Diags, Throw.getBeginLoc(),
          "a task cannot rethrow an exception that was caught outside it; pass "
          "it a std::exception_ptr");
  }

  Structure &Found;
  DiagnosticsEngine &Diags;
  Surroundings Here;
  Scope *Innermost = nullptr;        ///< Here.InScope, to be added to
  SmallVector<const Stmt *> Targets; ///< of break and continue
  std::vector<std::pair<const Stmt *, const LabelDecl *>> Gotos;
  std::vector<const AddrLabelExpr *> LabelAddresses;
  std::vector<const CallExpr *> LongJumps;
  llvm::DenseSet<const TaskShape *> TasksWithSetJump;
  /// The OpenMP directives not yet met, by the token that follows each.
  llvm::DenseMap<SourceLocation, StringRef> OpenMP;
};

} // namespace

std::unique_ptr<const Structure>
findStructure(const FunctionDecl &Function, const DirectiveIndex &Directives) {
  auto Found = std::make_unique<Structure>(Function, Directives);
  DiagnosticErrorTrap Errors(Found->diagnostics());
  StructureFinder(*Found).run();
  if (!Errors.hasErrorOccurred() && generatesCode(Function))
    for (TaskShape &Fork : Found->Tasks)
      for (LoopShape &Loop : Fork.Loops)
        Loop = readLoopHeader(Loop, Fork);
  if (!Errors.hasErrorOccurred() && generatesCode(Function))
    completeConditionalJoins(*Found);
  // Member initializers cannot fork, but they may use the parameters.
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Function))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      Found->Parents.addStmt(Initializer->getInit());
  if (Errors.hasErrorOccurred())
    return nullptr;
  return Found;
}

} // namespace cobra
