// Saving and restoring.
#include "sched/undo_log.h"

#include <cstdint>
#include <gtest/gtest.h>
#include <numeric>

namespace {

void save(cobra::undo_log &log, const void *address, size_t bytes) {
  auto begin = reinterpret_cast<uintptr_t>(address);
  const cobra_span span{begin, begin + bytes, bytes, bytes};
  ASSERT_TRUE(log.reserve(span));
  log.save(span);
}

TEST(undo_log, restores_the_oldest_value) {
  cobra::undo_log log;
  char text[] = "abc";
  save(log, text, 3);
  text[1] = 'X';
  save(log, text + 1, 1);
  text[1] = 'Y';
  log.restore(0);
  EXPECT_STREQ(text, "abc");
}

TEST(undo_log, restores_only_what_follows_the_mark) {
  cobra::undo_log log;
  int outer = 1, inner = 2;
  save(log, &outer, sizeof outer);
  size_t mark = log.size();
  save(log, &inner, sizeof inner);
  outer = inner = 0;
  log.restore(mark);
  EXPECT_EQ(outer, 0);
  EXPECT_EQ(inner, 2);
}

TEST(undo_log, keeps_its_content_as_it_grows) {
  cobra::undo_log log;
  std::vector<int> data(1 << 20);
  std::iota(data.begin(), data.end(), 0);
  const std::vector<int> original = data;
  for (size_t at = 0; at < data.size(); at += 4096)
    save(log, &data[at], 4096 * sizeof(int));
  std::ranges::fill(data, -1);
  log.restore(0);
  EXPECT_EQ(data, original);
}

TEST(undo_log, leaves_the_gaps_of_a_span_alone) {
  for (size_t bytes : {1, 3, 4, 8, 12}) {
    cobra::undo_log log;
    std::string text(5 * 16, 'a');
    auto begin = reinterpret_cast<uintptr_t>(text.data());
    const cobra_span span{begin, begin + text.size(), bytes, 16};
    ASSERT_TRUE(log.reserve(span));
    log.save(span);
    std::ranges::fill(text, 'b');
    log.restore(0);
    for (size_t at = 0; at < text.size(); ++at)
      EXPECT_EQ(text[at], at % 16 < bytes ? 'a' : 'b');
  }
}

TEST(undo_log, says_when_it_cannot_grow) {
  EXPECT_FALSE(cobra::undo_log().reserve({0, SIZE_MAX / 8, 1, 1}));
}

} // namespace
