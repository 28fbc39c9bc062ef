// What the analysis knows of the functions of the C and C++ libraries.
#include "support/LibraryFunctions.h"

#include "support/NameTable.h"
#include "support/StandardTypes.h"
#include "support/Syntax.h"

#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace cobra {
namespace {

using Row = std::pair<StringRef, LibraryFunction>;

constexpr LibraryFunction roles(StringRef Roles,
                                Retention Keeps = Retention::Unknown) {
  return {.Model = LibraryModel::ByRoles, .Roles = Roles, .Keeps = Keeps};
}
constexpr LibraryFunction sideEffect(Hazard Does,
                                     Retention Keeps = Retention::Unknown) {
  return {.Model = LibraryModel::SideEffect, .Does = Does, .Keeps = Keeps};
}

constexpr Row CFunctions[] = {
    {"memcpy memmove", roles("0:wrn.", Retention::None)},
    {"mempcpy", roles("+:wrn.")},
    {"memset", roles("0:w.n.", Retention::None)},
    {"bzero", roles(".:wn.", Retention::None)},
    {"explicit_bzero", roles(".:wn.")},
    {"memcmp bcmp", roles(".:rrn")},
    {"memchr", roles("+:r.n", Retention::None)},
    {"memrchr", roles("+:r.n")},
    {"strlen strnlen wcslen strcmp strncmp strcasecmp strncasecmp strcoll "
     "strspn strcspn wcscmp wmemcmp atoi atol atoll atof nan nanf nanl",
     roles(".:s")},
    {"strchr strrchr strstr", roles("+:s", Retention::None)},
    {"strchrnul strcasestr strpbrk memmem rawmemchr", roles("+:s")},
    {"strcpy", roles("0:us.", Retention::None)},
    {"wcscpy wmemcpy wmemmove wmemset", roles("0:us.")},
    {"stpcpy stpncpy", roles("+:us.")},
    {"strncpy", roles("0:wsn.", Retention::None)},
    {"strcat strncat", roles("0:ms.", Retention::None)},
    {"strtol strtoul strtoll strtoull strtod strtof strtold strtoimax "
     "strtoumax",
     roles(".:so.")},
    {"strtok_r strsep", roles("*:.")},
    {"sprintf snprintf vsprintf vsnprintf", roles(".:up", Retention::Prints)},
    {"strxfrm", roles(".:us")},
    {"strftime", roles(".:u.s.")},
    {"sscanf", roles(".:ssu", Retention::None)},
    {"malloc calloc aligned_alloc memalign valloc alloca alloca_with_align "
     "operator_new",
     roles("a:.")},
    {"strdup strndup", roles("a:s")},
    {"realloc reallocarray", roles("a:f-")},
    {"posix_memalign", roles(".:o.")},
    {"free operator_delete", roles(".:f")},
    {"qsort", roles(".:m..c")},
    {"bsearch", roles("+:ss..c")},
    {"rand_r", roles(".:m", Retention::None)},
    {"erand48 nrand48 jrand48", roles(".:m")},
    {"clock_gettime time", roles(".:o", Retention::None)},
    {"gettimeofday", roles(".:o")},
    {"expect expect_with_probability assume_aligned launder addressof",
     roles("0:-")},
    {"va_start", roles(".:v-")},
    {"va_copy", roles(".:=-")},
    {"prefetch va_end __assert_fail", roles(".:-")},
    {"abort trap unreachable assume abs labs llabs div ldiv lldiv imaxabs "
     "clock fegetround "
     "omp_get_wtime omp_get_thread_num cobra_fail cobra_workers "
     "cobra_worker_id cobra_stat",
     roles(".:.")},
    {"__errno_location __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc "
     "strerror",
     roles("k:.")},
    {"getenv", roles("e:.")},

    {"rand srand random srandom drand48 lrand48 mrand48 srand48 strtok "
     "fetestexcept",
     sideEffect(Hazard::HiddenState)},
    {"exit _exit _Exit quick_exit atexit system setenv putenv unsetenv longjmp "
     "siglongjmp _longjmp fesetround fesetenv cobra_poison cobra_protect "
     "cobra_unprotect cobra_on_unrecoverable",
     sideEffect(Hazard::Irreversible)},
    {"printf fprintf vprintf vfprintf",
     sideEffect(Hazard::InputOutput, Retention::Prints)},
    {"puts putchar fputs fputc fwrite", sideEffect(Hazard::InputOutput)},
    {"flockfile ftrylockfile funlockfile lockf", sideEffect(Hazard::FileLock)},

    // Their headers give these their models.
    {"fread fgets read frexp modf sincos", {.Keeps = Retention::None}},
};

/// Functions and methods of namespace std. Those without a model are followed
/// into their bodies, or have the model of their class.
constexpr Row StandardFunctions[] = {
    {"move forward as_const", roles("0:-", Retention::Returns)},
    {"__addressof move_if_noexcept forward_like", roles("0:-")},
    {"terminate __glibcxx_assert_fail __libcpp_verbose_abort",
     {LibraryModel::Aborts}},
    {"print println", sideEffect(Hazard::InputOutput)},
    {"async call_once lock", sideEffect(Hazard::Lock)},
    {"min max", {LibraryModel::MinMax}},
    {"sort stable_sort make_heap push_heap pop_heap sort_heap partition "
     "stable_partition shuffle reverse unique remove remove_if "
     "next_permutation prev_permutation",
     {LibraryModel::Rearranges}},
    {"partial_sort nth_element rotate inplace_merge",
     {LibraryModel::RearrangesAboutMiddle}},
    {"to_string stoi stol stoll stoul stoull stof stod stold format "
     "_Hash_bytes generate_canonical",
     {LibraryModel::ReadsArguments}},
    {"make_shared",
     {.Model = LibraryModel::MakesShared, .Keeps = Retention::Constructs}},
    {"make_unique", {.Keeps = Retention::Constructs}},
    // These forward their arguments too deep for an address to be followed. A
    // constructor goes by the name of its class.
    {"push_back push_front push insert emplace emplace_back try_emplace "
     "emplace_front emplace_hint emplace_after insert_after "
     "insert_or_assign assign resize fill fill_n find count make_pair "
     "make_tuple lower_bound upper_bound vector basic_string deque complex",
     {.Keeps = Retention::Copies}},
};

/// For a name without a row of its own: the first of these that it matches.
constexpr Row Families[] = {
    {"*asprintf", {}}, // which the next row would get wrong
    {"*printf", {.Keeps = Retention::Prints}},
    {"*scanf", {.Keeps = Retention::None}},
    {"__sync_*", {LibraryModel::Atomic}},
    {"__atomic_*", {LibraryModel::Atomic}},
    {"__c11_atomic*", {LibraryModel::Atomic}},
    {"__throw_*", {LibraryModel::Aborts}},
};

constexpr Row Headers[] = {
    {"stdio.h stdio2.h unistd.h fcntl.h stat.h socket.h dirent.h syslog.h "
     "err.h wchar.h uio.h poll.h",
     sideEffect(Hazard::InputOutput)},
    {"pthread.h threads.h semaphore.h", sideEffect(Hazard::Lock)},
    {"signal.h mman.h wait.h dlfcn.h", sideEffect(Hazard::Irreversible)},
    {"mathcalls.h mathcalls-helper-functions.h mathcalls-narrow.h cmathcalls.h "
     "ctype.h wctype-wchar.h",
     {LibraryModel::Arithmetic}},
};

} // namespace

