// Shadow memory: for each byte of the program's, the accesses that a later one
// could conflict with.
#pragma once

#include "check/containers.h"
#include "check/stamp.h"

namespace cobra::check {

/// The history of a word of four bytes, or of one byte.
struct cell {
  stamp write, read;
  bool operator==(const cell &) const = default;
};

/// In place of `write`: the word's bytes differ, and each has its own cell.
constexpr stamp split_mark = end_of_time;
/// In place of `write`: `read` is the index of a history with locks in it.
constexpr stamp guarded_mark = end_of_time + 1;

constexpr size_t word_bytes = 4;

class shadow_memory {
public:
  /// The cells for so many bytes lie side by side.
  static constexpr size_t chunk_bytes = size_t{1} << 24;

  struct chunk {
    cell words[chunk_bytes / word_bytes];
    cell bytes[chunk_bytes];

    cell &word_at(uintptr_t address) {
      return words[address % chunk_bytes / word_bytes];
    }
    cell &byte_at(uintptr_t address) { return bytes[address % chunk_bytes]; }
  };

  void open();
  void close();

  /// Null if no task has come near the address.
  chunk *find(uintptr_t address) const { return chunks[index_of(address)]; }
  chunk &at(uintptr_t address) {
    chunk *found = find(address);
    return found ? *found : add(address);
  }

  /// The cell of a byte, be it its own or its word's.
  cell cell_at(uintptr_t address) {
    cell word = at(address).word_at(address);
    return word.write == split_mark ? at(address).byte_at(address) : word;
  }

private:
  static constexpr size_t most_chunks = (size_t{1} << 48) / chunk_bytes;
  static size_t index_of(uintptr_t address) {
    return address / chunk_bytes % most_chunks;
  }
  chunk &add(uintptr_t address);

  chunk **chunks = nullptr;
  list<chunk *> mapped;
};

} // namespace cobra::check
