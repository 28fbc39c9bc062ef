// Merges the facts about a template's instantiations.
#include "rewrite/Plan.h"

#include "support/Errors.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace cobra {
namespace {

SourceLocation closingParenthesis(const Stmt &Loop) {
  const auto *For = dyn_cast<ForStmt>(&Loop);
  return For ? For->getRParenLoc() : cast<CXXForRangeStmt>(Loop).getRParenLoc();
}

void locate(ForkPlan &Fork, const Editor &Edit) {
  const TaskShape &First = Fork.shape();
  unsigned Start = First.Source->TokenIndex;
  Fork.Whole = {Start, Edit.rangeOfStatement(*First.Statement).Last};
  Fork.Body = {Start + 1, Edit.rangeOfStatement(*First.Body).Last};
  if (!First.isLoop())
    return;
  Fork.Body.First =
      Edit.indexOf(closingParenthesis(*First.Loops.back().Loop)) + 1;
  while (Edit.pragmaAt(Fork.Whole.First - 1) &&
         isLoopHint(*Edit.pragmaAt(Fork.Whole.First - 1)))
    --Fork.Whole.First;
}

/// Whether a token means the same when it is written a second time.
bool isRepeatable(const Token &Each) {
  if (Each.isOneOf(tok::l_brace, tok::r_brace, tok::colon) ||
      tok::isStringLiteral(Each.getKind()))
    return false;
  return !tok::getKeywordSpelling(Each.getKind()) ||
         Each.isOneOf(tok::kw_return, tok::kw_const, tok::kw_auto, tok::kw_int,
                      tok::kw_long, tok::kw_unsigned, tok::kw_float,
                      tok::kw_double, tok::kw_bool, tok::kw_this);
}

std::optional<TokenRange> findTail(const ForkPlan &Fork, const Editor &Edit,
                                   const llvm::DenseSet<unsigned> &Repeatable,
                                   const SourceManager &SM) {
  constexpr unsigned LongestTail = 64;
  const TaskShape &First = Fork.shape();
  if (First.isLoop() || First.Parent || First.Forker->Kind != Scope::Function ||
      Fork.Forker->MayThrow || First.Function->isConstexprSpecified() ||
      !First.Function->getReturnType()->isScalarType() ||
      !Edit.token(Fork.Whole.First - 1)
           .isOneOf(tok::semi, tok::l_brace, tok::r_brace))
    return {};
  TokenRange Tail{Fork.Whole.Last + 1, Fork.Whole.Last + 1};
  FileID File = SM.getFileID(Edit.token(Fork.Whole.Last).getLocation());
  for (bool Returns = false; Tail.size() <= LongestTail; ++Tail.Last) {
    const Token &Each = Edit.token(Tail.Last);
    bool IsOurs = Repeatable.contains(Tail.Last); // it may come from a macro
    SourceLocation Loc = Each.getLocation();
    if (SM.getFileID(IsOurs ? SM.getExpansionLoc(Loc) : Loc) != File ||
        (!IsOurs && (Edit.pragmaAt(Tail.Last) || !isRepeatable(Each))))
      break;
    Returns |= Each.is(tok::kw_return);
    if (Returns && Each.is(tok::semi))
      return Edit.skeletonOf({Fork.Whole.First, Tail.Last}).empty()
                 ? std::optional(Tail)
                 : std::nullopt;
  }
  return {};
}

std::string resultTypeOf(const Task &Instance, const ASTContext &Context) {
  if (!Instance.Results.Result || Instance.ForkerMayThrow)
    return "";
  QualType Type = Instance.Results.Result->getType()
                      .getCanonicalType()
                      .getUnqualifiedType();
  PrintingPolicy Policy = Context.getPrintingPolicy();
  Policy.Bool = Context.getLangOpts().CPlusPlus;
  return Type->isPointerType() ? "void *" : Type.getAsString(Policy);
}

void merge(ForkPlan &Fork, const Task &Instance, const ASTContext &Context) {
  for (const Capture &New : Instance.Variables.Captures) {
    auto Known = llvm::find_if(Fork.Captures, [&](const Capture &Old) {
      return Old.Variable->getLocation() == New.Variable->getLocation();
    });
    if (Known == Fork.Captures.end()) {
      Fork.Captures.push_back(New);
      continue;
    }
    bool Shares = Known->How == Sharing::Shared,
         WouldShare = New.How == Sharing::Shared;
    if (Shares != WouldShare && !(Shares ? New : *Known).CouldBeShared)
      error(Context.getDiagnostics(), Instance.Shape.Source->Loc,
            "%0 would be shared in some instantiations of this fork and not in "
            "others; name it in 'shared', 'private' or 'firstprivate'")
          << New.Variable;
    // A copy will do as a private variable too.
    if (Known->How != New.How)
      Known->How = Shares || WouldShare ? Sharing::Shared : Sharing::Copied;
    Known->Written |= New.Written;
    if (Known->Prefers != New.Prefers)
      Known->Prefers = {};
    Known->CouldBeShared &= New.CouldBeShared;
  }
  if (Instance.Outcome != Verdict::Idempotent)
    Fork.Outcome = Instance.Outcome;
  Fork.MayThrow |= Instance.MayThrow;
  Fork.MayFail |= Instance.MayFail;
  Fork.FoldsAtJoin |= Instance.Results.FoldsAtJoin;
  Fork.Cost = Fork.Cost && Instance.Cost ? std::max(Fork.Cost, Instance.Cost)
                                         : std::nullopt;
  std::string ResultType = resultTypeOf(Instance, Context);
  Fork.ResultType =
      Fork.Instances.empty() || Fork.ResultType == ResultType ? ResultType : "";
  Fork.Instances.push_back(&Instance);
}

/// The constexpr functions whose forks would need what the language does not
/// allow there, by their bodies. Running them serially is always right, unless
/// the runtime must learn of a task.
llvm::DenseSet<SourceLocation> findSerialFunctions(const Analysis &Facts,
                                                   const ASTContext &Context) {
  const LangOptions &Language = Context.getLangOpts();
  llvm::DenseSet<SourceLocation> Bodies;
  for (const Task &Each : Facts.Tasks) {
    if (Each.Shape.Function->isConstexprSpecified() &&
        (Each.Shape.Declared || !Language.CPlusPlus17 ||
         (!Each.Shape.isLoop() && Each.ForkerMayThrow &&
          !Language.CPlusPlus20)) &&
        Bodies.insert(Each.Shape.Function->getBody()->getBeginLoc()).second)
      warning(Context.getDiagnostics(), Each.Shape.Source->Loc,
              "this constexpr function runs serially, because %select{it forks "
              "a declaration; fork an assignment|its forks need C++17|forks "
              "that may throw need C++20 in it}0")
          << (Each.Shape.Declared ? 0 : 1 + Language.CPlusPlus17);
  }
  for (const Task &Each : Facts.Tasks)
    if ((Each.Outcome == Verdict::Once || !Each.Overlap.Condition.empty()) &&
        Bodies.contains(Each.Shape.Function->getBody()->getBeginLoc()))
      error(
          Context.getDiagnostics(), Each.Shape.Source->Loc,
          "%select{the check that this task's pointers do not overlap|'once'}0 "
          "cannot be honoured in a function that runs serially")
          << (Each.Outcome == Verdict::Once);
  return Bodies;
}

} // namespace

