// The meaning of each clause: what it may name, and how the task then gets
// that.
#include "analysis/sharing/Sharing.h"
#include "support/Errors.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"
#include "support/Types.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"

using namespace clang;

namespace cobra {
namespace {

QualType firstTemplateArgument(QualType Type) {
  return cast<ClassTemplateSpecializationDecl>(Type->getAsRecordDecl())
      ->getTemplateArgs()[0]
      .getAsType();
}

class ClauseChecker {
public:
  ClauseChecker(const Structure &Function, const UseList &Uses,
                const TaskShape &Fork)
      : Function(Function), Context(Function.Context),
        Diags(Function.diagnostics()), Uses(Uses.InTask[Fork]), Fork(Fork) {}

  TaskVariables run() {
    for (const Clause &Each : Fork.Source->Clauses)
      for (const ClauseItem &Item : Each.Items)
        check(Each, Item);
    return std::move(Found);
  }

private:
  void check(const Clause &Each, const ClauseItem &Item) {
    const Expr &Base = *Fork.expression(Item.Base)->IgnoreParenImpCasts();
    if (!Item.Sections.empty() &&
        infoOf(Each.Kind).Arguments == ClauseArguments::Variables) {
      error(Diags, Base.getBeginLoc(),
            "'%0' takes whole variables, not sections")
          << spelling(Each.Kind);
      return;
    }
    for (const Section &Part : Item.Sections)
      if (Expr::EvalResult Length;
          Part.Length &&
          Fork.expression(*Part.Length)->EvaluateAsInt(Length, Context) &&
          Length.Val.getInt().isNegative())
        error(Diags, Fork.expression(*Part.Length)->getBeginLoc(),
              "a section's length cannot be negative");
    for (ExpressionIndex Bound : llvm::drop_begin(Item.expressions()))
      checkInteger(*Fork.expression(Bound), "a section's bound",
                   /*MayUseCounter=*/Each.Kind == ClauseKind::Preserve);
    switch (Each.Kind) {
    case ClauseKind::Shared:
      return addCapture(Sharing::Shared, Each, Item, Base);
    case ClauseKind::Private:
      return addCapture(Sharing::Private, Each, Item, Base);
    case ClauseKind::FirstPrivate:
      return addCapture(Sharing::FirstPrivate, Each, Item, Base);
    case ClauseKind::Reduction:
      return addCapture(Sharing::Reduced, Each, Item, Base);
    case ClauseKind::Preserve:
      return checkPreserved(Base, Item);
    case ClauseKind::If:
      return checkCondition(Base);
    case ClauseKind::GrainSize:
      return checkGrainSize(Base);
    case ClauseKind::Idempotent:
    case ClauseKind::Once:
    case ClauseKind::Collapse:
      llvm_unreachable("this clause has no items");
    }
  }

  bool namesCounter(const Expr &E) const {
    return mentionsVariable(&E, [&](const ValueDecl *Variable) {
      return Function.belongsTo(Variable, Fork);
    });
  }

  void checkValue(const Expr &E, bool MayUseCounter) {
    if (!MayUseCounter && namesCounter(E))
      error(Diags, E.getBeginLoc(),
            "this is evaluated once for the whole loop, so it cannot use the "
            "counter");
    else if (E.HasSideEffects(Context, /*IncludePossibleEffects=*/false))
      error(Diags, E.getBeginLoc(),
            "a clause cannot have side effects: a plain compiler would not "
            "evaluate it");
  }

  void checkInteger(const Expr &E, StringRef What, bool MayUseCounter) {
    if (!E.getType()->isIntegralOrUnscopedEnumerationType())
      error(Diags, E.getBeginLoc(), "%0 must be an integer, not %1")
          << What << E.getType();
    checkValue(E, MayUseCounter);
  }

  void checkCondition(const Expr &E) {
    if (!E.getType()->isScalarType() && !E.getType()->getAsCXXRecordDecl())
      error(Diags, E.getBeginLoc(), "'if' needs a condition, not %0")
          << E.getType();
    checkValue(E, /*MayUseCounter=*/false);
  }

