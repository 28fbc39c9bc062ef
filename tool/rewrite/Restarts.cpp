#include "rewrite/Restarts.h"

#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

std::string saveItem(const Lowering &State, const Directive &Source,
                     const ClauseItem &Item, const std::string &Span) {
  std::string Object = State.clauseText(Source, Item.Base), Open, Close,
              Count = "1";
  for (auto [Index, Part] : llvm::enumerate(Item.Sections)) {
    std::string Start =
        Part.Start ? State.clauseText(Source, *Part.Start) : "0";
    if (Part.Length) {
      std::string Length =
          "(__INT64_TYPE__)" + State.clauseText(Source, *Part.Length);
      std::string Row = "_cobra_row" + std::to_string(Index);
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
    Object += "[" + Start + "]";
  }
  return formatv(
      "{0}cobra_span_add(&{1}, COBRA_ADDRESS({2}), {3} * sizeof({2}));{4} ",
      Open, Span, Object, Count, Close);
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

} // namespace

std::string savePreserved(const Lowering &State, const ForkPlan &Fork,
                          const std::optional<LoopText> &Loop,
                          const Environment &Variables) {
  std::string Spans, Adds, Saves;
  for (const ClauseItem &Item : Fork.shape().Preserved) {
    std::string Span = "_cobra_span" + std::to_string(Item.Base);
    Spans += "struct cobra_span " + Span + " = {0, 0, 0, 0}; ";
    Adds += saveItem(State, Fork.source(), Item, Span);
    Saves += "cobra_span_save(&" + Span + "); ";
  }
  if (Spans.empty())
    return "";
  return "if (_cobra_save) { " + Spans +
         (Loop ? Loop->Nest(Variables.EachIteration + Adds, false) : Adds) +
         Saves + "} ";
}

std::string overlapCheck(const Lowering &State, const ForkPlan &Fork) {
  std::set<std::string> Plain, Guarded;
  for (const Task *Instance : Fork.Instances) {
    std::string Condition, Guard;
    bool IsVariable = false;
    for (StringRef Part : llvm::split(Instance->Overlap.Condition, '$')) {
      if (!std::exchange(IsVariable, !IsVariable)) {
        Condition += Part;
      } else if (Part.consume_front("n")) {
        Condition += formatv("_cobra_count{0}_{1}", Fork.Number, Part);
      } else {
        const ValueDecl &Variable =
            *Instance->Overlap.Variables[std::stoul(Part.str())];
        Condition += State.nameOf(Variable, Fork.shape().Parent);
        if (std::string Fits = sizeTest(State, Variable);
            !StringRef(Guard).contains(Fits))
          Guard += Fits;
      }
    }
    Plain.insert(Condition);
    if (!Condition.empty())
      Guarded.insert("(" + Guard + "(" + Condition + "))");
  }
  return Plain.size() == 1 ? *Plain.begin() : llvm::join(Guarded, " || ");
}

} // namespace cobra
