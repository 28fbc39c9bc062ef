// Questions about types.
#include "support/Types.h"

#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/CXXInheritance.h"
#include "clang/AST/DeclFriend.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/RecordLayout.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;

namespace cobra {
namespace {

bool anyFieldOrBase(const RecordDecl &Record,
                    llvm::function_ref<bool(QualType)> Test) {
  const auto *Class = dyn_cast<CXXRecordDecl>(&Record);
  return llvm::any_of(
             Record.fields(),
             [&](const FieldDecl *Field) { return Test(Field->getType()); }) ||
         (Class &&
          llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
            return Test(Base.getType());
          }));
}

/// `Seen` ends the search in a type that has itself as an element, as the node
/// of a tree may.
bool findPointer(QualType Type, ContainerPointers Containers,
                 llvm::SmallPtrSetImpl<const RecordDecl *> &Seen) {
  Type = Type->getBaseElementTypeUnsafe()
             ->getCanonicalTypeInternal()
             .getAtomicUnqualifiedType();
  if (Type->isPointerType() || Type->isReferenceType())
    return true;
  const RecordDecl *Record = Type->getAsRecordDecl();
  if (!Record || !Record->getDefinition() ||
      isStandard(Type, {"basic_string"}) || !Seen.insert(Record).second)
    return false;
  auto Search = [&](QualType Part) {
    return findPointer(Part, Containers, Seen);
  };
  return Containers == ContainerPointers::Ignore && isContainer(kindOf(Type))
             ? Search(elementTypeOf(Type))
             : anyFieldOrBase(*Record, Search);
}

bool findWritable(QualType Type, unsigned Depth) {
  constexpr unsigned Deepest = 8;
  Type = Type->getBaseElementTypeUnsafe()->getCanonicalTypeInternal();
  if (QualType Target = Type->getPointeeType(); !Target.isNull())
    return !Target.isConstQualified() && !Target->isFunctionType();
  const RecordDecl *Record = Type->getAsRecordDecl();
  return Record && (!Record->getDefinition() || Depth > Deepest ||
                    anyFieldOrBase(*Record, [&](QualType Part) {
                      return findWritable(Part, Depth + 1);
                    }));
}

bool findUserDestructor(QualType Type,
                        llvm::SmallPtrSetImpl<const RecordDecl *> &Seen) {
  const CXXRecordDecl *Class =
      Type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition() || Class->hasTrivialDestructor() ||
      !Seen.insert(Class).second)
    return false;
  auto Search = [&](QualType Part) { return findUserDestructor(Part, Seen); };
  const CXXDestructorDecl *Destructor = Class->getDestructor();
  if (!isOfImplementation(*Class))
    return (Destructor && !Destructor->isDefaulted()) ||
           anyFieldOrBase(*Class, Search);
  // What a library's class owns, or deletes with, is among its arguments.
  const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(Class);
  bool Deletes = isStandard(Type, {"unique_ptr", "shared_ptr"});
  auto Owns = [&](const TemplateArgument &Each) {
    if (Each.getKind() != TemplateArgument::Type)
      return false;
    const CXXRecordDecl *Owned = Each.getAsType()->getAsCXXRecordDecl();
    bool IsDeleter = Deletes && &Each != Instance->getTemplateArgs().data();
    return IsDeleter ? !isStandard(Each.getAsType(), {"default_delete"})
                     : Search(Each.getAsType()) ||
                           (isLockGuard(Type) && Owned &&
                            !isOfImplementation(*Owned)) ||
                           (Deletes && Owned && Owned->hasDefinition() &&
                            Owned->isPolymorphic());
  };
  return (Instance &&
          llvm::any_of(Instance->getTemplateArgs().asArray(), Owns)) ||
         anyFieldOrBase(*Class, Search);
}

} // namespace

