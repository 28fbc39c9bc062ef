// Follows an lvalue, by climbing from it to the expression that consumes it.
#include "analysis/sharing/Callees.h"
#include "support/LibraryFunctions.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;

namespace cobra {
namespace {

constexpr unsigned PartBits = 30; // what Use::Part can hold

/// Not in a nested namespace or class, where a name may mean something else.
bool isDirectlyInStd(const FunctionDecl &Function) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  return Method ? Method->getParent()->isInStdNamespace()
                : Function.isInStdNamespace();
}

/// Whether an algorithm like `fill` converts an object to elements that may
/// point into it.
bool becomesView(const Expr &Object, ArrayRef<const Expr *> Arguments) {
  return Object.getType()->isRecordType() &&
         llvm::any_of(Arguments, [&](const Expr *Each) {
           QualType Element =
               Each == &Object ? QualType() : elementTypeOf(Each->getType());
           return !Element.isNull() && mayPointElsewhere(Element) &&
                  Element->getCanonicalTypeUnqualified() !=
                      Object.getType()->getCanonicalTypeUnqualified();
         });
}

class ObjectFollower {
public:
  explicit ObjectFollower(const AddressSearch &In)
      : In(In), Parents(In.Parents) {}

  Use classify(const Expr &Name, const ValueDecl *Variable) {
    Result = {Variable, &Name, UseKind::None, &Name};
    std::optional<UseKind> Kind;
    for (const Expr *E = &Name; !Kind; E = dyn_cast_or_null<Expr>(Result.When))
      Kind = step(*E);
    Result.Kind = std::max(*Kind, AtLeast);
    if (!isa_and_nonnull<Expr>(Result.When))
      Result.When = &Name;
    return Result;
  }

private:
  /// One step up the tree. Returns the use, or nothing if the parent is still
  /// the variable or a part of it, so that the climb goes on.
  std::optional<UseKind> step(const Expr &E) {
    const Stmt *Parent = Result.When = Parents.getParent(&E);
    if (!Parent) // a member initializer
      return referenceTo(E);
    if (E.isPRValue() && isa<DeclRefExpr>(E))
      return UseKind::Read;
    if (isa<ParenExpr, FullExpr, GenericSelectionExpr, ChooseExpr,
            OpaqueValueExpr>(Parent))
      return {};
    if (const auto *Cast = dyn_cast<CastExpr>(Parent))
      return stepCast(*Cast);
    if (const auto *Member = dyn_cast<MemberExpr>(Parent))
      return stepMember(*Member);
    if (const auto *Unary = dyn_cast<UnaryOperator>(Parent))
      return stepUnary(*Unary);
    if (const auto *Binary = dyn_cast<BinaryOperator>(Parent))
      return stepBinary(*Binary, E);
    if (isa<AbstractConditionalOperator>(Parent))
      return Conditional = true, std::nullopt;
    if (isa<ArraySubscriptExpr, ExtVectorElementExpr>(Parent))
      return select(UnknownPart), std::nullopt;
    if (isa<CallExpr, CXXConstructExpr>(Parent))
      return stepCall(*cast<Expr>(Parent), E);
    if (const auto *Lambda = dyn_cast<LambdaExpr>(Parent))
      return stepCapture(*Lambda, E);
    if (isa<UnaryExprOrTypeTraitExpr, CXXNoexceptExpr, CXXTypeidExpr>(Parent))
      return UseKind::None;
    if (isa<AsmStmt, VAArgExpr>(Parent))
      return UseKind::Modify;
    if (const auto *Declaration = dyn_cast<DeclStmt>(Parent))
      return (In.MayBeCopied || E.getType().isConstQualified()) &&
                     isOnlyBorrowed(*Declaration, E)
                 ? UseKind::Borrow
                 : referenceTo(E);
    if (isa<ReturnStmt>(Parent) && In.Returned) // the caller follows it further
      return *In.Returned = true, UseKind::Read;
    return isa<Expr, ReturnStmt>(Parent) ? referenceTo(E) : UseKind::None;
  }

  /// Whether a reference that is declared here is only read, and not kept.
  bool isOnlyRead(const ValueDecl &Reference) const {
    if (const auto *Parts = dyn_cast<DecompositionDecl>(&Reference))
      return llvm::all_of(Parts->bindings(), [&](const BindingDecl *Each) {
        // A `get` of the user's may do anything to the whole.
        QualType Whole = Parts->getType().getNonReferenceType();
        return isOnlyRead(*Each) &&
               (!Each->getHoldingVar() || Whole.isConstQualified() ||
                isStandard(Whole, {"pair", "tuple", "array"}));
      });
    const auto *Owner =
        dyn_cast_or_null<FunctionDecl>(Reference.getParentFunctionOrMethod());
    return Owner && In.Depth < DeepestCallee &&
           In.Callees.strongestUse(Reference, *Owner, In.Depth + 1) <=
               UseKind::Borrow;
  }

