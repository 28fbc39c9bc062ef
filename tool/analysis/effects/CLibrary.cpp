// Models of libc, libm and the compiler's built-in functions.
#include "analysis/effects/Interpreter.h"
#include "analysis/effects/NameTable.h"

#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace cobra::effects {
namespace {

/// Each model is a letter for the result, a colon, and one for each argument;
/// the last also stands for any further arguments.
///
///   result     .  a number      0  the first argument   +  points into it
///              a  new memory    k  memory that does not matter
///   argument   .  nothing       n  the size of r and w
///              r  reads n bytes           s  reads onwards
///              w  writes all n bytes      u  may write onwards
///              o  writes one object       m  reads and writes onwards
///              f  frees                   c  is called with pointers into
///              others
constexpr std::pair<StringRef, StringRef> Models[] = {
    {"memcpy memmove", "0:wrn."},
    {"mempcpy", "+:wrn."},
    {"memset", "0:w.n."},
    {"bzero explicit_bzero", ".:wn."},
    {"memcmp bcmp", ".:rrn"},
    {"memchr memrchr", "+:r.n"},
    {"strlen strnlen wcslen strcmp strncmp strcasecmp strncasecmp strcoll "
     "strspn strcspn wcscmp wmemcmp atoi atol atoll atof nan nanf nanl",
     ".:s"},
    {"strchr strrchr strchrnul strstr strcasestr strpbrk memmem rawmemchr",
     "+:s"},
    {"strcpy wcscpy wmemcpy wmemmove wmemset", "0:us."},
    {"stpcpy stpncpy", "+:us."},
    {"strncpy", "0:wsn."},
    {"strcat strncat", "0:ms."},
    {"strtol strtoul strtoll strtoull strtod strtof strtold strtoimax "
     "strtoumax",
     ".:so."},
    {"strtok_r strsep", "+:m"},
    {"sprintf snprintf vsprintf vsnprintf strftime strxfrm", ".:us"},
    {"sscanf", ".:ssu"},
    {"malloc calloc aligned_alloc memalign valloc alloca alloca_with_align",
     "a:."},
    {"strdup strndup", "a:s"},
    {"realloc reallocarray", "a:f."},
    {"posix_memalign", ".:o."},
    {"free", ".:f"},
    {"qsort", ".:m..c"},
    {"bsearch", "+:ss..c"},
    {"rand_r erand48 nrand48 jrand48", ".:m"},
    {"clock_gettime gettimeofday time", ".:o"},
    {"expect expect_with_probability assume_aligned launder addressof "
     "__addressof move forward move_if_noexcept as_const forward_like",
     "0:."},
    {"abort trap unreachable __assert_fail prefetch assume va_start va_end "
     "va_copy abs labs llabs div ldiv lldiv imaxabs clock fegetround "
     "fetestexcept omp_get_wtime omp_get_thread_num cobra_fail cobra_workers "
     "cobra_worker_id cobra_stat",
     ".:."},
    {"__errno_location __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc "
     "strerror getenv",
     "k:."},
};

constexpr std::pair<StringRef, StringRef> SideEffects[] = {
    {"rand srand random srandom drand48 lrand48 mrand48 srand48 strtok",
     "changes hidden state"},
    {"exit _exit _Exit quick_exit atexit system setenv putenv unsetenv longjmp "
     "siglongjmp _longjmp fesetround fesetenv cobra_poison cobra_protect "
     "cobra_unprotect cobra_on_unrecoverable",
     "cannot be undone"},
    {"printf fprintf puts putchar fputs fputc fwrite vprintf vfprintf",
     "does I/O"},
};

/// What the functions declared in these system headers do.
constexpr std::pair<StringRef, StringRef> Headers[] = {
    {"stdio.h stdio2.h unistd.h fcntl.h stat.h socket.h dirent.h syslog.h "
     "err.h wchar.h uio.h poll.h",
     "does I/O"},
    {"pthread.h threads.h semaphore.h", UsesLock},
    {"signal.h mman.h wait.h dlfcn.h", "cannot be undone"},
    {"mathcalls.h mathcalls-helper-functions.h mathcalls-narrow.h cmathcalls.h "
     "ctype.h wctype-wchar.h",
     ""},
};

class Model {
public:
  Model(Interpreter &Run, Invocation &Call, StringRef Text)
      : Run(Run), Call(Call), Result(Text.front()), Roles(Text.drop_front(2)) {}

