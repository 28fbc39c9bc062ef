// A list and a table. They take their memory from the C library's allocator
// behind the check's back, and have no destructor: the program's own
// destructors may fork.
#pragma once

#include "os/message.h"

#include <cstdint>
#include <cstring>

extern "C" {
void *__libc_malloc(size_t bytes);
void *__libc_calloc(size_t count, size_t bytes);
void *__libc_realloc(void *block, size_t bytes);
void *__libc_memalign(size_t alignment, size_t bytes);
void __libc_free(void *block);
}

namespace cobra::check {

template <class T> T *allocated(void *block) {
  if (!block)
    (os::message() << "--cobra-check is out of memory").abort();
  return static_cast<T *>(block);
}

template <class T> T *allocate_zeroed(size_t count = 1) {
  return allocated<T>(__libc_calloc(count, sizeof(T)));
}

/// Of trivially copyable items.
template <class T> class list {
public:
  T *begin() const { return first; }
  T *end() const { return last; }
  size_t size() const { return last - first; }
  bool empty() const { return first == last; }
  T &operator[](size_t index) const { return first[index]; }
  T &back() const { return last[-1]; }

  T &push(const T &item) {
    if (last == limit) [[unlikely]]
      grow();
    return *last++ = item;
  }
  void pop() { --last; }
  void truncate(size_t count) { last = first + count; }

  template <class Test> void erase_if(Test goes) {
    T *kept = first;
    for (T &item : *this)
      if (!goes(item))
        *kept++ = item;
    last = kept;
  }

  void release() {
    __libc_free(first);
    *this = {};
  }

private:
  [[gnu::noinline]] void grow() {
    size_t count = size(), room = count ? 2 * count : 1;
    first = allocated<T>(__libc_realloc(first, room * sizeof(T)));
    last = first + count;
    limit = first + room;
  }

  T *first = nullptr, *last = nullptr, *limit = nullptr;
};

/// From nonzero numbers to numbers, which start as zero.
class table {
public:
  uint64_t at(uint64_t key) const { return room ? slot_for(key).value : 0; }

  uint64_t &operator[](uint64_t key) {
    if (2 * used >= room)
      grow();
    slot &found = slot_for(key);
    used += !found.key;
    found.key = key;
    return found.value;
  }

  void release() {
    __libc_free(slots);
    *this = {};
  }

private:
  struct slot {
    uint64_t key, value;
  };

  slot &slot_for(uint64_t key) const {
    for (size_t index = key * 0x9e3779b97f4a7c15 >> 32;; ++index)
      if (slot &each = slots[index & (room - 1)]; each.key == key || !each.key)
        return each;
  }

  void grow() {
    table old = *this;
    room = room ? 2 * room : 16;
    slots = allocate_zeroed<slot>(room);
    for (size_t index = 0; index < old.room; ++index)
      if (old.slots[index].key)
        slot_for(old.slots[index].key) = old.slots[index];
    old.release();
  }

  slot *slots = nullptr;
  size_t used = 0, room = 0;
};

} // namespace cobra::check