  bool onlyReadsElements(const CXXForRangeStmt &Loop) const {
    const VarDecl &Element = *Loop.getLoopVariable();
    const Expr *Init = Element.getInit()->IgnoreImplicit();
    const auto *Copy = dyn_cast<CXXConstructExpr>(Init);
    unsigned Qualifiers = 0;
    // Any other conversion may keep the element's address, or change it.
    bool IsPlain =
        Copy ? Copy->getConstructor()->isCopyConstructor(Qualifiers) &&
                   (Qualifiers & clang::Qualifiers::Const)
             : !isa<CXXMemberCallExpr>(Init) &&
                   (!Init->getType()->isArrayType() ||
                    Element.getType()->isReferenceType());
    return IsPlain &&
           (!Element.getType()->isReferenceType() || isOnlyRead(Element));
  }

  bool isOnlyBorrowed(const DeclStmt &Declaration, const Expr &Init) const {
    const auto *Loop =
        dyn_cast_or_null<CXXForRangeStmt>(Parents.getParent(&Declaration));
    if (Loop && Loop->getRangeStmt() == &Declaration &&
        (Init.getType().isConstQualified() ||
         isStandard(Init.getType(), {"array"})) &&
        onlyReadsElements(*Loop))
      return true;
    return llvm::all_of(Declaration.decls(), [&](const Decl *Each) {
      const auto *Reference = dyn_cast<VarDecl>(Each);
      return !Reference || Reference->getInit() != &Init ||
             isOnlyRead(*Reference);
    });
  }

  /// In `[&r = x]`, the body goes by the new name.
  UseKind stepCapture(const LambdaExpr &Lambda, const Expr &E) const {
    for (auto [Capture, Init] :
         llvm::zip(Lambda.captures(), Lambda.capture_inits()))
      if (Init == &E && Capture.capturesVariable() &&
          In.Callees.strongestUse(*Capture.getCapturedVar(),
                                  *Lambda.getCallOperator(),
                                  In.Depth + 1) <= UseKind::Borrow)
        return isOnlyCalled(Lambda) ? UseKind::Borrow : UseKind::Keep;
    return UseKind::Escape;
  }

  /// Whether a closure is only called, or lent to a function that has nowhere
  /// to keep it.
  bool isOnlyCalled(const Expr &Closure) const {
    const Stmt *User = Parents.getParent(&Closure);
    if (isa_and_nonnull<ParenExpr, ImplicitCastExpr, MaterializeTemporaryExpr,
                        CXXBindTemporaryExpr, FullExpr>(User))
      return isOnlyCalled(*cast<Expr>(User));
    if (const auto *Copy = dyn_cast_or_null<CXXConstructExpr>(User))
      return (Copy->getConstructor()->isCopyOrMoveConstructor() ||
              isStandard(Copy->getType(), {"function"})) &&
             isOnlyCalled(*Copy);
    if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(User)) {
      const auto *Named = Declaration->isSingleDecl()
                              ? dyn_cast<VarDecl>(Declaration->getSingleDecl())
                              : nullptr;
      return Named && Named->hasLocalStorage() &&
             isOnlyCalledIn(Parents.getParent(Declaration), *Named);
    }
    const auto *Call = dyn_cast_or_null<CallExpr>(User);
    const auto *Operator = dyn_cast_or_null<CXXOperatorCallExpr>(Call);
    if (Operator && Operator->getOperator() == OO_Call &&
        Operator->getArg(0) == &Closure)
      return true;
    if (!Call || Operator || isa<CXXMemberCallExpr>(Call))
      return false;
    // A standard algorithm that returns one of its iterators, like find_if.
    const FunctionDecl *Callee = Call->getDirectCallee();
    bool ReturnsOtherArgument =
        Callee && Callee->isInStdNamespace() &&
        llvm::any_of(Call->arguments(), [&](const Expr *Each) {
          return Each != &Closure && Each->getType().getCanonicalType() ==
                                         Call->getType().getCanonicalType();
        });
    bool MayReturnIt = mayHoldAddress(Call->getType()) &&
                       Parents.isConsumedExpr(Call) && !ReturnsOtherArgument;
    if (const FunctionDecl *Definition = definitionOf(Callee);
        Definition ? mayStore(*Definition,
                              llvm::find(Call->arguments(), &Closure) -
                                  Call->arg_begin(),
                              In.Depth)
                   : hasRoomForPointer(*Call))
      return false;
    return !MayReturnIt &&
           llvm::none_of(Call->arguments(), [&](const Expr *Each) {
             return Each != &Closure && Each->isLValue() &&
                    !Each->getType().isConstQualified() &&
                    mayHoldAddress(Each->getType());
           });
  }