  void checkGrainSize(const Expr &E) {
    checkInteger(E, "the grain size", /*MayUseCounter=*/false);
    if (Expr::EvalResult Value; E.EvaluateAsInt(Value, Context) &&
                                !Value.Val.getInt().isStrictlyPositive())
      error(Diags, E.getBeginLoc(), "the grain size must be positive");
  }

  /// Null, after an error, if the type has no elements that lie side by side.
  QualType elementOf(QualType Type, const Expr &Base, bool AllowContainers) {
    if (const ArrayType *Array = Context.getAsArrayType(Type))
      return Array->getElementType();
    if (Type->isPointerType() && !Type->getPointeeType()->isIncompleteType() &&
        !Type->isFunctionPointerType())
      return Type->getPointeeType();
    if (AllowContainers &&
        isStandard(Type,
                   {"vector", "array", "span", "basic_string", "valarray"}) &&
        !(isStandard(Type, {"vector"}) &&
          firstTemplateArgument(Type)->isBooleanType()))
      return firstTemplateArgument(Type);
    error(Diags, Base.getBeginLoc(),
          "cannot take a section of %0; use a pointer to its elements")
        << Type;
    return {};
  }

  void checkPreserved(const Expr &Base, const ClauseItem &Item) {
    QualType Type = Base.getType();
    for (size_t Level = 0; Level < Item.Sections.size() && !Type.isNull();
         ++Level)
      Type = elementOf(Type, Base, /*AllowContainers=*/true);
    if (Type.isNull())
      return;
    if (Item.Sections.empty() && (!Base.isLValue() || Base.refersToBitField()))
      error(Diags, Base.getBeginLoc(),
            "'preserve' needs an object that has an address, or a section");
    else if (Type->isIncompleteType() || !Type.isTriviallyCopyableType(Context))
      error(Diags, Base.getBeginLoc(),
            "cannot preserve %0, which is not trivially copyable")
          << Type;
    else if (Context.getBaseElementType(Type).isConstQualified())
      error(Diags, Base.getBeginLoc(),
            "cannot preserve %0: it could not be put back")
          << Type;
    checkValue(Base, /*MayUseCounter=*/true);
  }

  void checkReduced(const Clause &Each, const ClauseItem &Item,
                    const Expr &Base) {
    QualType Type = Base.getType();
    if (Item.Sections.size() > 1) {
      error(Diags, Base.getBeginLoc(),
            "a reduction's section has one dimension; its elements may be "
            "arrays");
      return;
    }
    if (!Item.Sections.empty())
      Type = elementOf(Type, Base,
                       /*AllowContainers=*/isStandard(Type, {"array"}));
    if (Type.isNull())
      return;
    Type = Context.getBaseElementType(Type);
    bool Complex = Type->isComplexType() ||
                   (isStandard(Type, {"complex"}) &&
                    firstTemplateArgument(Type)->isRealFloatingType());
    bool Real = Type->isSpecificBuiltinType(BuiltinType::Float) ||
                Type->isSpecificBuiltinType(BuiltinType::Double) ||
                Type->isSpecificBuiltinType(BuiltinType::LongDouble);
    bool Integer = Type->isIntegerType() && !Type->isBitIntType();
    Operands Widest = infoOf(Each.Op).Widest;
    if (Type.isConstQualified() || Type.isVolatileQualified() ||
        Base.refersToBitField() ||
        !(Integer || (Real && Widest >= Operands::Real) ||
          (Complex && Widest == Operands::Complex)))
      error(Diags, Base.getBeginLoc(),
            "cannot reduce %0 with '%1'%select{|; name a section, as in 'a[0 : "
            "n]'}2")
          << Type << spelling(Each.Op) << Type->isPointerType();
  }

  void checkOwnCopy(const Clause &Each, const Expr &Base) {
    bool Copies = Each.Kind == ClauseKind::FirstPrivate;
    QualType Element = Context.getBaseElementType(Base.getType());
    const CXXRecordDecl *Class = Element->getAsCXXRecordDecl();
    StringRef Why;
    if (Base.getType()->isIncompleteType())
      Why = "its size is not known";
    else if (!Copies && Element.isConstQualified())
      Why = "the copy could never get a value";
    else if (Class && !Copies && !Class->hasDefaultConstructor())
      Why = "it has no default constructor";
    else if (Class && Copies && !hasPublicCopy(*Class))
      Why = "it cannot be copied";
    if (!Why.empty())
      error(Diags, Base.getBeginLoc(),
            "a variable of type %0 cannot be '%1': %2")
          << Base.getType() << spelling(Each.Kind) << Why;
  }

