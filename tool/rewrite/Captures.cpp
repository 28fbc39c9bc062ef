// How variables get from a fork into its body.
#include "rewrite/Lowering.h"
#include "support/Syntax.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using llvm::formatv;

namespace cobra {
namespace {

QualType withoutConst(QualType Type, const ASTContext &Context) {
  Qualifiers Outermost;
  QualType Bare = Context.getUnqualifiedArrayType(Type, Outermost);
  Outermost.removeConst();
  return Context.getQualifiedType(Bare, Outermost);
}

std::string alignmentOf(const Decl &Declared) {
  unsigned Bits = Declared.getMaxAlignment();
  return Bits ? formatv("__attribute__((__aligned__({0}))) ", Bits / 8).str()
              : "";
}

class EnvironmentBuilder {
public:
  EnvironmentBuilder(Lowering &State, const ForkPlan &Fork)
      : State(State), Context(State.Context), Fork(Fork), First(Fork.shape()),
        Needed(Fork.InBody), Printer(Context, Needed) {}

  Environment build() {
    if (!First.Preserved.empty())
      Needed.add(First.Marker->getThen());
    Result.UsesFunctionName = Needed.UsesFunctionName;
    if (State.isCXX()) {
      Result.pass("COBRA_COPY(" + Fork.name("task") + ")", "{}");
      for (const Capture &Each : Fork.Captures)
        Result.Prologue += capture(Each);
      nameConstants();
      if (Needed.HasLambda)
        repeatConstants();
    } else {
      redeclareForC();
      for (const CompoundLiteralExpr *Each : Fork.first().Results.Literals)
        storeInForker(*Each);
    }
    return std::move(Result);
  }

private:
  /// A declaration with a variable's type, in the body. In C++ its own name
  /// gives that type, whatever the template's arguments.
  std::string like(const ValueDecl &Variable, const std::string &Declarator,
                   bool Writable = false) {
    if (State.isCXX())
      return formatv("COBRA_{0}({1}) {2}", Writable ? "VALUE" : "OBJECT",
                     Variable.getName(), Declarator);
    QualType Type = Variable.getType();
    return Printer.declare(
        Writable ? withoutConst(Type, Context) : Type, Declarator,
        outer(Variable),
        [&](const std::string &Array) { return lengthOf(Array); });
  }

  /// The task's own copy of a variable, which must be as well aligned.
  std::string copyOf(const ValueDecl &Variable, bool Writable = false) {
    std::string Name = Variable.getNameAsString();
    return (State.isCXX() && Variable.hasAttr<AlignedAttr>()
                ? "__attribute__((__aligned__(__alignof__(" + Name + ")))) "
                : alignmentOf(Variable)) +
           like(Variable, Name, Writable);
  }

  std::string lengthOf(const std::string &Array) {
    std::string &Known = Lengths[Array];
    if (Known.empty())
      Known =
          "*(cobra_size *)" +
          Result.pass("COBRA_COPY((cobra_size)COBRA_LENGTH(" + Array + "))");
    return Known;
  }

  std::string outer(const ValueDecl &Variable) const {
    return State.nameOf(Variable, First.Parent);
  }

  /// `*(T *)Address`. In a C initializer, the new variable already has type T.
  std::string at(const std::string &Address, StringRef Name) const {
    return formatv("*({0}({1}) *){2}",
                   State.isCXX() ? "COBRA_OBJECT" : "__typeof__", Name,
                   Address);
  }

