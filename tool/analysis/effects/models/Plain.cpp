// The types and callbacks that the models of the C++ library are right for.
#include "analysis/effects/models/Plain.h"

#include "support/StandardTypes.h"
#include "support/Types.h"

#include "clang/AST/DeclTemplate.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace cobra::effects {
namespace {

class PlainTypes {
public:
  /// The elements of `Subject` may be ordered by an object with a state.
  explicit PlainTypes(const CXXRecordDecl *Subject) : Subject(Subject) {}

  /// A pointer among the operands may be a position, so its target counts too.
  bool hasOperand(QualType Type) {
    Type = Type.getNonReferenceType();
    if (Type->isPointerType())
      Type = Type->getPointeeType();
    const auto *Function = Type->getAs<FunctionType>();
    return Function ? isPlainResult(Function->getReturnType()) : has(Type);
  }

private:
  bool has(QualType Type) {
    const CXXRecordDecl *Class =
        Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    if (!Class)
      return !Type->isReferenceType() && !Type->isMemberFunctionPointerType();
    if (!Class->hasDefinition() || !Seen.insert(Class).second)
      return true;
    return isInStandardLibrary(*Class) ? hasStandard(*Class) : hasOwn(*Class);
  }

  /// The library leaves the parts of such a class to its methods, which are
  /// followed, unless it has inherited some from the library.
  bool hasOwn(const CXXRecordDecl &Class) const {
    return Class.forallBases([](const CXXRecordDecl *Base) {
      return Base->isEmpty() || !isInStandardLibrary(*Base);
    });
  }

  bool hasStandard(const CXXRecordDecl &Class) {
    QualType Type = Class.getASTContext().getRecordType(&Class);
    // The range algorithms wrap a comparison and a projection in one of these.
    if (Class.isLambda())
      return llvm::all_of(Class.fields(), [&](const FieldDecl *Field) {
        return has(Field->getType().getNonReferenceType());
      });
    StandardKind Kind = kindOf(&Class);
    if (Kind == StandardKind::None && mayHoldAddress(Type) && !isHolder(Type) &&
        !isStandard(Type, {"basic_string_view", "span", "initializer_list",
                           "reverse_iterator", "unique_ptr", "stack", "queue",
                           "priority_queue"}))
      return false;
    const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(&Class);
    if (!Instance)
      return true;
    ArrayRef<TemplateArgument> Arguments =
        Instance->getTemplateArgs().asArray();
    if (Kind == StandardKind::Iterator)
      return elementTypeOf(Type).isNull() || has(elementTypeOf(Type));
    if (Kind == StandardKind::Random && !Arguments.empty() &&
        Arguments[0].getKind() == TemplateArgument::Type)
      return !mayPointElsewhere(
          Arguments[0].getAsType()); // an adaptor's engine
    if (isStandard(Type, {"reverse_iterator"}))
      return hasOperand(Arguments[0].getAsType());
    // The model of a container does not pass on the state of a comparison, a
    // hash or an allocator. The first two may get one from its constructor.
    auto IsAllowed = [&](const TemplateArgument &Each) {
      const CXXRecordDecl *Policy = Each.getAsType()->getAsCXXRecordDecl();
      return Policy && (!Policy->hasDefinition() || Policy->isEmpty() ||
                        (&Class == Subject && &Each != &Arguments.back() &&
                         !Policy->hasNonTrivialDefaultConstructor()));
    };
    size_t Contents = Class.getName().ends_with("map") ? 2 : 1;
    return hasAll(Arguments) &&
           (!isContainer(Kind) ||
            llvm::all_of(Arguments.drop_front(Contents), IsAllowed));
  }

  bool hasAll(ArrayRef<TemplateArgument> Arguments) {
    return llvm::all_of(Arguments, [&](const TemplateArgument &Each) {
      return Each.getKind() == TemplateArgument::Pack
                 ? hasAll(Each.pack_elements())
                 : Each.getKind() != TemplateArgument::Type ||
                       has(Each.getAsType());
    });
  }

  const CXXRecordDecl *Subject;
  llvm::SmallPtrSet<const CXXRecordDecl *, 8> Seen;
};

bool hasPlainOperands(const Invocation &Call) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Call.Callee);
  bool HandsOutPolicy = Call.name().ends_with("_comp") ||
                        Call.name() == "hash_function" ||
                        Call.name() == "key_eq";
  if (Method && Method->isInstance() &&
      !PlainTypes(HandsOutPolicy ? nullptr : Method->getParent())
           .hasOperand(Method->getFunctionObjectParameterType()))
    return false;
  PlainTypes Plain(nullptr);
  return llvm::all_of(Call.Types,
                      [&](QualType Each) { return Plain.hasOperand(Each); });
}

bool isPlainCallback(const FunctionDecl *Callback) {
  return isPlainResult(Callback->getReturnType()) ||
         Callback->getOverloadedOperator() == OO_Equal ||
         plainName(*Callback) == "allocate";
}

} // namespace

bool isPlainResult(QualType Result) {
  return !mayPointElsewhere(Result) || kindOf(Result) == StandardKind::Stream;
}

bool requirePlain(Machine &Run, Invocation &Call) {
  if (hasPlainOperands(Call) &&
      llvm::all_of(Run.Calls.callbacksOf(*Call.Callee).Functions,
                   isPlainCallback))
    return true;
  Run.report(Hazard::BeyondModel, nullptr);
  Run.forgetCallEffects();
  return false;
}

} // namespace cobra::effects
