// The C++ half of cobra/abi.h: closures as bodies, types as template arguments.
#ifndef COBRA_ABI_CXX_H
#define COBRA_ABI_CXX_H
#pragma GCC system_header

#if __cplusplus < 201103L
#error "Cobra's directives need C++11 or later"
#endif

namespace cobra {
namespace abi {

template <class T> struct strip {
  using object = T; // without reference
  using value = T;  // without reference or qualifiers
};
template <class T> struct strip<T &> : strip<T> {};
template <class T> struct strip<T &&> : strip<T> {};
template <class T> struct strip<const T> : strip<T> {
  using object = const T;
};
template <class T> struct strip<volatile T> : strip<T> {
  using object = volatile T;
};
template <class T> struct strip<const volatile T> : strip<T> {
  using object = const volatile T;
};
template <class T> using object = typename strip<T>::object;
template <class T> using value = typename strip<T>::value;

/// The element type of an array of any rank, or T.
template <class T> struct element {
  using type = T;
};
template <class T, cobra_size N> struct element<T[N]> : element<T> {};

template <class T, bool = __is_class(T), bool = __is_enum(T)> struct number {
  static constexpr unsigned type = (T(0.5) != T(0) ? COBRA_REAL
                                    : T(-1) < T(0) ? COBRA_SIGNED
                                                   : COBRA_UNSIGNED) +
                                   sizeof(T);
};
template <class T>
struct number<T, false, true> : number<__underlying_type(T)> {};
template <> struct number<bool> {
  static constexpr unsigned type = COBRA_BOOLEAN + sizeof(bool);
};
template <class T> struct complex_number {
  static constexpr unsigned type = COBRA_COMPLEX + sizeof(T);
};
template <class T> struct number<T, true, false> : complex_number<T> {};
template <> struct number<_Complex float> : complex_number<float[2]> {};
template <> struct number<_Complex double> : complex_number<double[2]> {};
template <>
struct number<_Complex long double> : complex_number<long double[2]> {};

/// How a loop counts: with an iterator, or (below) a pointer or an integer.
template <class T, class = void> struct counter {
  template <class Bound>
  static cobra_count trips(const T &first, int relation, const Bound &bound,
                           cobra_count step, const char *file, int line) {
    return cobra_trips(0, COBRA_SIGNED + 8, relation,
                       static_cast<cobra_count>(bound - first),
                       COBRA_SIGNED + 8, step, file, line);
  }
  static T advance(T first, cobra_count distance) {
    first += static_cast<decltype(first - first)>(distance);
    return first;
  }
};

template <class T> struct counter<T *> {
  static cobra_count trips(T *first, int relation, const volatile T *bound,
                           cobra_count step, const char *file, int line) {
    return cobra_pointer_trips(first, sizeof(T), relation, bound, step, file,
                               line);
  }
  static T *advance(T *first, cobra_count distance) {
    return first + static_cast<__PTRDIFF_TYPE__>(distance);
  }
};

template <class T> struct counter<T, decltype(void(~T()))> {
  template <class Bound>
  static cobra_count trips(T first, int relation, const Bound &bound,
                           cobra_count step, const char *file, int line) {
    using common = decltype(first + bound);
    if (number<common>::type >= COBRA_REAL)
      return cobra_count_trips_real(first, number<T>::type, relation,
                                    common(bound), number<common>::type, step,
                                    file, line);
    return cobra_trips(first, number<T>::type, relation, common(bound),
                       number<common>::type, step, file, line);
  }
  static T advance(T first, cobra_count distance) {
    return static_cast<T>(static_cast<cobra_count>(first) + distance);
  }
};

/// begin and end as a range-for finds them.
template <class T, cobra_size N> T *range_begin(T (&range)[N], int) {
  return range;
}
template <class T, cobra_size N> T *range_end(T (&range)[N], int) {
  return range + N;
}
template <class R>
auto range_begin(R &range, int) -> decltype(range.end(), range.begin()) {
  return range.begin();
}
template <class R>
auto range_end(R &range, int) -> decltype(range.begin(), range.end()) {
  return range.end();
}
template <class R> auto range_begin(R &range, long) -> decltype(begin(range)) {
  return begin(range);
}
template <class R> auto range_end(R &range, long) -> decltype(end(range)) {
  return end(range);
}

/// A range whose one element is another range.
template <class T> struct single {
  T *item;
  T *begin() const { return item; }
  T *end() const { return item + 1; }
};
template <class T> single<object<T>> only(T &&item) {
  return {__builtin_addressof(item)};
}

/// These two last until the end of the statement that calls them.
template <class T> COBRA_INLINE void *temporary(T &&copy) {
  return (void *)__builtin_addressof(copy);
}
template <cobra_size N>
COBRA_INLINE const cobra_arg *list(const cobra_arg (&args)[N]) {
  return args;
}

/// For the overlap check, which a template has one of for each instantiation.
/// Each is compiled for all of them, but runs only where its sizes fit.
template <class T>
auto bits(const T &x, int) -> decltype(void(+x), (cobra_count)x) {
  return (cobra_count)x;
}
template <class T> cobra_count bits(const T &, long) { return 0; }
template <class T>
constexpr auto item_size(T *x, int) -> decltype(sizeof((*x)[0])) {
  return sizeof((*x)[0]);
}
constexpr cobra_size item_size(const volatile void *, long) { return 0; }

/// Whether a pointer, a smart pointer or an optional leads to something.
template <class T> bool exists(T *pointer, int) { return pointer != nullptr; }
template <class T>
auto exists(const T &owner, int) -> decltype(owner.get(), !owner) {
  return !!owner;
}
template <class T>
auto exists(const T &maybe, int) -> decltype(*maybe, maybe.has_value()) {
  return maybe.has_value();
}
template <class T> bool exists(const T &, long) { return true; }

/// Makes an array copyable.
template <class T> struct box {
  T content;
};
template <class T> const box<T> &boxed(const T &content) {
  return *reinterpret_cast<const box<T> *>(__builtin_addressof(content));
}

/// A firstprivate object that needs its constructor and destructor.
template <class T> struct owned : cobra_owned {
  explicit owned(const T &original)
      : cobra_owned{drop}, copy(boxed(original)) {}
  static void drop(cobra_owned *self) { delete static_cast<owned *>(self); }
  static const box<T> &at(void *address) {
    return static_cast<owned *>(static_cast<cobra_owned *>(address))->copy;
  }
  box<T> copy;
};

template <class T> cobra_arg own(const T &original) {
  return {static_cast<cobra_owned *>(new owned<T>(original)), 0,
          COBRA_ARG_OWNED};
}

/// For a task that runs in place, where nobody else frees what own() made.
struct disowner {
  void *address;
  ~disowner() {
    cobra_owned *object = static_cast<cobra_owned *>(address);
    object->destroy(object);
  }
};

// Defined in cobra/abi_exceptions.h, which follows the user's last line. They
// are templates so that a file that does not use them need not have them.
template <class = void> cobra_owned *capture_exception() noexcept;
template <class = void> [[noreturn]] void rethrow(cobra_owned *exception);

/// The body of a closure, which is the task's first argument.
template <class Closure> void run(COBRA_PARAMETERS) {
  (*static_cast<Closure *>(COBRA_ARG(0)))(_cobra_args, _cobra_begin, _cobra_end,
                                          _cobra_save);
}

#ifdef __cpp_exceptions
template <class Closure> void run_catching(COBRA_PARAMETERS) {
  try {
    run<Closure>(_cobra_args, _cobra_begin, _cobra_end, _cobra_save);
  } catch (...) {
    cobra_threw(capture_exception());
  }
}

template <class T = void> void check(cobra_owned *exception) {
  if (exception)
    rethrow<T>(exception);
}

/// Ends a frame whose exception comes after another in serial order.
inline void discard(cobra_frame *frame) {
  if (cobra_owned *exception = frame ? cobra_join(frame) : nullptr)
    exception->destroy(exception);
}

/// Ends a frame inside a handler. Its tasks were forked before the exception
/// being handled was thrown, so one of theirs comes first in serial order.
template <class T = void> [[noreturn]] void unwind(cobra_frame *frame) {
  if (frame)
    check<T>(cobra_join(frame));
  throw;
}
#endif

/// Declared after a local that has a destructor, so that it outlives the tasks.
struct guard {
  cobra_frame *&frame;
  COBRA_ALWAYS_INLINE ~guard() {
    if (COBRA_RARELY(frame))
      cobra_wait_if_unwinding(frame);
  }
};

COBRA_INLINE cobra_owned *join(cobra_frame *&frame) noexcept {
  cobra_frame *open = frame;
  frame = nullptr;
  return cobra_join(open);
}

} // namespace abi
} // namespace cobra