bool isRandomAccess(QualType Type, ASTContext &Context) {
  if (Type->isPointerType())
    return !Type->getPointeeType()->isFunctionType();
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition())
    return false;
  DeclarationName Advance =
      Context.DeclarationNames.getCXXOperatorName(OO_PlusEqual);
  auto Lacks = [&](const CXXRecordDecl *Candidate) {
    return Candidate->lookup(Advance).empty() &&
           llvm::none_of(Candidate->friends(), [&](const FriendDecl *Friend) {
             return Friend->getFriendDecl() &&
                    Friend->getFriendDecl()->getDeclName() == Advance;
           });
  };
  return !Lacks(Class) || !Class->forallBases(Lacks);
}

bool hasUserDestructor(QualType Type) {
  llvm::SmallPtrSet<const RecordDecl *, 8> Seen;
  return findUserDestructor(Type, Seen);
}

bool hasSubobject(QualType Type, QualType Part) {
  const clang::Type *Own =
      Type->getBaseElementTypeUnsafe()->getUnqualifiedDesugaredType();
  const RecordDecl *Record = Own->getAsRecordDecl();
  return Own->getCanonicalTypeUnqualified() ==
             Part->getBaseElementTypeUnsafe()->getCanonicalTypeUnqualified() ||
         (Record && Record->getDefinition() &&
          anyFieldOrBase(*Record, [&](QualType Each) {
            return hasSubobject(Each, Part);
          }));
}

std::optional<int64_t> offsetOfBase(const CXXRecordDecl &Derived,
                                    const CXXRecordDecl &Base) {
  if (declaresSameEntity(&Derived, &Base))
    return 0;
  for (const CXXBaseSpecifier &Direct : Derived.bases())
    if (!Direct.isVirtual() &&
        declaresSameEntity(Direct.getType()->getAsCXXRecordDecl(), &Base))
      return Derived.getASTContext()
          .getASTRecordLayout(&Derived)
          .getBaseClassOffset(Direct.getType()->getAsCXXRecordDecl())
          .getQuantity();
  CXXBasePaths Paths;
  if (!Derived.isDerivedFrom(&Base, Paths) || Paths.getDetectedVirtual() ||
      std::next(Paths.begin()) != Paths.end())
    return {};
  int64_t Offset = 0;
  for (const CXXBasePathElement &Step : Paths.front())
    Offset +=
        offsetOfBase(*Step.Class, *Step.Base->getType()->getAsCXXRecordDecl())
            .value_or(0);
  return Offset;
}

bool mayHoldPointer(QualType Type, ContainerPointers Containers) {
  llvm::SmallPtrSet<const RecordDecl *, 8> Seen;
  return findPointer(Type, Containers, Seen);
}

bool grantsWrites(QualType Type) { return findWritable(Type, 0); }

bool hasPublicCopy(const CXXRecordDecl &Class) {
  return Class.needsImplicitCopyConstructor()
             ? Class.hasSimpleCopyConstructor()
             : llvm::any_of(Class.ctors(), [](const CXXConstructorDecl *Each) {
                 return Each->isCopyConstructor() && !Each->isDeleted() &&
                        !Each->isExplicit() && Each->getAccess() == AS_public;
               });
}

bool isCopiedAsBytes(QualType Type, const ASTContext &Context) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Type.isTriviallyCopyableType(Context) ||
         (Class && Class->hasDefinition() && Class->hasTrivialDestructor() &&
          Class->hasTrivialCopyConstructor() &&
          !Class->hasNonTrivialCopyConstructor());
}

int64_t offsetOf(const FieldDecl &Field) {
  return static_cast<int64_t>(Field.getASTContext().getFieldOffset(&Field) / 8);
}

int64_t bytesOf(const FieldDecl &Bits) {
  assert(Bits.isBitField() && "not a bit-field");
  const ASTContext &Context = Bits.getASTContext();
  uint64_t First = Context.getFieldOffset(&Bits) % 8;
  uint64_t Width =
      Bits.getBitWidth()->EvaluateKnownConstInt(Context).getZExtValue();
  return static_cast<int64_t>((First + Width + 7) / 8);
}

} // namespace cobra