  std::string capture(const Capture &Each) {
    const ValueDecl &Variable = *Each.Variable;
    std::string Name = Variable.getNameAsString();
    if (First.Declared &&
        Variable.getLocation() == First.Declared->getLocation()) {
      Result.Epilogue +=
          formatv("__builtin_memcpy({0}, COBRA_ADDRESS({1}), sizeof {1}); ",
                  passResult(declaredStorage(State, Fork)), Name);
      if (State.isCXX())
        Result.Epilogue +=
            "return static_cast<COBRA_VALUE(" + Name + ") *>(nullptr); ";
      return "";
    }
    switch (Each.How) {
    case Sharing::Shared:
      return share(Variable, Name);
    case Sharing::Copied:
      if (isFromPack(Variable, *First.Function)) {
        Result.Captures += ", " + Name + "...";
        return "";
      }
      if (std::optional<std::string> Constant = redeclareConstant(Variable))
        return *Constant;
      // From a const object, which no forwarding constructor takes first.
      return formatv("{0} = *({1}({2}) const *){3}; ", copyOf(Variable),
                     State.isCXX() ? "COBRA_VALUE" : "__typeof__", Name,
                     Result.pass("COBRA_COPY(" + outer(Variable) + ")"));
    case Sharing::Private:
      Result.AtFork += "(void)sizeof(" + outer(Variable) + "); ";
      if (!State.isCXX() && !Variable.getType()->isVariablyModifiedType())
        Result.AtFork += "(void)" + outer(Variable) + "; ";
      return copyOf(Variable, /*Writable=*/true) + "; ";
    case Sharing::FirstPrivate: {
      std::string Declaration = copyFirst(Variable, Name);
      if (!First.isLoop() || !Each.Written)
        return Declaration;
      Result.EachIteration += Declaration;
      return "";
    }
    case Sharing::Reduced:
      return reduce(Each, Name);
    }
    return "";
  }

  /// In C, a constant must stay one: it may be a case label, or an array's
  /// size.
  std::optional<std::string> redeclareConstant(const ValueDecl &Declared) {
    const auto *Variable = dyn_cast<VarDecl>(&Declared);
    if (State.isCXX() || !Variable || !isNumericConstant(*Variable))
      return {};
    std::optional<std::string> Value = literalFor(*Variable);
    if (!Value)
      return {};
    Result.AtFork += "(void)" + outer(Declared) + "; ";
    return formatv("{0}{1} = {2}; ",
                   Variable->isConstexpr() ? "constexpr " : "",
                   copyOf(Declared), *Value);
  }

  /// GCC takes a constant for unused if only a lambda uses it.
  void nameConstants() {
    llvm::DenseSet<const VarDecl *> Named;
    for (const DeclRefExpr *Each : Needed.Names)
      if (const auto *Variable = dyn_cast<VarDecl>(Each->getDecl());
          Variable && Variable->isConstexpr() && Variable->hasLocalStorage() &&
          !Variable->getType()->isScalarType() &&
          Variable->getDeclContext() == First.Function &&
          State.Edit.indexOf(Variable->getLocation()) < Fork.Whole.First &&
          Named.insert(Variable).second)
        Result.AtFork += "(void)sizeof(" + Variable->getNameAsString() + "); ";
  }

  /// Once the body has used a constant from outside, GCC takes it for captured,
  /// and a lambda inside must capture it too. One of the body's own is free.
  void repeatConstants() {
    llvm::MapVector<const VarDecl *, bool> NeedsAddress;
    for (const DeclRefExpr *Each : Needed.Names)
      if (const auto *Variable = dyn_cast<VarDecl>(Each->getDecl());
          Variable && Variable->hasLocalStorage() &&
          Variable->getType()->isArithmeticType() &&
          (Variable->isConstexpr() || Fork.Instances.size() == 1) &&
          State.Edit.indexOf(Variable->getLocation()) < Fork.Whole.First)
        NeedsAddress[Variable] |= Each->isNonOdrUse() != NOUR_Constant;
    for (auto [Variable, IsObject] : NeedsAddress)
      if (!IsObject && (!Fork.capture(Variable) ||
                        Fork.capture(Variable)->How == Sharing::Shared))
        Result.Prologue += formatv("constexpr auto _cobra_{0} = {0}; constexpr "
                                   "auto {0} = _cobra_{0}; ",
                                   Variable->getName());
  }

