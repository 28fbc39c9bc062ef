// The interpreter's modes, and what it does at a fork or a join.
#include "analysis/effects/interpreter/Interpreter.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace cobra::effects {

void Interpreter::watch(const Stmt &Body, Observer &Told) {
  assert(CurrentMode == Mode::Track && "it has begun something else");
  CurrentMode = Mode::Watch;
  Watcher = &Told;
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(frame().Function))
    runInitializers(*Constructor);
  run(&Body);
}

void Interpreter::watchAlone(const TaskShape &Fork, bool WithLoops,
                             Observer &Told) {
  assert(CurrentMode == Mode::Track && "it has begun something else");
  CurrentMode = Mode::Watch;
  Watcher = &Told;

  if (WithLoops)
    run(Fork.Loops.front().Loop);
  else
    runForked(Fork);
}

Interpreter Interpreter::trackingCopy() const {
  assert(!isRecording() && "two interpreters would fill one trace");
  Interpreter Copy = *this;
  Copy.CurrentMode = Mode::Track;
  Copy.Watcher = nullptr;
  Copy.Now.Pending.clear();
  return Copy;
}

void Interpreter::beginRecording(Trace &Into) {
  assert(CurrentMode == Mode::Track && "it has begun something else");
  CurrentMode = Mode::Record;
  Recorded = &Into;
  OwnSince = World.now();
  Loop = nullptr;
  Landings.clear();
  Now.Reach = 1;
  Now.Writes.clear();
  frame().MarkerOfBody.clear();
  frame().Targets.clear();
  frame().Labels.clear();
}

void Interpreter::runTask(const TaskShape &Fork) {
  assert(isRecording() && isInFirstFrame() &&
         "a task is traced from its own function");
  Statement = Fork.Body;
  frame().Targets.push_back(
      {frame().Cleanups.size(), deadState(), deadState()});
  runScoped([&] {
    for (const LoopShape &Shape : Fork.Loops)
      if (Shape.Range)
        run(Shape.Range->getLoopVarStmt());
    runBodyOf(Fork);
  });
}

void Interpreter::runBodyOf(const TaskShape &Fork) {
  if (!Fork.Declared)
    return run(Fork.Body);
  size_t Temporaries = frame().Temporaries.size();
  initialize(addressOf(*Fork.Declared), Fork.Declared->getType(),
             Fork.Declared->getInit());
  endFullExpression(Temporaries);
}

SmallVector<Value> Interpreter::parameters() {
  SmallVector<Value> Given;
  for (const ParmVarDecl *Each : frame().Function->parameters()) {
    Value Address = addressOf(*Each);
    Given.push_back(Address.In->Kind == Region::Local
                        ? Now.load(Address, scalarOf(Each->getType()))
                        : Address);
  }
  return Given;
}

Value Interpreter::runAlone(Trace &Into, ArrayRef<Value> Arguments) {
  beginRecording(Into);
  Landings.push_back({++LastLanding, deadState()});
  for (auto [Parameter, Argument] :
       llvm::zip(frame().Function->parameters(), Arguments)) {
    QualType Type = Parameter->getType();
    bindArraySizes(Type);
    if (Type->isRecordType())
      copyObject(rebind(*Parameter), Argument, Type,
                 frame().Function->getBody());
    else if (!Type->isReferenceType())
      Now.store(rebind(*Parameter), scalarOf(Type), Argument);
  }
  return runFunction();
}

void Interpreter::endTasksOf(
    llvm::function_ref<bool(const TaskShape &)> Ended) {
  llvm::erase_if(Now.Pending,
                 [&](const auto &Each) { return Ended(*Each->Owner); });
}

void Interpreter::runMarker(const IfStmt &Marker, const Directive &Marked) {
  if (Marked.Kind == DirectiveKind::Join && isInFirstFrame())
    endTasksOf([&](const TaskShape &Each) { return Each.Parent == Entered; });
  if (Marked.find(ClauseKind::Once)) {
    if (isInFirstFrame())
      Statement = &Marker;
    report(Hazard::OnceTask, &Marker);
  }
  noteBody(Marker, *Marker.getElse());
  run(Marker.getElse());
}

void Interpreter::noteBody(const IfStmt &Marker, const Stmt &Body) {
  const Directive &Marked = *Shared.Directives.markerOf(&Marker);
  if ((Marked.find(ClauseKind::Private) ||
       Marked.find(ClauseKind::FirstPrivate)) &&
      !isa<DeclStmt, NullStmt>(Body))
    frame().MarkerOfBody[&Body] = &Marker;
}

/// No iteration sees what another writes, so each starts from the state before
/// the loop. The loop is then run again as serial code, for what comes after.
void Interpreter::runForkedLoop(const TaskShape &Fork, const Stmt &Loop) {
  State Before = Now;
  {
    llvm::SaveAndRestore Header(Counting, &Fork);
    runScoped([&] { runLoopStatement(Loop); });
  }
  Now = std::move(Before);
  llvm::SaveAndRestore Unwatched(CurrentMode, Mode::Track);
  runScoped([&] { runLoopStatement(Loop); });
}

/// What a task does to a private variable is lost when it ends.
void Interpreter::runWithOwnCopies(const IfStmt &Marker, const Stmt &Body) {
  auto Outside = frame().Variables;
  frame().MarkerOfBody.erase(&Body);
  // Where a copy is not followed, the original stands in, but is not covered.
  std::optional<decltype(Now.Writes)> WrittenBefore;
  runScoped([&] {
    for (const Clause &Each : Shared.Directives.markerOf(&Marker)->Clauses)
      for (const ClauseItem &Item : Each.Items) {
        const ValueDecl *Variable =
            Each.Kind == ClauseKind::Private ||
                    Each.Kind == ClauseKind::FirstPrivate
                ? namedVariable(expressionOf(Marker, Item.Base))
                : nullptr;
        if (!Variable)
          continue;
        QualType Type = Variable->getType().getNonReferenceType();
        Value Original = addressOf(*Variable);
        if (Each.Kind == ClauseKind::FirstPrivate)
          read(Original, sizeOf(Type), expressionOf(Marker, Item.Base));
        if (Type.isTriviallyCopyableType(Context))
          copyContents(rebind(*Variable), Original, Type);
        else
          WrittenBefore = Now.Writes;
      }
    run(&Body);
  });
  if (WrittenBefore)
    Now.Writes = std::move(*WrittenBefore);
  frame().MarkerOfBody[&Body] = &Marker;
  frame().Variables = std::move(Outside);
}

void Interpreter::runForked(const TaskShape &Fork) {
  ++TasksMet;
  if (Counting && !isWatched())
    return;
  llvm::SaveAndRestore<const TaskShape *> InBody(Counting, nullptr);
  llvm::SaveAndRestore Inside(Entered, &Fork);
  if (Fork.Declared)
    rebind(*Fork.Declared);
  if (isWatched())
    Watcher->reachTask(Fork, *this);
  // From here the task is part of the serial program, for what comes after.
  auto Running = std::exchange(Now.Pending, {});
  runBodyOf(Fork);
  Now.Pending = std::move(Running);
}

} // namespace cobra::effects
