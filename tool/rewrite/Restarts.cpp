// Saves what a task preserves, and tests what its verdict assumes.
#include "rewrite/Restarts.h"

#include "clang/AST/ExprCXX.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

/// What an expression follows as a pointer, if it does.
const Expr *pointerUnder(const Expr &E) {
  if (const auto *Member = dyn_cast<MemberExpr>(&E);
      Member && Member->isArrow())
    return Member->isImplicitAccess() ||
                   isa<CXXOperatorCallExpr>(Member->getBase()->IgnoreImpCasts())
               ? nullptr
               : Member->getBase();
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(&E))
    return Element->getBase();
  if (const auto *Unary = dyn_cast<UnaryOperator>(&E);
      Unary && Unary->getOpcode() == UO_Deref)
    return Unary->getSubExpr();
  const auto *Call = dyn_cast<CXXOperatorCallExpr>(&E);
  bool Follows =
      Call &&
      (Call->getOperator() == OO_Subscript || Call->getOperator() == OO_Arrow ||
       (Call->getOperator() == OO_Star && Call->getNumArgs() == 1));
  return Follows ? Call->getArg(0) : nullptr;
}

/// Tests that each pointer which a clause's expression follows is not null,
/// inner ones first.
std::string testPointers(const Lowering &State, ArrayRef<Token> Tokens,
                         const Stmt *S) {
  if (!isa_and_nonnull<Expr>(S) ||
      isa<UnaryExprOrTypeTraitExpr, LambdaExpr, StmtExpr,
          AbstractConditionalOperator>(S) ||
      (isa<BinaryOperator>(S) && cast<BinaryOperator>(S)->isLogicalOp()))
    return "";
  std::string Tests;
  for (const Stmt *Child : S->children())
    Tests += testPointers(State, Tokens, Child);
  const Expr *Pointer = pointerUnder(*cast<Expr>(S));
  if (!Pointer || Pointer->IgnoreImpCasts()->getType()->isArrayType())
    return Tests;
  auto Find = [&](SourceLocation Loc) {
    return llvm::find_if(
        Tokens, [&](const Token &Each) { return Each.getLocation() == Loc; });
  };
  const Token *First = Find(Pointer->getBeginLoc()),
              *Last = Find(Pointer->getEndLoc());
  if (First > Last || Last == Tokens.end())
    return Tests;
  return Tests + "if (COBRA_EXISTS((" +
         State.Edit.spell(ArrayRef(First, Last + 1)) + "))) ";
}

bool anyInstance(const ForkPlan &Fork, size_t Item,
                 llvm::function_ref<bool(const SavePoints &)> Test) {
  return llvm::any_of(Fork.Instances, [&](const Task *Each) {
    return Test(Each->Saves[Item]);
  });
}

/// An instantiation that knows no place inside the task has it saved at the
/// start.
bool isSavedAtStart(const ForkPlan &Fork, size_t Item) {
  return llvm::any_of(Fork.Instances,
                      [&](const Task *Each) {
                        return llvm::is_contained(Each->Saves[Item].Before,
                                                  Each->Shape.Body);
                      }) ||
         !anyInstance(Fork, Item,
                      [](const SavePoints &Each) { return !Each.AtStart; });
}

std::string addToSpan(const Lowering &State, const ForkPlan &Fork, size_t Index,
                      const std::string &Span) {
  const Directive &Source = Fork.source();
  const ClauseItem &Item = Fork.shape().Preserved[Index];
  bool MayBeNull =
      anyInstance(Fork, Index, std::mem_fn(&SavePoints::MayBeNull));
  std::string Object = State.clauseText(Source, Item.Base), Open, Close,
              Count = "1";
  for (ExpressionIndex Part : Item.expressions())
    if (MayBeNull)
      Open += testPointers(State, Source.Expressions[Part],
                           Fork.shape().expression(Part));
  for (auto [Level, Part] : llvm::enumerate(Item.Sections)) {
    std::string Start =
        Part.Start ? State.clauseText(Source, *Part.Start) : "0";
    std::string Exists = MayBeNull ? "if (COBRA_EXISTS(" + Object + ")) " : "";
    if (Part.Length) {
      std::string Length =
          "(__INT64_TYPE__)" + State.clauseText(Source, *Part.Length);
      std::string Row = "_cobra_row" + std::to_string(Level);
      if (&Part == &Item.Sections.back()) {
        Open += "if (" + Length + " > 0) ";
        Count = "(cobra_size)" + Length;
      } else {
        Open +=
            formatv("{{ __INT64_TYPE__ {0}; for ({0} = 0; {0} < {1}; ++{0}) ",
                    Row, Length);
        Close += " }";
        Start += " + " + Row;
      }
    }
    Open += Exists;
    Object += "[" + Start + "]";
  }
  return formatv(
      "{0}cobra_span_add(&{1}, COBRA_ADDRESS({2}), {3} * sizeof({2}));{4} ",
      Open, Span, Object, Count, Close);
}

