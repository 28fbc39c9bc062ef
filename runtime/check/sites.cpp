// From addresses in code to the user's source lines. An address is looked up
// when it first makes an access: whether its line is the user's decides what
// must be remembered.
#include "check/sites.h"

#include "check/checker.h"
#include "check/modules.h"

#include <algorithm>
#include <climits>
#include <cstdio>
#include <string_view>
#include <unistd.h>
#include <unwind.h>

namespace cobra::check {

site_cache recent_sites;

void site_cache::clear() {
  for (std::atomic<uint64_t> &entry : entries)
    entry.store(0, std::memory_order_relaxed);
}

namespace {

struct checked_module {
  module loaded;
  line_table lines;
};

/// Added to a site in `site_by_address`.
constexpr uint64_t counting_bit = most_sites;

os::spin_lock sites_lock; // for all that follows
list<checked_module> modules;
list<const char *> files;
list<place> places; // from first_user_site on
table site_by_line, site_by_address;
char first_directory[PATH_MAX];

[[gnu::constructor]] void note_directory() {
  if (!getcwd(first_directory, sizeof first_directory))
    first_directory[0] = 0;
}

bool is_system_header(std::string_view file) {
  auto has = [&](const char *part) { return file.find(part) != file.npos; };
  return file.starts_with("/usr/include/") || file.starts_with("/usr/lib/") ||
         file.starts_with("/usr/local/include/") || has("/include/c++/") ||
         has("/lib/gcc/") || has("/lib/clang/") || has("cobra/abi") ||
         has("<cobra>/") || file.ends_with("/cobra.hpp");
}

bool is_counting_header(std::string_view file) {
  return file.ends_with("/atomicity.h") || file.ends_with("/shared_ptr.h") ||
         file.ends_with("/shared_count.h");
}

/// Debug information has absolute paths, and a fork what the compiler was
/// given.
const char *shortened(const char *file) {
  if (size_t length = strlen(first_directory);
      length && strncmp(file, first_directory, length) == 0 &&
      file[length] == '/')
    file += length + 1;
  while (file[0] == '.' && file[1] == '/')
    file += 2;
  return file;
}

size_t intern_file(const char *name) {
  auto *known = std::ranges::find_if(
      files, [&](const char *each) { return strcmp(each, name) == 0; });
  if (known != files.end())
    return known - files.begin();
  size_t bytes = strlen(name) + 1;
  files.push(
      static_cast<char *>(memcpy(allocate_zeroed<char>(bytes), name, bytes)));
  return files.size() - 1;
}

site intern_line(place line) {
  size_t file = intern_file(shortened(line.file));
  uint64_t &known = site_by_line[(file + 1) << 32 | unsigned(line.line)];
  if (!known) {
    known = first_user_site + places.size();
    if (known == most_sites)
      (os::message() << "--cobra-check has met too many source lines").abort();
    places.push({files[file], line.line});
  }
  return known;
}

/// For a module whose debug information has been stripped.
site intern_offset(const module &owner, uintptr_t address) {
  char name[PATH_MAX];
  snprintf(name, sizeof name, "%s+%#zx", *owner.name ? owner.name : "program",
           address - owner.base);
  return intern_line({name, 0});
}

uint64_t read_site(checked_module &owner, uintptr_t address) {
  uint64_t found = 0;
  owner.lines.visit(
      owner.loaded, address,
      [](void *data, const char *file, int line) {
        uint64_t &found = *static_cast<uint64_t *>(data);
        bool is_users = line != 0 && !is_system_header(file);
        if (!is_users && is_counting_header(file))
          found |= counting_bit;
        found = (found & counting_bit) |
                (is_users ? intern_line({file, line}) : in_library);
        return is_users;
      },
      &found);
  return found ? found : intern_offset(owner.loaded, address);
}

uint64_t classify(uintptr_t address) {
  for (checked_module &each : modules)
    if (each.loaded.range.contains(address))
      return read_site(each, address);
  return module_at(&modules).range.contains(address) ? in_library
                                                     : in_foreign_code;
}

uint64_t look_up(uintptr_t return_address) {
  os::locked hold(sites_lock);
  uint64_t found = site_by_address.at(return_address);
  if (!found)
    site_by_address[return_address] = found = classify(return_address - 1);
  recent_sites.add(return_address, found % most_sites);
  return found;
}

site site_returned_to(uintptr_t address) {
  uint64_t found = recent_sites.find(address);
  return found < most_sites ? found : look_up(address) % most_sites;
}

/// Slow, but right for any code.
site unwind_to_user() {
  site found = no_site;
  _Unwind_Backtrace(
      [](_Unwind_Context *context, void *data) {
        uintptr_t address = _Unwind_GetIP(context);
        site each = address ? site_returned_to(address) : no_site;
        if (!is_user_site(each))
          return _URC_NO_REASON;
        *static_cast<site *>(data) = each;
        return _URC_END_OF_STACK;
      },
      &found);
  return found ? found
               : site_at(self.running ? self.running->fork : place{"?", 0});
}

} // namespace

site calling_site() {
  struct frame {
    const frame *caller;
    uintptr_t return_address;
  };
  for (auto *each = static_cast<const frame *>(__builtin_frame_address(0));;
       each = each->caller) {
    site found = site_returned_to(each->return_address);
    if (is_user_site(found))
      return found;
    // An object built without the check may have left anything in the register.
    constexpr ptrdiff_t largest_frame = 1 << 16;
    if (found == in_foreign_code || each->caller <= each ||
        each->caller > each + largest_frame / sizeof(frame))
      return unwind_to_user();
  }
}

site site_at(place line) {
  os::locked hold(sites_lock);
  return intern_line(line);
}

place place_of(site line) {
  os::locked hold(sites_lock);
  return places[line - first_user_site];
}

bool counts_references(const void *return_address) {
  return look_up(reinterpret_cast<uintptr_t>(return_address)) & counting_bit;
}

void add_checked_module(const void *address) {
  module added = module_at(address);
  os::locked hold(sites_lock);
  // One that has been unloaded may have had the same addresses.
  modules.erase_if([&](const checked_module &each) {
    return each.loaded.unloads != added.unloads &&
           each.loaded.range.begin < added.range.end &&
           added.range.begin < each.loaded.range.end;
  });
  if (std::ranges::any_of(modules, [&](const checked_module &each) {
        return each.loaded.base == added.base;
      }))
    return;
  modules.push({added, {}});
  if (!places.empty()) {
    site_by_address.release();
    recent_sites.clear();
  }
}

} // namespace cobra::check
