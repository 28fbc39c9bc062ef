// Follows a pointer to a variable, from the expression that makes it to those
// that consume it.
#include "analysis/sharing/Callees.h"
#include "support/LibraryFunctions.h"
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/Support/Regex.h"

using namespace clang;

namespace cobra {
namespace {

bool pointsToConst(const Expr &Pointer) {
  QualType Target = Pointer.getType()->getPointeeType();
  return !Target.isNull() && Target.isConstQualified();
}

UseKind kept(const Expr &Pointer) {
  // A `const void *` is of no use until it is cast.
  return pointsToConst(Pointer) && !Pointer.getType()->isVoidPointerType()
             ? UseKind::Keep
             : UseKind::Escape;
}

/// Whether an argument of printf or its like comes after a format without `%n`.
bool isOnlyPrinted(const CallExpr &Call, unsigned Index) {
  unsigned Named = Call.getDirectCallee()->getNumParams();
  if (Named == 0 || Index < Named)
    return false;
  const auto *Format =
      dyn_cast<StringLiteral>(Call.getArg(Named - 1)->IgnoreParenImpCasts());
  return Format && !llvm::Regex("%[0-9$hljzt]*n").match(Format->getBytes());
}

class PointerFollower {
public:
  explicit PointerFollower(const AddressSearch &In) : In(In) {}

  UseKind follow(const Expr &Pointer) {
    const Stmt *User = In.Parents.getParent(&Pointer);
    if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(User)) {
      auto Decls = Declaration->decls();
      const auto *Copy = llvm::find_if(Decls, [&](const Decl *Each) {
        return isa<VarDecl>(Each) && cast<VarDecl>(Each)->getInit() == &Pointer;
      });
      return Copy == Decls.end() ? kept(Pointer)
                                 : copyTo(cast<VarDecl>(*Copy), Pointer);
    }
    if (isa_and_nonnull<ReturnStmt>(User) && In.Returned && Pointer.isPRValue())
      return *In.Returned = true, UseKind::None;
    if (!User || isa<ReturnStmt, AsmStmt, LabelStmt, AttributedStmt>(User) ||
        endsStatementExpression(*User, Pointer))
      return kept(Pointer);
    return isa<Expr>(User) ? followInto(*cast<Expr>(User), Pointer)
                           : UseKind::None;
  }

private:
  bool endsStatementExpression(const Stmt &User, const Expr &Pointer) const {
    return isa_and_nonnull<StmtExpr>(In.Parents.getParent(&User)) &&
           cast<CompoundStmt>(User).body_back() == &Pointer;
  }

  /// A callee's local pointer is followed in its turn. Any other may be used at
  /// any time, also by a task.
  UseKind copyTo(const ValueDecl *Copy, const Expr &Pointer) {
    const auto *Local = dyn_cast_or_null<VarDecl>(Copy);
    if (!Local || !Local->hasLocalStorage() || Local->hasAttr<CleanupAttr>() ||
        !Local->getType()->isPointerType() ||
        Local->getDeclContext() != In.Callee)
      return kept(Pointer);
    assert(In.Holders && "a search in a callee keeps a list of them");
    In.Holders->insert(Local);
    return UseKind::None;
  }

  UseKind followInto(const Expr &User, const Expr &Pointer) {
    const auto *Unary = dyn_cast<UnaryOperator>(&User);
    const auto *Binary = dyn_cast<BinaryOperator>(&User);
    if (const auto *Call = dyn_cast<CallExpr>(&User))
      return Pointer.isPRValue() ? followIntoCall(*Call, Pointer)
                                 : kept(Pointer);
    if (isa<MemberExpr>(User))
      return useOfObject(Pointer, In).Kind;
    if (isa<ArraySubscriptExpr>(User) ||
        (Unary && Unary->getOpcode() == UO_Deref))
      return useOfObject(User, In).Kind;
    if (Binary && Binary->getOpcode() == BO_Assign &&
        Binary->getRHS() == &Pointer)
      return std::max(copyTo(namedVariable(Binary->getLHS()), Pointer),
                      follow(User));
    if (isa<UnaryExprOrTypeTraitExpr>(User))
      return UseKind::None;
    if (!isa<ParenExpr, FullExpr, CastExpr, UnaryOperator, BinaryOperator,
             ConditionalOperator>(User) ||
        (Unary && Unary->getOpcode() == UO_AddrOf) ||
        (Binary && Binary->isPtrMemOp()) ||
        (Binary && !In.Callee && comparesAddresses(*Binary)))
      return kept(Pointer);
    if (User.getType()->isPointerType())
      return follow(User);
    return !isa<CastExpr>(User) || User.getType()->isBooleanType() ||
                   User.getType()->isVoidType()
               ? UseKind::None
               : kept(Pointer);
  }

  /// Such a test could tell a task's copy from the original.
  static bool comparesAddresses(const BinaryOperator &Binary) {
    auto IsAddress = [](const Expr *Side) {
      return Side->getType()->isPointerType() &&
             !isa<IntegerLiteral, GNUNullExpr, CXXNullPtrLiteralExpr>(
                 Side->IgnoreParenCasts());
    };
    return (Binary.isComparisonOp() || Binary.getOpcode() == BO_Sub) &&
           IsAddress(Binary.getLHS()) && IsAddress(Binary.getRHS());
  }

  /// What a call does with an argument; none if it may keep it.
  std::optional<CalleeUse> useByCallee(const CallExpr &Call,
                                       const Expr &Pointer) const {
    const FunctionDecl *Callee = Call.getDirectCallee();
    ArrayRef<const Expr *> Arguments = argumentsOf(Call, Callee);
    auto Index = static_cast<unsigned>(llvm::find(Arguments, &Pointer) -
                                       Arguments.begin());
    bool MayReturnIt = mayHoldAddress(Call.getType()) || Call.isGLValue();
    CalleeUse Use{pointsToConst(Pointer) ? UseKind::Read : UseKind::Modify,
                  Call.getType()->isPointerType()};
    if (In.MayBeCopied) {
      Retention Keeps = Callee && isLibraryFunction(*Callee)
                            ? lookUpByName(*Callee).Keeps
                            : Retention::Unknown;
      if (Keeps == Retention::Prints && isOnlyPrinted(Call, Index))
        Use.Kind = UseKind::Read;
      if (Keeps == Retention::None || Keeps == Retention::Prints)
        return Use;
      Recipient To = recipientOf(Callee, Index, In);
      if (To.Kind == Recipient::Visible)
        return In.Callees.useIn(*To.Definition, To.Parameter, In.Depth + 1);
      if (To.Kind == Recipient::Same)
        return CalleeUse{UseKind::None, MayReturnIt};
      if (To.Definition)
        Use.Kind = UseKind::Borrow;
    }
    // By its declaration alone, a callee only reads through a const pointer.
    if (!pointsToConst(Pointer) || MayReturnIt || hasRoomForPointer(Call))
      return {};
    return Use;
  }

  UseKind followIntoCall(const CallExpr &Call, const Expr &Pointer) {
    std::optional<CalleeUse> Use = useByCallee(Call, Pointer);
    if (!Use)
      return kept(Pointer);
    return std::max(Use->Kind, !Use->Returned     ? UseKind::None
                               : Call.isGLValue() ? useOfObject(Call, In).Kind
                               : Call.getType()->isPointerType()
                                   ? follow(Call)
                                   : kept(Pointer));
  }

  const AddressSearch &In;
};

} // namespace

UseKind useOfPointer(const Expr &Pointer, const AddressSearch &In) {
  return PointerFollower(In).follow(Pointer);
}

} // namespace cobra