/// `Repeat` wraps the code that finds the items.
std::string save(const Lowering &State, const ForkPlan &Fork,
                 ArrayRef<size_t> Items,
                 llvm::function_ref<std::string(const std::string &)> Repeat) {
  std::string Spans, Adds, Saves;
  for (size_t Item : Items) {
    std::string Span = "_cobra_span" + std::to_string(Item);
    Spans += "struct cobra_span " + Span + " = {0, 0, 0, 0}; ";
    Adds += addToSpan(State, Fork, Item, Span);
    Saves += "cobra_span_save(&" + Span + "); ";
  }
  return Items.empty()
             ? ""
             : "if (_cobra_save) { " + Spans + Repeat(Adds) + Saves + "} ";
}

/// With the pragmas before it, which may be about it.
TokenRange rangeWithPragmas(const Lowering &State, const Stmt &Statement) {
  for (const ForkPlan &Inner : State.Planned.Forks)
    for (const Task *Each : Inner.Instances)
      if (Each->Shape.Marker == &Statement ||
          Each->Shape.Statement == &Statement)
        return Inner.Whole;
  TokenRange Range = State.Edit.rangeOfStatement(Statement);
  while (State.Edit.pragmaAt(Range.First - 1) &&
         isLoopHint(*State.Edit.pragmaAt(Range.First - 1)))
    --Range.First;
  return Range;
}

std::string sizeTest(const Lowering &State, const ValueDecl &Variable) {
  QualType Type = Variable.getType().getNonReferenceType(),
           Item = Type->getPointeeType();
  if (const auto *Class = Type->getAsCXXRecordDecl();
      Class && Class->hasDefinition())
    for (const CXXMethodDecl *Method : Class->methods())
      if (Method->getOverloadedOperator() == OO_Subscript &&
          Method->getReturnType()->isReferenceType())
        Item = Method->getReturnType().getNonReferenceType();
  std::string Test;
  for (auto [Macro, Of] :
       {std::pair("sizeof", Type), std::pair("COBRA_ITEM_SIZE", Item)})
    if (!Of.isNull() && Of->isObjectType() && !Of->isIncompleteType() &&
        Of->isConstantSizeType())
      Test += formatv("{0}({1}) == {2} && ", Macro, Variable.getName(),
                      State.Context.getTypeSizeInChars(Of).getQuantity());
  return Test;
}

/// One instantiation's condition in the names of the fork, and the test of
/// sizes that tells it from others.
std::pair<std::string, std::string> fillIn(const Lowering &State,
                                           const ForkPlan &Fork,
                                           const Task &Instance,
                                           StringRef Form) {
  std::string Condition, Guard;
  bool IsVariable = false;
  for (StringRef Part : llvm::split(Form, '$')) {
    if (!std::exchange(IsVariable, !IsVariable))
      Condition += Part;
    else if (Part.consume_front("n"))
      Condition += formatv("_cobra_count{0}_{1}", Fork.Number, Part);
    else
      Condition +=
          State.nameOf(*Instance.Overlap.Variables[std::stoul(Part.str())],
                       Fork.shape().Parent);
  }
  // Those that any instantiation uses, so that all guards test the same.
  for (const Task *Other : Fork.Instances)
    for (const ValueDecl *Used :
         llvm::make_filter_range(Other->Overlap.Variables, std::identity()))
      for (const ValueDecl *Own : Instance.Overlap.Visible)
        if (Own->getLocation() == Used->getLocation())
          if (std::string Fits = sizeTest(State, *Own);
              !StringRef(Guard).contains(Fits))
            Guard += Fits;
  return {Condition, Guard};
}

} // namespace