  /// A lambda cannot capture the members of an anonymous union.
  std::string shareMembers(const RecordDecl &Union) {
    std::string Text;
    for (const FieldDecl *Member : Union.fields()) {
      std::string Name = Member->getNameAsString();
      if (Member->isAnonymousStructOrUnion())
        Text += shareMembers(*Member->getType()->getAsRecordDecl());
      else if (!Member->isBitField())
        Text += like(*Member, "&" + Name) + " = " +
                at(Result.pass("COBRA_SHARE(" + Name + ")"), Name) + "; ";
    }
    return Text;
  }

  /// A real task writes its result to a stand-in, which the join copies over.
  std::string passResult(const std::string &Variable) {
    std::string InPlace = "COBRA_SHARE(" + Variable + ")";
    return Result.pass(Fork.ResultType.empty()
                           ? InPlace
                           : "COBRA_SHARE(" + Fork.name("result") + ")",
                       InPlace);
  }

  std::string share(const ValueDecl &Variable, const std::string &Name) {
    if (Name.empty())
      return shareMembers(*Variable.getType()->getAsRecordDecl());
    bool IsResult =
        !Fork.ResultType.empty() &&
        Variable.getLocation() == Fork.first().Results.Result->getLocation();
    // Before C++20, a lambda cannot capture a structured binding.
    if (State.isCXX() && !IsResult && !isa<BindingDecl>(Variable))
      return "";
    std::string Address =
        IsResult ? passResult(outer(Variable))
                 : Result.pass("COBRA_SHARE(" + outer(Variable) + ")");
    if (State.isCXX())
      return like(Variable, "&" + Name) + " = " + at(Address, Name) + "; ";
    if (State.Decayed.contains(Fork.capture(&Variable)))
      return Printer.declare(
                 Context.getAsArrayType(Variable.getType())->getElementType(),
                 "*" + Name, outer(Variable) + "[0]",
                 [&](const std::string &Array) { return lengthOf(Array); }) +
             " = " + Address + "; ";
    return like(Variable, "*" + Name) + " = " + Address + "; ";
  }

  std::string copyFirst(const ValueDecl &Variable, const std::string &Name) {
    std::string Outer = outer(Variable);
    if (State.isCXX()) {
      std::string Type = "::cobra::abi::owned<COBRA_VALUE(" + Name + ")>";
      std::string Held = Fork.name("held") + "_" + Name;
      std::string Lent = "COBRA_SHARE(" + Held + ")";
      (First.isLoop() ? Result.AtFork : Result.BeforeInPlace) +=
          Type + " " + Held + "(" + Outer + "); ";
      std::string Address = Result.pass(
          First.isLoop() ? Lent : "::cobra::abi::own(" + Outer + ")", Lent);
      return formatv("auto {0}_copy = {1}::at({2}); {3} = {0}_copy.content; ",
                     Held, Type, Address, like(Variable, "&" + Name));
    }
    if (!Variable.getType()->isArrayType())
      return copyOf(Variable) + " = " +
             at(Result.pass("COBRA_COPY(" + Outer + ")"), Name) + "; ";
    std::string Declaration = copyOf(Variable, /*Writable=*/true);
    return formatv("{0}; __builtin_memcpy({1}, {2}, sizeof {1}); ", Declaration,
                   Name, Result.pass("COBRA_COPY_BYTES(" + Outer + ")"));
  }

  /// How many of the instantiations reduce a floating-point type.
  size_t countOrdered(const Capture &Each, bool RealOnly) const {
    return llvm::count_if(Fork.Instances, [&](const Task *Instance) {
      QualType Type = Instance->Shape.expression(Each.Item->Base)->getType();
      if (!Each.Item->Sections.empty())
        Type = QualType(Type->getPointeeOrArrayElementType(), 0);
      Type = Context.getBaseElementType(Type);
      return RealOnly ? Type->isRealFloatingType() : !Type->isIntegerType();
    });
  }

