// What printf and scanf do through their variable arguments.
#include "check/formats.h"

#include "check/wrap.h"

namespace cobra::check {
namespace {

bool is_among(char letter, const char *set) {
  return letter && strchr(set, letter);
}

/// Walks a format, and its arguments with it.
class format_reader {
public:
  format_reader(const char *format, va_list given) : next(format) {
    reads_string(format);
    va_copy(arguments, given);
  }
  format_reader(const format_reader &) = delete;
  ~format_reader() { va_end(arguments); }

  /// Moves past the next percent sign that begins a conversion.
  bool find_conversion() {
    while ((next = strchr(next, '%')) && next[1] == '%')
      next += 2;
    if (!next)
      return false;
    ++next;
    return *next && next[strspn(next, "0123456789")] != '$';
  }

  void print() {
    next += strspn(next, "-+ #0'I");
    printed_number();
    size_t precision = skip('.') ? printed_number() : unlimited;
    read_length();
    char letter = take_letter();
    if (letter == 'S' || (letter == 's' && length == 'l'))
      reads_string(va_arg(arguments, const wchar_t *), precision);
    else if (letter == 's')
      reads_string(va_arg(arguments, const char *), precision);
    else if (letter == 'n')
      writes(va_arg(arguments, void *), integer_bytes());
    else if (is_among(letter, "aAeEfFgG"))
      length == 'L' ? drop<long double>() : drop<double>();
    else if (letter == 'p' || integer_bytes() > sizeof(int))
      drop<long long>();
    else if (letter != 'm')
      drop<int>();
  }

  /// Counts down `assigned`. False at the first conversion that did not assign.
  bool scan(int &assigned) {
    bool is_dropped = skip('*');
    size_t width = number();
    bool allocates = skip('m');
    read_length();
    char letter = take_letter();
    if (letter == '[')
      skip_set();
    if (is_dropped)
      return true;
    if (letter != 'n' && assigned-- <= 0)
      return false;
    void *target = va_arg(arguments, void *);
    writes(target,
           allocates ? sizeof(void *) : scanned_bytes(letter, width, target));
    return true;
  }

private:
  template <class T> void drop() { (void)va_arg(arguments, T); }

  bool skip(char letter) { return *next == letter && take_letter(); }
  char take_letter() { return *next ? *next++ : '\0'; }

  void skip_set() {
    skip('^');
    skip(']');
    next += strcspn(next, "]");
  }

  size_t number() {
    size_t value = 0;
    while (is_among(*next, "0123456789"))
      value = 10 * value + (*next++ - '0');
    return value;
  }

  size_t printed_number() {
    if (!skip('*'))
      return number();
    int given = va_arg(arguments, int);
    return given < 0 ? unlimited : given;
  }

  void read_length() {
    length = is_among(*next, "hlLqjzZt") ? *next++ : '\0';
    if (is_among(length, "hl") && skip(length))
      length = length == 'h' ? 'H' : 'L';
  }

  size_t integer_bytes() const {
    return length == 'H'   ? sizeof(char)
           : length == 'h' ? sizeof(short)
           : length        ? sizeof(long long)
                           : sizeof(int);
  }

  size_t scanned_bytes(char letter, size_t width, const void *target) const {
    bool is_wide = length == 'l' || is_among(letter, "CS");
    if (is_among(letter, "cC"))
      return std::max<size_t>(width, 1) * (is_wide ? sizeof(wchar_t) : 1);
    if (is_among(letter, "sS["))
      return is_wide ? bytes_of(static_cast<const wchar_t *>(target))
                     : bytes_of(static_cast<const char *>(target));
    if (is_among(letter, "aAeEfFgG"))
      return length == 'L'   ? sizeof(long double)
             : length == 'l' ? sizeof(double)
                             : sizeof(float);
    return letter == 'p' ? sizeof(void *) : integer_bytes();
  }

  const char *next;
  va_list arguments;
  char length = 0; ///< with H for hh, and L for ll too
};

} // namespace

void note_printed(const char *format, va_list arguments) {
  for (format_reader reader(format, arguments); reader.find_conversion();)
    reader.print();
}

void note_scanned(const char *format, va_list arguments, int assigned) {
  format_reader reader(format, arguments);
  while (assigned >= 0 && reader.find_conversion() && reader.scan(assigned))
    continue;
}

} // namespace cobra::check
