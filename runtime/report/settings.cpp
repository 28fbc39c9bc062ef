// The COBRA_ environment variables.
#include "report/settings.h"

#include "os/message.h"
#include "report/stats.h"

#include <charconv>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <sysexits.h>

namespace cobra {

constinit runtime_settings loaded_settings;

namespace {

using std::string_view;

constexpr uint64_t max_faults = 10'000'000;
constexpr uint64_t max_seconds = 1'000'000'000;

/// Removes and returns the text up to `separator`.
string_view take_until(string_view &text, char separator) {
  size_t length = std::min(text.find(separator), text.size());
  string_view head(text.begin(), text.begin() + length);
  text.remove_prefix(std::min(length + 1, text.size()));
  return head;
}

std::optional<uint64_t> parse_number(string_view text, uint64_t most) {
  uint64_t value = 0;
  auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || value > most)
    return {};
  return value;
}

std::optional<os::nanoseconds> parse_seconds(string_view text) {
  // The program may have set a locale with a decimal comma.
  locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  char *end = nullptr; // the variable's own terminator bounds the scan
  double seconds = strtod_l(text.begin(), &end, plain);
  freelocale(plain);
  if (text.empty() || end != text.end() ||
      !(seconds >= 0 && seconds <= max_seconds))
    return {};
  return static_cast<os::nanoseconds>(seconds * os::second);
}

const char *variable(const char *name) {
  const char *value = getenv(name);
  return value && *value ? value : nullptr;
}

[[noreturn]] void reject(const char *name, const char *expected) {
  (os::message() << "cannot use " << name << "=" << getenv(name)
                 << ": expected " << expected)
      .exit(EX_USAGE);
}

/// Which of two words a variable holds; the first if it is not set.
bool is_second_of(const char *name, string_view first, string_view second,
                  const char *expected) {
  const char *value = variable(name);
  if (value && value != first && value != second)
    reject(name, expected);
  return value && value == second;
}

[[gnu::constructor(101)]] void load_settings() {
  if (const char *text = variable("COBRA_WORKERS")) {
    loaded_settings.workers =
        static_cast<unsigned>(parse_number(text, max_workers).value_or(0));
    if (loaded_settings.workers == 0)
      reject("COBRA_WORKERS", "a whole number from 1 to 16384");
  }
  if (const char *text = variable("COBRA_INJECT")) {
    std::optional<injection_plan> plan = parse_injection(text);
    if (!plan)
      reject("COBRA_INJECT",
             "replay, or faults=N,over=SECONDS[,seed=S][,percolate=root]");
    loaded_settings.inject = *plan;
  }
  loaded_settings.stats = is_second_of("COBRA_STATS", "0", "1", "0 or 1");
  loaded_settings.poison_by_protection =
      is_second_of("COBRA_POISON", "auto", "protect", "auto or protect");
  if (const char *path = variable("COBRA_TRACE"))
    loaded_settings.trace_file = strdup(path);
  prepare_reports();
}

} // namespace

std::optional<injection_plan> parse_injection(const char *text) {
  string_view rest = text;
  injection_plan plan;
  if (rest == "replay") {
    plan.replay = true;
    return plan;
  }
  if (rest.ends_with(','))
    return {};
  std::optional<uint64_t> faults;
  std::optional<os::nanoseconds> over;
  while (!rest.empty()) {
    string_view value = take_until(rest, ',');
    string_view key = take_until(value, '=');
    bool understood = false;
    if (key == "faults" && !faults)
      understood = (faults = parse_number(value, max_faults)).has_value();
    else if (key == "over" && !over)
      understood = (over = parse_seconds(value)).has_value();
    else if (key == "seed" && !plan.seed)
      understood = (plan.seed = parse_number(value, UINT64_MAX)).has_value();
    else if (key == "percolate" && !plan.to_root)
      understood = plan.to_root = value == "root";
    if (!understood)
      return {};
  }
  if (!faults || !over)
    return {};
  plan.faults = static_cast<unsigned>(*faults);
  plan.over = *over;
  return plan;
}

} // namespace cobra