  std::string reduce(const Capture &Each, const std::string &Name) {
    const ValueDecl &Variable = *Each.Variable;
    QualType Type = Variable.getType().getNonReferenceType();
    std::string Outer = outer(Variable), Start = "0", Count = "1",
                Target = Outer;
    QualType Reduced = Type;
    if (!Each.Item->Sections.empty()) {
      const Section &Part = Each.Item->Sections.front();
      Start = Part.Start ? State.clauseText(*First.Source, *Part.Start) : "0";
      Count = formatv("({0} > 0 ? {0} : 0)",
                      State.clauseText(*First.Source, *Part.Length));
      if (Type->isPointerType())
        Count = formatv("(cobra_exists({0}) ? {1} : 0)", Outer, Count);
      Target += "[" + Start + "]";
      Reduced = QualType(Type->getPointeeOrArrayElementType(), 0);
    }
    std::string Entry = formatv(
        "COBRA_REDUCE({0}, {1}, {2}, {3})", infoOf(Each.From->Op).NameInABI,
        typeCode(State, Context.getBaseElementType(Reduced), Target) +
            preferenceOf(Each),
        Target, Count);
    bool IsScalar = Each.Item->Sections.empty() && !Type->isArrayType();
    std::string Address =
        Result.pass(Entry, foldInPlace(Each, Target, IsScalar));
    if (Each.Prefers.IfUnordered && countOrdered(Each, /*RealOnly=*/false))
      watchForNaN(Each, IsScalar ? Address : "_cobra_share");
    if (IsScalar) {
      Result.Epilogue += at(Address, Name) + " = " + Name + "; ";
      return like(Variable, Name) + " = " + at(Address, Name) + "; ";
    }

    // The share stands for the section, so the array seems to begin before it.
    if (Start != "0")
      Address = formatv(
          "((char *){0} - *(cobra_count *){1})", Address,
          Result.pass(formatv("COBRA_COPY((cobra_count)({0} * sizeof {1}[0]))",
                              Start, Outer)));
    if (Type->isPointerType())
      return formatv("{0} = (COBRA_VALUE({1}))(*(int *){2} ? {3} : 0); ",
                     like(Variable, Name), Name,
                     Result.pass("COBRA_COPY(cobra_exists(" + Outer + "))"),
                     Address);
    if (State.isCXX())
      return like(Variable, "&" + Name) + " = " + at(Address, Name) + "; ";
    return like(Variable, "*" + Name) + " = (void *)" + Address + "; ";
  }

  std::string preferenceOf(const Capture &Each) const {
    if (countOrdered(Each, /*RealOnly=*/false) == 0)
      return "";
    return std::string(Each.Prefers.IfEqual ? " | COBRA_TAKES_TIES" : "") +
           (Each.Prefers.IfUnordered ? " | COBRA_FORGETS_NAN" : "");
  }

  /// Has the task look at its share, which was the last argument to be passed,
  /// wherever it may be about to overwrite a NaN.
  void watchForNaN(const Capture &Each, const std::string &InShare) {
    for (const Expr *Object : Each.Changed)
      State.Edit.wrap(
          State.Edit.rangeOf(Object->getSourceRange()),
          "(*__extension__({ COBRA_AUTO _cobra_share = &",
          formatv(
              "; COBRA_NOTE_NAN(*_cobra_share, {0}, {1}); _cobra_share; }))",
              InShare, Result.Real.size() - 1));
  }

  /// Integers, minima and maxima accumulate in the variable itself. What is
  /// rounded must go through the very same operations as in a real task.
  std::string foldInPlace(const Capture &Each, const std::string &Outer,
                          bool IsScalar) {
    if (First.isLoop() || countOrdered(Each, /*RealOnly=*/false) == 0)
      return "";
    ReductionOp Op = Each.From->Op;
    if (isMinOrMax(Op)) // with no size, so that no start lies beyond it
      return "COBRA_SHARE(" + Outer + ")";
    bool AllReal =
        countOrdered(Each, /*RealOnly=*/true) == Fork.Instances.size();
    if (!IsScalar || Fork.FoldsAtJoin || !AllReal || Op == ReductionOp::And ||
        Op == ReductionOp::Or) {
      Result.AlwaysReal = true;
      return "";
    }
    std::string Share =
        Fork.name("share") + "_" + Each.Variable->getNameAsString();
    Result.BeforeInPlace +=
        formatv("COBRA_VALUE({0}) {1} = {2}; COBRA_OPAQUE({1}); ", Outer, Share,
                Op == ReductionOp::Add ? "-0.0" : "1");
    Result.AfterInPlace +=
        formatv("COBRA_OPAQUE({1}); {0} {2}= {1}; COBRA_OPAQUE({0}); ", Outer,
                Share, spelling(Op));
    return "COBRA_SHARE(" + Share + ")";
  }