// These pairs name an expression for the block that follows. From C++23, only
// a range-for keeps all its temporaries alive as a range-for must.
#define COBRA_BIND(name) auto &&name =
#define COBRA_BIND_END ;
#if __cpp_range_based_for >= 202211L
#define COBRA_RANGE(name) for (auto &&name : ::cobra::abi::only((
#define COBRA_RANGE_END )))
#else
#define COBRA_RANGE COBRA_BIND
#define COBRA_RANGE_END COBRA_BIND_END
#endif

#ifdef __clang__
#define COBRA_MUTABLE(attributes) attributes mutable
#else
#define COBRA_MUTABLE(attributes) mutable attributes
#endif

#define COBRA_AUTO auto
#define COBRA_JOIN(frame) ::cobra::abi::join(frame)
#define COBRA_CHECK(exception) ::cobra::abi::check(exception)
#define COBRA_OBJECT(x) ::cobra::abi::object<decltype(x)>
#define COBRA_VALUE(x) ::cobra::abi::value<decltype(x)>
#define COBRA_TEMPORARY(x)                                                     \
  ::cobra::abi::temporary(                                                     \
      COBRA_VALUE(x)(static_cast<const COBRA_VALUE(x) &>(x)))
#define COBRA_LIST(...) ::cobra::abi::list({__VA_ARGS__})
#define COBRA_BITS(x) ::cobra::abi::bits(x, 0)
#define COBRA_EXISTS(x) ::cobra::abi::exists(x, 0)
#define COBRA_ITEM_SIZE(x) ::cobra::abi::item_size(__builtin_addressof(x), 0)
#define COBRA_ELEMENT(x) typename ::cobra::abi::element<COBRA_VALUE(x)>::type
#define COBRA_TYPE(x) ::cobra::abi::number<COBRA_ELEMENT(x)>::type
#define COBRA_COUNTER(x) ::cobra::abi::counter<COBRA_VALUE(x)>

#endif