std::string savePreserved(const Lowering &State, const ForkPlan &Fork,
                          const std::optional<LoopText> &Loop,
                          const Environment &Variables) {
  SmallVector<size_t> Items;
  for (size_t Item = 0; Item < Fork.shape().Preserved.size(); ++Item)
    if (isSavedAtStart(Fork, Item))
      Items.push_back(Item);
  return save(State, Fork, Items, [&](const std::string &Adds) {
    return Loop ? Loop->Nest(Variables.EachIteration + Adds, false) : Adds;
  });
}

std::vector<LateSave> findLateSaves(const Lowering &State,
                                    const ForkPlan &Fork) {
  std::map<TokenRange, LateSave> Found;
  for (size_t Item = 0; Item < Fork.shape().Preserved.size(); ++Item) {
    if (isSavedAtStart(Fork, Item))
      continue;
    for (const Task *Instance : Fork.Instances)
      for (const Stmt *Each : Instance->Saves[Item].Before) {
        TokenRange Range = rangeWithPragmas(State, *Each);

        Found.try_emplace(Range, LateSave{Range, isa<DeclStmt>(Each), {}})
            .first->second.Items.insert(Item);
      }
  }
  auto All = llvm::make_second_range(Found);
  return {All.begin(), All.end()};
}

void lowerLateSave(Lowering &State, const ForkPlan &Fork,
                   const LateSave &Save) {
  std::string Text =
      save(State, Fork, Save.Items.getArrayRef(), std::identity());
  if (Save.IsDeclaration && !State.isCXX())
    Text = asDeclaration(Text, Fork.name("saved") + "_" +
                                   std::to_string(Save.Statement.First));
  Text = "COBRA_QUIET " + Text + "COBRA_LOUD ";
  State.Edit.wrap(Save.Statement, Save.IsDeclaration ? Text : "{ " + Text,
                  Save.IsDeclaration ? "" : "}");
}

bool isOverlapCheckWhole(const Lowering &State, const ForkPlan &Fork) {
  std::map<std::string, std::string> ByGuard;
  return llvm::all_of(Fork.Instances, [&](const Task *Each) {
    auto [Condition, Guard] =
        fillIn(State, Fork, *Each, Each->Overlap.Condition);
    // Instantiations that the sizes do not tell apart get only the wary check.
    return Each->Overlap.IsWhole &&
           ByGuard.try_emplace(Guard, Condition).first->second == Condition;
  });
}

std::string overlapCheck(const Lowering &State, const ForkPlan &Fork,
                         bool OnlyQuick) {
  auto FillIn = [&](const Task &Instance, std::string OverlapCheck::*Form) {
    return fillIn(State, Fork, Instance, Instance.Overlap.*Form);
  };
  std::string OverlapCheck::*Usual =
      OnlyQuick ? &OverlapCheck::Quick : &OverlapCheck::Condition;
  std::map<std::string, std::set<std::string>> ByGuard;
  std::set<std::string> Plain, Guarded;
  for (const Task *Instance : Fork.Instances) {
    auto [Condition, Guard] = FillIn(*Instance, Usual);
    ByGuard[Guard].insert(Condition);
    Plain.insert(Condition);
  }
  if (Plain.size() == 1)
    return *Plain.begin();
  for (const Task *Instance : Fork.Instances) {
    auto [Condition, Guard] = FillIn(*Instance, Usual);
    // The sizes do not tell these apart, so each one's check runs for all.
    if (ByGuard[Guard].size() > 1)
      Condition = OnlyQuick ? "" : FillIn(*Instance, &OverlapCheck::Wary).first;
    if (!Condition.empty())
      Guarded.insert("(" + Guard + "(" + Condition + "))");
  }
  return llvm::join(Guarded, " || ");
}

} // namespace cobra
