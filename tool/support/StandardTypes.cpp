// The classes of the C++ standard library that the analysis knows, by their
// names in libstdc++ and libc++.
#include "support/StandardTypes.h"

#include "support/NameTable.h"
#include "support/Syntax.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringMap.h"

using namespace clang;

namespace cobra {
namespace {

constexpr std::pair<StringRef, StandardKind> Classes[] = {
    {"vector basic_string deque", StandardKind::Indexed},
    {"list forward_list map set multimap multiset unordered_map unordered_set "
     "unordered_multimap unordered_multiset",
     StandardKind::Linked},
    {"__normal_iterator _Deque_iterator _List_iterator _List_const_iterator "
     "_Fwd_list_iterator _Fwd_list_const_iterator _Rb_tree_iterator "
     "_Rb_tree_const_iterator _Node_iterator _Node_const_iterator "
     "_Node_iterator_base _Bit_iterator _Bit_const_iterator _Bit_iterator_base "
     "__wrap_iter __deque_iterator __list_iterator __list_const_iterator "
     "__forward_list_iterator __forward_list_const_iterator __tree_iterator "
     "__tree_const_iterator __map_iterator __map_const_iterator "
     "__hash_iterator __hash_const_iterator __hash_map_iterator "
     "__hash_map_const_iterator __bit_iterator",
     StandardKind::Iterator},
    {"_Bit_reference __bit_reference __bit_const_reference",
     StandardKind::BitReference},
    {"shared_ptr __shared_ptr __shared_ptr_access",
     StandardKind::SharedPointer},
    {"exception logic_error runtime_error invalid_argument domain_error "
     "length_error out_of_range range_error overflow_error underflow_error "
     "bad_alloc",
     StandardKind::Exception},
    {"ios_base basic_ios basic_ostream basic_istream basic_iostream "
     "basic_ofstream basic_ifstream basic_fstream basic_ostringstream "
     "basic_istringstream basic_stringstream basic_streambuf basic_stringbuf "
     "basic_filebuf random_device",
     StandardKind::Stream},
    {"mutex recursive_mutex timed_mutex recursive_timed_mutex shared_mutex "
     "shared_timed_mutex lock_guard unique_lock scoped_lock shared_lock "
     "condition_variable condition_variable_any thread jthread future "
     "shared_future promise latch barrier counting_semaphore atomic "
     "atomic_flag atomic_ref __atomic_base __atomic_float __atomic_ref",
     StandardKind::Synchronization},
};

const TemplateArgumentList *templateArgumentsOf(const CXXRecordDecl *Class) {
  const auto *Instance =
      dyn_cast_or_null<ClassTemplateSpecializationDecl>(Class);
  return Instance ? &Instance->getTemplateArgs() : nullptr;
}

} // namespace

bool isInStandardLibrary(const Decl &Declaration) {
  const NamespaceDecl *Outermost = nullptr;
  for (const DeclContext *In = Declaration.getDeclContext(); In;
       In = In->getParent())
    if (const auto *Namespace = dyn_cast<NamespaceDecl>(In))
      Outermost = Namespace;
  return Outermost &&
         (Outermost->getName() == "std" || Outermost->getName() == "__gnu_cxx");
}

bool isOfImplementation(const NamedDecl &Declaration) {
  const NamedDecl *Outermost = &Declaration;
  for (const DeclContext *In = Declaration.getDeclContext(); In;
       In = In->getParent())
    if (const auto *Named = dyn_cast<NamedDecl>(In))
      Outermost = Named;
  const auto *Free = dyn_cast<FunctionDecl>(Outermost);
  StringRef Name = plainName(*Outermost);
  return isInSystemHeader(Declaration) &&
         (Name == "std" || Name.starts_with("_") ||
          (Free && Free->getOverloadedOperator() <= OO_Array_Delete));
}

bool isStandard(QualType Type, ArrayRef<StringRef> Names) {
  const RecordDecl *Record = Type->getAsRecordDecl();
  // The user may have specialized it.
  return Record && Record->isInStdNamespace() &&
         llvm::is_contained(Names, Record->getName()) &&
         Record->getASTContext().getSourceManager().isInSystemHeader(
             Record->getLocation());
}

bool isView(QualType Type) {
  return isStandard(Type, {"reference_wrapper", "span", "basic_string_view"});
}

bool isWrappedPointer(QualType Type) {
  return kindOf(Type) == StandardKind::Iterator &&
         llvm::is_contained({"__normal_iterator", "__wrap_iter"},
                            Type->getAsRecordDecl()->getName());
}

bool isReversePosition(QualType Type) {
  if (!isStandard(Type, {"reverse_iterator"}))
    return false;
  QualType Inner =
      templateArgumentsOf(Type->getAsCXXRecordDecl())->get(0).getAsType();
  return Inner->isPointerType() || kindOf(Inner) == StandardKind::Iterator;
}

bool isAtomicClass(const RecordDecl &Record) {
  return Record.getName().contains("atomic");
}

bool isAtomicOrMutex(const RecordDecl &Record) {
  return Record.isInStdNamespace() &&
         (isAtomicClass(Record) || Record.getName().contains("mutex"));
}

bool isLockGuard(QualType Type) {
  return isStandard(
      Type, {"lock_guard", "unique_lock", "scoped_lock", "shared_lock"});
}

StandardKind kindOf(const CXXRecordDecl *Class) {
  static const auto ByName = byName(Classes);
  if (!Class || !Class->getIdentifier() || !isInStandardLibrary(*Class))
    return StandardKind::None;
  StringRef Name = Class->getName();
  if (Name.ends_with("_engine") || Name.ends_with("_distribution") ||
      Name == "seed_seq")
    return StandardKind::Random;
  return ByName.lookup(Name);
}

bool isHolder(QualType Type) {
  return isStandard(
      Type, {"pair", "tuple", "array", "optional", "variant", "expected"});
}

QualType elementTypeOf(QualType Type) {
  Type = Type.getNonReferenceType();
  if (Type->isPointerType())
    return Type->getPointeeType();
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class)
    return {};
  ASTContext &Context = Class->getASTContext();
  if (Class->hasDefinition())
    for (const NamedDecl *Found :
         Class->lookup(&Context.Idents.get("value_type")))
      if (const auto *Alias = dyn_cast<TypedefNameDecl>(Found))
        return Alias->getUnderlyingType().getCanonicalType();
  const TemplateArgumentList *Arguments = templateArgumentsOf(Class);
  if (Arguments && Arguments->size() > 0 &&
      Arguments->get(0).getKind() == TemplateArgument::Type)
    return Arguments->get(0).getAsType();
  return Class->getName().starts_with("_Bit_") ? Context.BoolTy : QualType();
}

} // namespace cobra
