// Pages: getting, guarding, replacing and destroying them.
#include "os/mapping.h"

#include "os/message.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sysexits.h>
#include <unistd.h>

namespace cobra::os {
namespace {

void *map_anonymous(size_t bytes, int protection) {
  void *pages =
      mmap(nullptr, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages == MAP_FAILED ? nullptr : pages;
}

/// Calls `visit` with the start of each line of a file until it returns true.
template <class Visitor> void scan_lines(const char *path, Visitor visit) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return;
  char block[2048], line[80];
  size_t length = 0;
  bool done = false;
  for (ssize_t got; !done && (got = read(file, block, sizeof block)) > 0;) {
    for (ssize_t i = 0; i < got && !done; ++i) {
      if (block[i] == '\n') {
        line[length] = 0;
        length = 0;
        done = visit(line);
      } else if (length < sizeof line - 1) {
        line[length++] = block[i];
      }
    }
  }
  close(file);
}

std::optional<mapping> parse_mapping(char *line) {
  address_range range;
  range.begin = strtoull(line, &line, 16);
  if (*line != '-')
    return {};
  range.end = strtoull(line + 1, &line, 16);
  const char *mode = line + 1;
  access rights = mode[1] == 'w'   ? access::read_write
                  : mode[0] == 'r' ? access::read
                                   : access::none;
  return mapping{range, rights, mode[2] == 'x', mode[3] == 's'};
}

/// This goes round libc, where a sanitizer would check the addresses.
long copy_by_kernel(long call, void *own, uintptr_t other, size_t bytes) {
  iovec local{own, bytes}, remote{reinterpret_cast<void *>(other), bytes};
  return syscall(call, long{getpid()}, &local, 1UL, &remote, 1UL, 0UL);
}

bool transfer(long call, void *own, uintptr_t other, size_t bytes) {
  long done = copy_by_kernel(call, own, other, bytes);
  if (done < 0 && errno != EFAULT)
    (message() << "unrecoverable fault: lost and protected pages need "
                  "process_vm_readv, which this system refuses")
        .exit(EX_TEMPFAIL);
  return done == static_cast<long>(bytes);
}

} // namespace

size_t page_size() { return static_cast<size_t>(getpagesize()); }

void *try_map(size_t bytes) {
  return map_anonymous(bytes, PROT_READ | PROT_WRITE);
}

void *map(size_t bytes) {
  void *pages = try_map(bytes);
  if (!pages)
    (message() << "out of memory").abort();
  return pages;
}

void unmap(void *address, size_t bytes) { munmap(address, bytes); }

void *try_grow(void *address, size_t bytes, size_t new_bytes) {
  void *pages = mremap(address, bytes, new_bytes, MREMAP_MAYMOVE);
  return pages == MAP_FAILED ? nullptr : pages;
}

bool set_access(uintptr_t address, size_t bytes, access rights) {
  int protection = rights == access::none   ? PROT_NONE
                   : rights == access::read ? PROT_READ
                                            : PROT_READ | PROT_WRITE;
  return mprotect(reinterpret_cast<void *>(address), bytes, protection) == 0;
}

bool move_pages(void *source, uintptr_t target, size_t bytes, access rights) {
  return set_access(reinterpret_cast<uintptr_t>(source), bytes, rights) &&
         mremap(source, bytes, bytes, MREMAP_MAYMOVE | MREMAP_FIXED, target) !=
             MAP_FAILED;
}

void *try_map_code(size_t bytes) {
  return map_anonymous(bytes, PROT_READ | PROT_WRITE | PROT_EXEC);
}

bool try_read(void *to, uintptr_t from, size_t bytes) {
  return transfer(SYS_process_vm_readv, to, from, bytes);
}

bool read_if_mapped(void *to, uintptr_t from, size_t bytes) {
  const int before = errno;
  long done = copy_by_kernel(SYS_process_vm_readv, to, from, bytes);
  bool copied = done == static_cast<long>(bytes);
  if (done < 0 && errno != EFAULT) {
    std::optional<mapping> found = mapping_at(from);
    copied = found && found->rights != access::none && found->range.contains(from + bytes - 1);
    if (copied)
      std::copy_n(reinterpret_cast<const volatile char *>(from), bytes, static_cast<char *>(to));
  }
  errno = before;
  return copied;
}

bool try_write(uintptr_t to, const void *from, size_t bytes) {
  return transfer(SYS_process_vm_writev, const_cast<void *>(from), to, bytes);
}

std::optional<mapping> mapping_at(uintptr_t address) {
  std::optional<mapping> found;
  scan_lines("/proc/self/maps", [&](char *line) {
    if (auto next = parse_mapping(line); next && next->range.contains(address))
      found = next;
    return found.has_value();
  });
  return found;
}

size_t backing_page_size(uintptr_t address) {
  // Only hugetlbfs loses more than a base page at once, and only its mappings
  // refuse this harmless advice. Asking that first spares reading smaps,
  // which walks every page table.
  auto *page = reinterpret_cast<void *>(align_down(address, page_size()));
  if (madvise(page, page_size(), MADV_COLD) == 0)
    return page_size();

  constexpr char key[] = "KernelPageSize:";
  size_t size = page_size();
  bool inside = false;
  scan_lines("/proc/self/smaps", [&](char *line) {
    if (auto next = parse_mapping(line))
      inside = next->range.contains(address);
    if (!inside || strncmp(line, key, sizeof key - 1) != 0)
      return false;
    size = strtoull(line + sizeof key - 1, nullptr, 10) * 1024;
    return true;
  });
  return size;
}

bool poison_page(uintptr_t page) {
  // From Linux 6.6's linux/userfaultfd.h, which Debian 12 predates.
  struct poison_request {
    uffdio_range range;
    uint64_t mode;
    int64_t updated;
  };
  constexpr uint64_t poison_feature = 1 << 14;
  constexpr unsigned long poison_ioctl = _IOWR(UFFDIO, 8, poison_request);

  auto file = static_cast<int>(
      syscall(SYS_userfaultfd, O_CLOEXEC | UFFD_USER_MODE_ONLY));
  if (file < 0)
    return false;
  // With the SIGBUS feature, a thread that touches the page between the last
  // two steps faults instead of waiting or seeing zeros.
  uffdio_api api{UFFD_API, poison_feature | UFFD_FEATURE_SIGBUS, 0};
  uffdio_register watch{{page, page_size()}, UFFDIO_REGISTER_MODE_MISSING, 0};
  poison_request request{watch.range, 0, 0};
  bool done = ioctl(file, UFFDIO_API, &api) == 0 &&
              ioctl(file, UFFDIO_REGISTER, &watch) == 0 &&
              madvise(reinterpret_cast<void *>(page), page_size(),
                      MADV_DONTNEED) == 0 &&
              ioctl(file, poison_ioctl, &request) == 0;
  close(file);
  return done;
}

} // namespace cobra::os