  Value apply() {
    for (size_t Index = 0; Index < Call.Arguments.size(); ++Index)
      if (role(Index) == 'n')
        Count = Run.World.numeric(Call.Arguments[Index]);
    forEachPointer([&](char Role, const Value &Pointer, QualType) {
      applyReads(Role, Pointer);
    });
    forEachPointer([&](char Role, const Value &Pointer, QualType Target) {
      applyWrites(Role, Pointer, Target);
    });
    switch (Result) {
    case '0':
      return Call.Arguments.front();
    case '+':
      return Run.somewhereIn(Call.Arguments[Call.name() == "bsearch"]);
    case 'a': {
      Value New = Run.allocate(Call.At);
      if (role(0) == 'f' && Call.Arguments.front().In)
        Run.Now.smear(New, unknownSize(),
                      Run.Now.pointersIn(Call.Arguments.front()));
      return New;
    }
    case 'k':
      return {Run.World.Ignored, 0};
    default:
      return Call.Slot.In ? Call.Slot
                          : Run.unknown(cast<Expr>(Call.At)->getType());
    }
  }

private:
  char role(size_t Index) const {
    return Roles[std::min(Index, Roles.size() - 1)];
  }
  Poly unknownSize() const { return Run.World.freshNonNegative(); }

  template <class Visitor> void forEachPointer(Visitor Visit) {
    for (auto [Index, Argument] : llvm::enumerate(Call.Arguments))
      if (Argument.In && Call.Types[Index]->isPointerType())
        Visit(role(Index), Argument, Call.Types[Index]->getPointeeType());
  }

  /// qsort's array has a known extent.
  Poly extent() const {
    return Roles == "m..c" ? Call.Arguments[1].Offset * Call.Arguments[2].Offset
                           : unknownSize();
  }

  void applyReads(char Role, const Value &Pointer) {
    if (Role == 'r' || Role == 's' || Role == 'm')
      Run.read(Pointer, Role == 'r' ? Count : extent(), Call.At);
    if (Role != 'c')
      return;
    Run.repeat(Call.At, [&] {
      bool Searches = Call.name() == "bsearch";
      const Value &Array = Call.Arguments[Searches];
      Poly Stride = Call.Arguments[2 + Searches].Offset;
      Invocation Compare{Call.At, nullptr};
      auto AnyElement = [&] {
        Poly Index = Run.World.freshNonNegative();
        Run.World.addFact(Index,
                          Call.Arguments[1 + Searches].Offset - 1 - Index);
        return Array + Index * Stride;
      };
      Compare.Arguments = {Searches ? Call.Arguments[0] : AnyElement(),
                           AnyElement()};
      Compare.Types.assign(
          2, Run.Context.getPointerType(Run.Context.VoidTy.withConst()));
      Run.callPointer(Pointer, Compare);
    });
  }

  /// The pointers that a copy may carry along.
  SmallVector<Value> copied() const {
    if (role(1) != 'r')
      return {};
    QualType Source =
        cast<CallExpr>(Call.At)->getArg(1)->IgnoreParenImpCasts()->getType();
    QualType Target = Source->isArrayType() ? Source : Source->getPointeeType();
    bool Plain = !Target.isNull() && !Target->isVoidType() &&
                 !holdsPointers(Target) &&
                 !Run.Context.getBaseElementType(Target)->isCharType();
    return Plain ? SmallVector<Value>() : Run.Now.pointersIn(Call.Arguments[1]);
  }

  void applyWrites(char Role, const Value &Pointer, QualType Target) {
    if (Role == 'f')
      return Run.release(Pointer, Call.At);
    if (Role == 'o' && Target->isPointerType())
      return Run.store(Pointer, Target,
                       role(0) == 's' ? Run.somewhereIn(Call.Arguments[0])
                                      : Run.allocate(Call.At),
                       Call.At);
    if (!StringRef("wuom").contains(Role))
      return;
    Poly Size = Role == 'w'   ? Count
                : Role == 'o' ? Run.sizeOf(Target)
                              : extent();
    Run.write(Pointer, Size, /*Certain=*/Role == 'w' || Role == 'o', Call.At);
    Run.Now.smear(Pointer, Size,
                  Role == 'm' && Target->isVoidType()
                      ? Run.Now.pointersIn(Pointer)
                      : copied());
  }