bool isLoopHint(const Pragma &Other) {
  SmallVector<StringRef> Words;
  llvm::SplitString(Other.Text, Words, " \t\\\r\n(");
  if (Words.size() > 1 && llvm::is_contained({"GCC", "clang", "omp"}, Words[0]))
    Words.erase(Words.begin());
  return !Words.empty() && !StringRef(Other.Text).starts_with("omp loop") &&
         llvm::is_contained({"ivdep", "unroll", "nounroll", "novector",
                             "vector", "loop", "simd", "unroll_and_jam",
                             "nounroll_and_jam"},
                            Words[0]);
}

Plan::Plan(const Analysis &Facts, const Editor &Edit,
           const ASTContext &Context) {
  llvm::DenseSet<SourceLocation> Serial = findSerialFunctions(Facts, Context);
  for (const Task &Each : Facts.Tasks) {
    if (Serial.contains(Each.Shape.Function->getBody()->getBeginLoc()))
      continue;
    ForkPlan *&Known = ForkOf[Each.Shape.Source];
    if (!Known)
      Known = &Forks.emplace_back(
          ForkPlan{static_cast<unsigned>(Forks.size() + 1), {}});
    merge(*Known, Each, Context);
  }
  for (ForkPlan &Each : Forks) {
    locate(Each, Edit);
    Each.InBody.add(Each.shape().Body);
  }

  // A task's body and a try block at its start can begin at one token.
  auto KeyOf = [](const Scope &Each) {
    return std::pair(Each.Kind == Scope::TaskBody ? Each.Inside->Source->Loc
                                                  : Each.Body->getBeginLoc(),
                     static_cast<unsigned>(Each.Kind));
  };
  llvm::DenseMap<std::pair<SourceLocation, unsigned>, ScopePlan *> ScopeOf;
  std::vector<const Scope *> AllScopes;
  for (const auto &Function : Facts.Functions)
    llvm::append_range(AllScopes, llvm::make_pointer_range(Function->Scopes));
  for (const Scope &Each : llvm::make_pointee_range(AllScopes)) {
    if (Each.Forks.empty() || !ForkOf.contains(Each.Forks.front()->Source))
      continue;
    ScopePlan *&Known = ScopeOf[KeyOf(Each)];
    if (!Known)
      Known = &Scopes.emplace_back(
          ScopePlan{static_cast<unsigned>(Scopes.size() + 1), &Each,
                    Each.Kind == Scope::TaskBody
                        ? ForkOf.lookup(Each.Inside->Source)->Body
                        : Edit.rangeOfStatement(*Each.Body)});
    for (const TaskShape *Forked : Each.Forks)
      if (ForkPlan *Fork = ForkOf.lookup(Forked->Source);
          !std::exchange(Fork->Forker, Known))
        Known->Forks.push_back(Fork);
  }
  for (const Scope &Each : llvm::make_pointee_range(AllScopes))
    if (ScopePlan *Known = ScopeOf.lookup(KeyOf(Each)))
      for (const Stmt *Guarded : Each.Guarded)
        Known->Guarded.insert({Guarded->getBeginLoc(), Guarded});

  for (const Task &Each : Facts.Tasks)
    if (ScopePlan *Known = ScopeOf.lookup(KeyOf(*Each.Shape.Forker)))
      Known->MayThrow |= Each.ForkerMayThrow;

  for (const Join &Awaited : Facts.Joins) {
    const JoinPoint &Each = *Awaited.Point;
    if (!Awaited.Needed && Each.Kind != JoinPoint::Explicit)
      continue;
    JoinPlan New{&Each, {}};
    for (size_t Level = Each.Scopes.size(); Level-- > 0;) {
      const ScopePlan *Joined = ScopeOf.lookup(KeyOf(*Each.Scopes[Level]));
      if (!Joined)
        continue;
      New.Scopes.push_back(Joined);
      New.Tries.emplace_back();
      if (Level > 0 && llvm::any_of(Joined->Forks, [](const ForkPlan *Fork) {
            return Fork->MayThrow;
          }))
        Tries.insert(New.Tries.back().emplace(
            Edit.rangeOfStatement(*Each.Scopes[Level - 1]->Statement)));
    }
    auto Key =
        std::pair(Each.Where->getBeginLoc(), static_cast<unsigned>(Each.Kind));
    JoinPlan &Known = Joins.insert({Key, New}).first->second;
    for (const TaskShape *Running : Awaited.Pending)
      if (const ForkPlan *Fork = ForkOf.lookup(Running->Source))
        Known.Pending.push_back(Fork);
  }

  llvm::DenseSet<unsigned> Repeatable; // directives
  for (const Join &Each : Facts.Joins)
    if (Each.Point->Kind == JoinPoint::Explicit)
      Repeatable.insert(Each.Point->Source->TokenIndex);
  // Each fork in a tail doubles it, so only the last before a join may be.
  for (const ForkPlan &Each : Forks)
    if (!Each.shape().isLoop() && Each.source().Clauses.empty() &&
        Repeatable.contains(Each.Whole.Last + 1))
      Repeatable.insert(Each.Whole.First);
  for (ForkPlan &Each : Forks)
    Each.Tail = findTail(Each, Edit, Repeatable, Context.getSourceManager());
}

} // namespace cobra