  std::string redeclareTag(const TagDecl &Tag) {
    TokenRange Range = State.Edit.rangeOf(Tag.getSourceRange());
    while (State.Edit.token(Range.Last + 1).is(tok::kw___attribute))
      Range.Last = State.Edit.closerOf(Range.Last + 2);
    References Inside;
    Inside.add(&Tag);
    Needed.Declarations.insert(Inside.Declarations.begin(),
                               Inside.Declarations.end());
    SmallVector<std::string> Before;
    for (const DeclRefExpr *Each : Inside.Names) {
      const Capture *Captured = Fork.capture(Each->getDecl());
      Before.push_back(State.Edit.renamed(Each->getLocation()));
      State.Edit.rename(Each->getLocation(),
                        Captured ? State.nameOf(*Each->getDecl(), &First) : "");
    }
    std::string Text = withMacrosAt(State, *First.Function, Range.First,
                                    State.Edit.render(Range)) +
                       State.Edit.lineOf(First.Source->Loc);
    for (auto [Each, Name] : llvm::zip(Inside.Names, Before))
      State.Edit.rename(Each->getLocation(), Name);
    Result.HasOwnTypes |= !Tag.isEnum();
    Text = Tag.getIdentifier()
               ? Text + "; "
               : "typedef " + Text + TypePrinter::aliasOf(Tag) + "; ";
    if (const auto *Packed = Tag.getAttr<MaxFieldAlignmentAttr>())
      return formatv(
          "COBRA_PRAGMA(pack(push, {0})) {1}COBRA_PRAGMA(pack(pop)) ",
          Packed->getAlignment() / 8, Text);
    return Text;
  }

  /// Has the task copy a compound literal to the forker, and use that copy.
  void storeInForker(const CompoundLiteralExpr &Literal) {
    std::string Name =
        Fork.name("literal") + "_" + std::to_string(Result.Real.size());
    TypeInfoChars Layout = Context.getTypeInfoInChars(Literal.getType());
    // A label cannot be followed by a declaration.
    if (Result.Storage.empty() &&
        State.Edit.token(Fork.Whole.First - 1).is(tok::colon))
      Result.Storage = "; ";
    Result.Storage +=
        formatv("COBRA_QUIET __attribute__((__aligned__({0}))) char {1}[{2}]; "
                "COBRA_LOUD ",
                Layout.Align.getQuantity(), Name, Layout.Width.getQuantity());
    State.Edit.wrap(State.Edit.rangeOf(Literal.getSourceRange()),
                    "(*__extension__({ COBRA_AUTO " + Name + " = &",
                    formatv("; COBRA_MOVE_TO({0}, {1}); }))",
                            Result.pass("COBRA_SHARE(" + Name + ")"), Name));
  }