  Interpreter &Run;
  Invocation &Call;
  char Result;
  StringRef Roles;
  Poly Count;
};

/// For a function that touches nothing but single objects through its pointers.
Value callPlain(Interpreter &Run, Invocation &Call, bool IsVector) {
  for (auto [Pointer, Type] : llvm::zip(Call.Arguments, Call.Types)) {
    if (!Pointer.In || !Type->isPointerType())
      continue;
    QualType Target = Type->getPointeeType();
    // A masked or gathering instruction may be anywhere near its pointer.
    Value Address = IsVector ? Run.somewhereIn(Pointer) : Pointer;
    if (Target.isConstQualified()) {
      Run.read(Address, Run.sizeOf(Target), Call.At);
    } else {
      Run.write(Address, Run.sizeOf(Target), /*Certain=*/!IsVector, Call.At);
      Run.Now.smear(Address, Run.sizeOf(Target));
    }
  }
  const auto *E = dyn_cast<Expr>(Call.At);
  return E && E->getType()->isIntegerType() ? Run.unknown(E->getType())
                                            : Value{nullptr, Run.World.fresh()};
}

Value sideEffect(Interpreter &Run, Invocation &Call, StringRef What) {
  bool Locks = What == UsesLock ||
               llvm::is_contained({"flock", "lockf", "flockfile", "ftrylockfile", "funlockfile"}, Call.name());
  Run.report(ProblemKind::SideEffect, Call.At,
             "calls '" + Call.name() + "', which " + What, Call.Callee, Locks);
  return Run.callUnfollowed(Call);
}

std::optional<Value> callOperator(Interpreter &Run, Invocation &Call) {
  OverloadedOperatorKind Kind = Call.Callee->getOverloadedOperator();
  if (Call.Callee->isReservedGlobalPlacementOperator())
    return Call.Arguments.back();
  if (!Call.Callee->isReplaceableGlobalAllocationFunction())
    return {};
  if (Kind == OO_New || Kind == OO_Array_New)
    return Run.allocate(Call.At);
  Run.release(Call.Arguments.front(), Call.At);
  return Value{};
}

} // namespace

std::optional<Value> callCLibrary(Interpreter &Run, Invocation &Call) {
  static const llvm::StringMap<StringRef> ByName = byName(Models),
                                          Effects = byName(SideEffects),
                                          ByHeader = byName(Headers);
  const FunctionDecl &Callee = *Call.Callee->getCanonicalDecl();
  OverloadedOperatorKind Operator = Callee.getOverloadedOperator();
  if (Operator >= OO_New && Operator <= OO_Array_Delete &&
      !isa<CXXMethodDecl>(Callee))
    return callOperator(Run, Call);
  unsigned Builtin = Callee.getBuiltinID();
  StringRef Name = Call.name();
  if (!Builtin && !(Callee.isExternC() && (Run.Shared.Calls.isLibrary(Callee) ||
                                           Name.starts_with("cobra_"))))
    return {};

  Name.consume_front("__builtin_");
  if (Name.ends_with("_chk") && Name.consume_front("__"))
    Name = Name.drop_back(4);
  if (Name == "operator_new")
    return Run.allocate(Call.At);
  if (Name == "operator_delete")
    Name = "free";
  if (Name == "is_constant_evaluated")
    return Value{};
  if (auto Found = ByName.find(Name); Found != ByName.end())
    return Model(Run, Call, Found->second).apply();
  if (auto Found = Effects.find(Name); Found != Effects.end())
    return sideEffect(Run, Call, Found->second);
  if (Name.starts_with("__sync_") || Name.starts_with("__atomic_") ||
      Name.starts_with("__c11_atomic")) {
    if (!Call.Arguments.empty() && !Name.contains("lock_free") &&
        !Run.isOwn(Call.Arguments[0]))
      Run.report(ProblemKind::SideEffect, Call.At, "updates an atomic object");
    return Run.callUnfollowed(Call);
  }

  const SourceManager &SM = Run.Context.getSourceManager();
  for (const FunctionDecl *Each : Callee.redecls()) {
    StringRef File = SM.getFilename(SM.getExpansionLoc(Each->getLocation()));
    if (auto Found = ByHeader.find(llvm::sys::path::filename(File));
        Found != ByHeader.end() && Run.Shared.Calls.isLibrary(*Each))
      return Found->second.empty() ? callPlain(Run, Call, false)
                                   : sideEffect(Run, Call, Found->second);
  }
  const clang::Builtin::Context &Builtins = Run.Context.BuiltinInfo;
  if (!Builtin)
    return {};
  bool IsVector = Name.starts_with("ia32_") || Name.starts_with("neon_") ||
                  Name.contains("nontemporal");
  bool HasNoPointers = llvm::none_of(
      Call.Types, [](QualType Type) { return holdsPointers(Type); });
  if (IsVector || Name.ends_with("_overflow") || Builtins.isConst(Builtin) ||
      Builtins.isConstWithoutErrnoAndExceptions(Builtin) ||
      Builtins.isConstWithoutExceptions(Builtin) || Name.starts_with("frexp") ||
      Name.starts_with("modf") || Name.starts_with("remquo") ||
      Name.starts_with("lgamma") ||
      (HasNoPointers && !Builtins.isLibFunction(Builtin) &&
       !Builtins.isPredefinedLibFunction(Builtin)))
    return callPlain(Run, Call, IsVector);
  return {};
}

} // namespace cobra::effects