  bool isOnlyCalledIn(const Stmt *S, const VarDecl &Closure) const {
    if (const auto *Name = dyn_cast_or_null<DeclRefExpr>(S))
      return Name->getDecl() != &Closure ||
             (!Name->refersToEnclosingVariableOrCapture() &&
              !isa_and_nonnull<DeclStmt>(Parents.getParent(Name)) &&
              isOnlyCalled(*Name));
    return !S || llvm::all_of(S->children(), [&](const Stmt *Child) {
      return isOnlyCalledIn(Child, Closure);
    });
  }

  static UseKind referenceTo(const Expr &E) {
    return E.getType().isConstQualified() ? UseKind::Keep : UseKind::Escape;
  }

  void select(int Part) {
    if (Result.Part == WholeVariable)
      Result.Part = Part;
    else
      Result.WholePart = false;
  }

  std::optional<UseKind> stepCast(const CastExpr &Cast) {
    switch (Cast.getCastKind()) {
    case CK_LValueToRValue:
    case CK_LValueToRValueBitCast:
      return UseKind::Read;
    case CK_ToVoid:
      return UseKind::None;
    case CK_ArrayToPointerDecay:
      return stepDecay(Cast);
    case CK_NoOp:
      return {};
    default:
      select(UnknownPart);
      return {};
    }
  }

  std::optional<UseKind> stepDecay(const CastExpr &Decay) {
    const Stmt *User = Parents.getParentIgnoreParens(&Decay);
    if (const auto *Element = dyn_cast_or_null<ArraySubscriptExpr>(User)) {
      Expr::EvalResult Index; // only a variable's own parts are told apart
      bool Known = Result.Variable &&
                   Element->getIdx()->EvaluateAsInt(
                       Index, Result.Variable->getASTContext()) &&
                   Index.Val.getInt().isIntN(PartBits);
      select(Known ? static_cast<int>(Index.Val.getInt().getZExtValue())
                   : UnknownPart);
      Result.When = Element;
      return {};
    }
    return stepAddress(Decay);
  }

  UseKind stepAddress(const Expr &Pointer) {
    select(UnknownPart);
    UseKind Kind = useOfPointer(Pointer, In);
    return Kind == UseKind::Write ? UseKind::Modify
                                  : std::max(Kind, UseKind::Read);
  }

  std::optional<UseKind> stepMember(const MemberExpr &Member) {
    if (const auto *Field = dyn_cast<FieldDecl>(Member.getMemberDecl())) {
      if (Field->getType()->isReferenceType())
        return UseKind::Read;
      select(Field->getParent()->isUnion()
                 ? UnknownPart
                 : static_cast<int>(Field->getFieldIndex()));
      return {};
    }
    const auto *Method = dyn_cast<CXXMethodDecl>(Member.getMemberDecl());
    const auto *Call =
        dyn_cast_or_null<CallExpr>(Parents.getParentIgnoreParens(&Member));
    if (!Method || !Call || Method->isStatic())
      return UseKind::None;
    Result.When = Call;
    return stepMethod(*Call, *Method);
  }

  std::optional<UseKind> stepMethod(const Expr &Call,
                                    const CXXMethodDecl &Method) {
    if (Method.isTrivial() && Method.getOverloadedOperator() == OO_Equal)
      return assigned(UseKind::Write);
    if (const FunctionDecl *Definition = definitionOf(&Method);
        Definition && Method.isImplicitObjectMemberFunction() &&
        In.MayBeCopied && In.Depth < DeepestCallee)
      return afterCall(
          Call, In.Callees.useOfOwnObject(*cast<CXXMethodDecl>(Definition),
                                          In.Depth + 1));
    if (Method.isConst())
      return In.MayBeCopied && !isLibraryFunction(Method) &&
                     hasRoomForPointer(Call)
                 ? UseKind::Keep
                 : lent(Call, UseKind::Read);
    // What a method changes is not known, so it counts for no race.
    select(UnknownPart);
    return UseKind::Escape;
  }

  /// Goes on with the result of a callee that has been looked into.
  std::optional<UseKind> afterCall(const Expr &Call, CalleeUse Inside) {
    if (Inside.Kind > UseKind::Borrow)
      select(UnknownPart);
    if (Inside.Kind >= UseKind::Keep)
      return Inside.Kind;
    UseKind Kind = std::max(Inside.Kind, UseKind::Read);
    if (!Inside.Returned)
      return Kind;
    return Call.isGLValue() ? lent(Call, Kind)
                            : std::max(Kind, stepAddress(Call));
  }

  std::optional<UseKind> stepUnary(const UnaryOperator &Unary) {
    if (Unary.isIncrementDecrementOp())
      return assigned(UseKind::Modify);
    if (Unary.getOpcode() == UO_AddrOf)
      return In.MayBeCopied ? stepAddress(Unary)
                            : referenceTo(*Unary.getSubExpr());
    if (Unary.getOpcode() != UO_Extension)
      select(UnknownPart);
    return {};
  }