  /// What the task names but does not capture: it needs only the types.
  std::string redeclare(const Decl &Declared) {
    if (const auto *Tag = dyn_cast<TagDecl>(&Declared))
      return redeclareTag(*Tag);
    if (const auto *Alias = dyn_cast<TypedefNameDecl>(&Declared)) {
      std::string Name = Alias->getNameAsString();
      TokenRange Specifiers =
          State.Edit.rangeOf({Alias->getBeginLoc(), Alias->getLocation()});
      for (unsigned Index = Specifiers.First; Index < Specifiers.Last; ++Index)
        if (State.Edit.token(Index).is(
                tok::kw_typedef)) // its only use may have moved
          State.Edit.rename(State.Edit.token(Index).getLocation(),
                            "COBRA_UNUSED typedef");
      QualType Type = Alias->getUnderlyingType();
      std::string End =
          (Alias->hasAttr<MayAliasAttr>() ? " __attribute__((__may_alias__)) "
                                          : " ") +
          alignmentOf(*Alias) + "; ";
      const TagDecl *Tag = Type->getAsTagDecl();
      if (Tag && Tag->getTypedefNameForAnonDecl() == Alias) {
        Needed.Declarations.insert(Tag);
        return "typedef " + TypePrinter::aliasOf(*Tag) + " " + Name + End;
      }
      return "typedef " +
             Printer.declare(
                 Type, Name, "(*(" + Name + " *)&cobra_wanted)",
                 [&](const std::string &Array) { return lengthOf(Array); }) +
             End;
    }
    const auto *Value = dyn_cast<ValueDecl>(&Declared);
    if (!Value)
      return "";
    if (std::optional<std::string> Constant = redeclareConstant(*Value))
      return *Constant;
    const auto *Variable = dyn_cast<VarDecl>(Value);
    bool IsExternal = !Variable || Variable->hasExternalStorage();
    Result.AtFork +=
        formatv("(void)sizeof({0}{1}); ", IsExternal ? "&" : "", outer(*Value));
    return (IsExternal ? Variable && Variable->getTLSKind() ? "extern __thread "
                                                            : "extern "
                       : "") +
           like(*Value, Value->getNameAsString()) + "; ";
  }

  /// Goes from the innermost declaration outwards, as each can need only
  /// earlier ones, and writes them in their original order.
  void redeclareForC() {
    llvm::DenseSet<const ValueDecl *> Done;
    SmallVector<std::pair<const Stmt *, std::string>> Reversed;
    llvm::StringSet<> ForOpenMP = namedByOpenMP(State.Edit, Fork.Body);
    bool Redeclares = false;
    for (const LoopShape &Shape : First.Loops)
      Needed.add(Shape.Counter->getType());
    for (const Capture &Each : Fork.Captures)
      Needed.add(Each.Variable->getType());
    const VisibleDeclarations &Visible =
        State.Outlined.try_emplace(First.Function, *First.Function)
            .first->second.Visible;
    for (const auto *Each = Visible.at(*First.Marker); Each;
         Each = Each->Earlier) {
      const auto *Value = dyn_cast<ValueDecl>(Each->Declared);
      bool InClause =
          isa_and_nonnull<VarDecl>(Value) && ForOpenMP.erase(Value->getName());
      if (const Capture *Captured = Fork.capture(Value)) {
        Done.insert(Value);
        Reversed.emplace_back(Each->Block, capture(*Captured));
      } else if (Value && First.isCounter(Value)) {
        Done.insert(Value);
        Reversed.emplace_back(Each->Block,
                              like(*Value, Value->getNameAsString()) + "; ");
      } else if (InClause && Value->getType()->isScalarType()) {
        Reversed.emplace_back(Each->Block, capture({Value, Sharing::Copied,
                                                    SharingReason::OnlyRead}));
      } else if (Needed.Declarations.contains(Each->Declared)) {
        Reversed.emplace_back(Each->Block, redeclare(*Each->Declared));
        Redeclares = true;
      }
    }
    // Globals in clauses, a global counter, and the variable being declared.
    for (const Capture &Each : Fork.Captures)
      if (!Done.contains(Each.Variable))
        Reversed.emplace_back(nullptr, capture(Each));
    for (const LoopShape &Shape : First.Loops)
      if (!Done.contains(Shape.Counter))
        Reversed.emplace_back(
            nullptr,
            like(*Shape.Counter, Shape.Counter->getNameAsString()) + "; ");
    // With the original blocks, names hide and complete each other as they did.
    const Stmt *Open = nullptr;
    for (const auto &[Block, Text] : llvm::reverse(Reversed)) {
      if (Redeclares && std::exchange(Open, Block) != Block) {
        Result.Prologue += "{ ";
        ++Result.OpenBlocks;
      }
      Result.Prologue += Text;
    }
  }