  /// The task's own variable has the same name as the original, so a qualified
  /// mention would get past it. The rewriter drops the qualifier, which is
  /// right unless the task declares yet another of that name.
  void findQualified(const ValueDecl &Variable, const Clause &Each) {
    for (const Use &Mention : llvm::make_pointee_range(Uses)) {
      const auto *Name = dyn_cast<DeclRefExpr>(Mention.Name);
      const auto *Member = dyn_cast<MemberExpr>(Mention.Name);
      if (Mention.Variable != &Variable ||
          !(Name ? Name->hasQualifier()
                 : Member->hasQualifier() || !Member->isImplicitAccess()))
        continue;
      Found.Qualified.push_back(Mention.Name);
      if (llvm::any_of(llvm::make_first_range(Function.Declarations),
                       [&](const ValueDecl *Local) {
                         return Local->getDeclName() ==
                                    Variable.getDeclName() &&
                                Function.isDeclaredIn(Local, Fork);
                       }))
        error(Diags, Mention.Name->getBeginLoc(),
              "%0 is in a '%1' clause, so the task cannot have another "
              "variable of that name")
            << &Variable << spelling(Each.Kind);
    }
  }

  /// Shares that were multiplied cannot be added up, nor the other way round.
  void checkOperator(const ValueDecl &Variable, const Clause &Each) {
    for (const Use &Mention : llvm::make_pointee_range(Uses)) {
      const auto *Update = dyn_cast<CompoundAssignOperator>(Mention.When);
      if (Mention.Variable != &Variable || !Mention.writes() || !Update ||
          Variable.getType()->isPointerType())
        continue;
      BinaryOperatorKind Op =
          BinaryOperator::getOpForCompoundAssignment(Update->getOpcode());
      if (Each.Op == ReductionOp::Add ? Op == BO_Mul || Op == BO_Div
                                      : Each.Op == ReductionOp::Multiply &&
                                            BinaryOperator::isAdditiveOp(Op))
        error(Diags, Update->getOperatorLoc(),
              "%0 is reduced with '%1', so updating it with '%2' would not "
              "give the serial result")
            << &Variable << spelling(Each.Op) << Update->getOpcodeStr();
    }
  }

  void addCapture(Sharing How, const Clause &Each, const ClauseItem &Item,
                  const Expr &Base) {
    const ValueDecl *Variable = namedVariable(&Base);
    if (!Variable || Fork.Source->Expressions[Item.Base].size() != 1) {
      error(Diags, Base.getBeginLoc(),
            "'%0' needs the plain name of a variable")
          << spelling(Each.Kind) << Base.getSourceRange();
      return;
    }
    if (Function.belongsTo(Variable, Fork)) {
      if (Each.Kind != ClauseKind::Private)
        error(Diags, Base.getBeginLoc(),
              "each iteration has its own counter, so %0 cannot be in '%1'")
            << Variable << spelling(Each.Kind);
      return;
    }
    if (Found.capture(Variable)) {
      error(Diags, Base.getBeginLoc(), "%0 is in more than one clause")
          << Variable;
      return;
    }
    if (How == Sharing::Reduced) {
      checkReduced(Each, Item, Base);
      checkOperator(*Variable, Each);
    }
    if (How == Sharing::Private || How == Sharing::FirstPrivate)
      checkOwnCopy(Each, Base);
    if (How != Sharing::Shared)
      findQualified(*Variable, Each);
    Found.Captures.push_back(
        {.Variable = Variable, .How = How, .From = &Each, .Item = &Item});
  }

  const Structure &Function;
  ASTContext &Context;
  DiagnosticsEngine &Diags;
  const std::vector<const Use *> &Uses;
  const TaskShape &Fork;
  TaskVariables Found;
};

} // namespace

TaskVariables readClauses(const Structure &Function, const UseList &Uses,
                          const TaskShape &Fork) {
  return ClauseChecker(Function, Uses, Fork).run();
}

} // namespace cobra