  std::optional<UseKind> stepBinary(const BinaryOperator &Binary,
                                    const Expr &E) {
    if (Binary.isAssignmentOp() && Binary.getLHS() == &E)
      return assigned(Binary.isCompoundAssignmentOp() ? UseKind::Modify
                                                      : UseKind::Write);
    if (Binary.isCommaOp())
      return Binary.getRHS() == &E ? std::nullopt
                                   : std::optional(UseKind::None);
    return UseKind::Escape;
  }

  /// In C++ the assignment is the variable again, and may be bound.
  UseKind assigned(UseKind Kind) {
    const auto *Assignment = cast<Expr>(Result.When);
    if (Assignment->isGLValue() && Parents.getParent(Assignment) &&
        useOfObject(*Assignment, In).Kind > UseKind::Modify)
      return UseKind::Escape;
    return Conditional ? UseKind::Modify : Kind;
  }

  /// Goes on after a callee that does `Kind` to the object, and may return it.
  std::optional<UseKind> lent(const Expr &Call, UseKind Kind) {
    AtLeast = std::max(AtLeast, Kind);
    if (Call.isGLValue())
      return Conditional = true, select(UnknownPart), std::nullopt;
    return mayHoldAddress(Call.getType()) ? UseKind::Keep : Kind;
  }

  std::optional<UseKind> stepCall(const Expr &Call, const Expr &E) {
    const auto *Construct = dyn_cast<CXXConstructExpr>(&Call);
    const FunctionDecl *Callee = Construct
                                     ? Construct->getConstructor()
                                     : cast<CallExpr>(Call).getDirectCallee();
    if (Callee && Callee->isTrivial() &&
        (Construct || &E != cast<CallExpr>(Call).getArg(0)))
      return UseKind::Read;
    ArrayRef<const Expr *> Arguments = argumentsOf(Call, Callee);
    auto Index =
        static_cast<unsigned>(llvm::find(Arguments, &E) - Arguments.begin());
    if (const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
        Method && Index == Arguments.size())
      return stepMethod(Call, *Method);
    if (!Callee || Index >= Callee->getNumParams())
      return stepUnknownCallee(Call, E);

    Retention Keeps = isDirectlyInStd(*Callee) ? lookUpByName(*Callee).Keeps
                                               : Retention::Unknown;
    if (Keeps == Retention::Returns && Arguments.size() == 1)
      return {};
    if (Keeps == Retention::Copies || Keeps == Retention::Constructs)
      return In.Callees.mayConstructKeeper(*Callee, In.Depth) ||
                     (!Construct && becomesView(E, Arguments))
                 ? referenceTo(E)
                 : copiedIn(E);
    Recipient To = recipientOf(Callee, Index, In);
    if (To.Kind == Recipient::Same)
      return afterCall(
          Call,
          {UseKind::None, Call.isGLValue() || Call.getType()->isPointerType()});
    if (To.Kind == Recipient::TooDeep && !isLibraryFunction(*To.Definition))
      AtLeast = std::max(AtLeast, UseKind::Borrow);
    if (To.Kind != Recipient::Visible)
      return stepUnknownCallee(Call, E);
    CalleeUse Inside = In.Callees.useIn(*To.Definition, To.Parameter,
                                        In.Depth + 1, In.MayBeCopied);
    return Inside.Kind > UseKind::Borrow && !In.MayBeCopied
               ? referenceTo(E)
               : afterCall(Call, Inside);
  }

  /// An array is not copied: it becomes a pointer.
  UseKind copiedIn(const Expr &E) {
    QualType Type = E.getType();
    // An array, or a conversion operator, may hand out an address.
    const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
    if (Type->isArrayType() ||
        (Class && Class->hasDefinition() && !isInSystemHeader(*Class) &&
         !Class->getVisibleConversionFunctions().empty()))
      return referenceTo(E);
    Result.IsCopiedIn = true;
    return E.isXValue() && !Type->isScalarType() && !Type.isConstQualified()
               ? UseKind::Modify
               : UseKind::Read;
  }

  std::optional<UseKind> stepUnknownCallee(const Expr &Call, const Expr &E) {
    return E.getType().isConstQualified() && !hasRoomForPointer(Call)
               ? lent(Call, UseKind::Read)
               : referenceTo(E);
  }

  const AddressSearch &In;
  const ParentMap &Parents;
  Use Result = {};
  UseKind AtLeast = UseKind::None; ///< what callees on the way have done
  bool Conditional = false;        ///< the expression may be another object
};

} // namespace

Use useOfObject(const Expr &Object, const AddressSearch &In,
                const ValueDecl *Variable) {
  return ObjectFollower(In).classify(Object, Variable);
}

} // namespace cobra