bool isLibraryFunction(const FunctionDecl &Function) {
  return Function.getBuiltinID() || isInSystemHeader(Function);
}

bool isConstBuiltin(const FunctionDecl &Function) {
  unsigned ID = Function.getBuiltinID();
  const Builtin::Context &Builtins = Function.getASTContext().BuiltinInfo;
  return ID && (Builtins.isConst(ID) ||
                Builtins.isConstWithoutErrnoAndExceptions(ID) ||
                Builtins.isConstWithoutExceptions(ID));
}

StringRef libraryName(const FunctionDecl &Function) {
  StringRef Name = plainName(Function);
  Name.consume_front("__builtin_");
  if (Name.ends_with("_chk") && Name.consume_front("__"))
    Name.consume_back("_chk");
  return Name;
}

LibraryFunction lookUpByName(const FunctionDecl &Function) {
  static const auto InC = byName(CFunctions), InStd = byName(StandardFunctions);
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Function);
  StringRef Name = libraryName(Function);
  if (isInStandardLibrary(Function))
    if (auto Found = InStd.find(
            Constructor ? Constructor->getParent()->getName() : Name);
        Found != InStd.end())
      return Found->second;
  // <cmath> and <cstring> overload C's functions, so C's rows serve them too.
  if (auto Found = InC.find(Name); Found != InC.end())
    return Found->second;
  for (const auto &[Pattern, Known] : Families)
    if (Pattern.starts_with("*") ? Name.ends_with(Pattern.drop_front())
                                 : Name.starts_with(Pattern.drop_back()))
      return Known;
  return {};
}

LibraryFunction lookUpByHeader(const FunctionDecl &Function) {
  static const auto ByHeader = byName(Headers);
  const SourceManager &SM = Function.getASTContext().getSourceManager();
  for (const FunctionDecl *Each : Function.redecls()) {
    StringRef File = SM.getFilename(SM.getExpansionLoc(Each->getLocation()));
    if (auto Found = ByHeader.find(llvm::sys::path::filename(File));
        Found != ByHeader.end() && isInSystemHeader(*Each))
      return Found->second;
  }
  return {};
}

Locking lockingOf(const FunctionDecl &Function) {
  StringRef Name = plainName(Function);
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  if (Method ? !Method->getParent()->isInStdNamespace() ||
                   Method->getParent()->getName() == "weak_ptr"
             : !Name.starts_with("pthread_") && !Name.starts_with("mtx_"))
    return Locking::None;
  Name.consume_back("_shared");
  if (Name.ends_with("unlock"))
    return Locking::Unlocks;
  return Name.ends_with("lock") && !Name.contains("try") &&
                 !Name.contains("clock")
             ? Locking::Locks
             : Locking::None;
}

} // namespace cobra