  Lowering &State;
  ASTContext &Context;
  const ForkPlan &Fork;
  const TaskShape &First;
  References Needed;
  TypePrinter Printer;
  llvm::StringMap<std::string> Lengths;
  Environment Result;
};

} // namespace

bool isIndirect(const Capture &Captured) {
  return Captured.How == Sharing::Shared ||
         (Captured.How == Sharing::Reduced &&
          Captured.Variable->getType()->isArrayType());
}

std::string Lowering::nameOf(const ValueDecl &Variable,
                             const TaskShape *In) const {
  if (!In || isCXX())
    return Variable.getNameAsString();
  const ForkPlan &Fork = *Planned.ForkOf.at(In->Source);
  const Capture *Captured = Fork.capture(&Variable);
  if (!Captured && isa<VarDecl>(Variable))
    Captured = Fork.capture(cast<VarDecl>(Variable).getCanonicalDecl());
  bool Indirect = Captured && isIndirect(*Captured) &&
                  Captured->Variable != In->Declared &&
                  !Decayed.contains(Captured);
  return Indirect ? "(*" + Variable.getNameAsString() + ")"
                  : Variable.getNameAsString();
}

std::string Lowering::clauseText(const Directive &From,
                                 ExpressionIndex Index) const {
  return "(" + Edit.spell(From.Expressions[Index]) + ")";
}

std::string Environment::pass(const std::string &Entry,
                              const std::string &InPlaceEntry) {
  Real.push_back(Entry);
  InPlace.push_back(InPlaceEntry.empty() ? Entry : InPlaceEntry);
  return "COBRA_ARG(" + std::to_string(Real.size() - 1) + ")";
}

Environment buildEnvironment(Lowering &State, const ForkPlan &Fork) {
  return EnvironmentBuilder(State, Fork).build();
}

std::string typeCode(const Lowering &State, QualType Type,
                     const std::string &Example) {
  if (State.isCXX())
    return "COBRA_TYPE(" + Example + ")";
  StringRef Kind = Type->isBooleanType()                      ? "BOOLEAN"
                   : Type->isAnyComplexType()                 ? "COMPLEX"
                   : Type->isRealFloatingType()               ? "REAL"
                   : Type->isSignedIntegerOrEnumerationType() ? "SIGNED"
                                                              : "UNSIGNED";
  return formatv("COBRA_{0} + {1}", Kind,
                 State.Context.getTypeSizeInChars(Type).getQuantity());
}

std::string declaredStorage(const Lowering &State, const ForkPlan &Fork) {
  const VarDecl &Declared = *Fork.shape().Declared;
  bool IsConst =
      State.Context.getBaseElementType(Declared.getType()).isConstQualified();
  return State.isCXX() && IsConst ? Fork.name("value")
                                  : Declared.getNameAsString();
}

std::string declareForked(Lowering &State, const ForkPlan &Fork) {
  const VarDecl &Declared = *Fork.shape().Declared;
  std::string Name = Declared.getNameAsString(),
              Storage = declaredStorage(State, Fork);
  std::string Attributes =
      Declared.hasAttr<UnusedAttr>() ? "COBRA_UNUSED " : "";
  Attributes += alignmentOf(Declared);
  if (!State.isCXX()) {
    References Unused;
    return Attributes +
           TypePrinter(State.Context, Unused)
               .declare(withoutConst(Declared.getType(), State.Context), Name) +
           "; ";
  }
  // The type may be deduced, or depend on a template's arguments. The task
  // knows.
  std::string Text = formatv("{0}COBRA_VALUE(*{1}(nullptr, 0, 0, 0)) {2}; ",
                             Attributes, Fork.name("task"), Storage);
  return Storage == Name ? Text
                         : Text + Attributes + "const auto &" + Name + " = " +
                               Storage + "; ";
}

} // namespace cobra
