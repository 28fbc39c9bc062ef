// When a fork becomes a real task, and when a task is offered to thieves. The
// scheduler and the simulation in test/bench share these rules.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace cobra::policy {

/// What a worker knows when it decides.
struct outlook {
  unsigned workers;
  unsigned unclaimed; ///< its offers that nobody has taken
  unsigned unstolen;  ///< tasks it has run since the last steal or beat
};

/// Real tasks that a worker may run for nothing, between two beats, before it
/// concludes that nobody needs its work.
constexpr unsigned patience = 24;

constexpr unsigned log2_of(unsigned workers) {
  return static_cast<unsigned>(std::bit_width(workers - 1));
}

constexpr unsigned most_offers(unsigned workers) { return 4 * workers + 4; }

/// Whether forks should leave the inline path to make work for others.
constexpr bool wants_offers(outlook now) {
  unsigned enough = now.unstolen < patience ? 2 + 2 * log2_of(now.workers) : 1;
  return now.workers > 1 && now.unclaimed < enough;
}

/// Whether a real task is offered rather than run at once. A task that has
/// outlived a beat, or a function that forks in breadth, may be all that feeds
/// the pool, so it offers enough to last while it runs one child itself.
constexpr bool offers(outlook now, bool long_or_broad) {
  return wants_offers(now) || (now.workers > 1 && long_or_broad &&
                               now.unclaimed < most_offers(now.workers));
}

/// A function that forks tiny tasks without end gets through them faster alone
/// than it can hand them out. That is tried when it forks fast, and kept for as
/// long as it is so. Times are in units of the shortest beat.
class fork_stream {
public:
  explicit fork_stream(uint32_t now) : since(now), next_trial(now) {}

  /// Counts a fork, and returns whether to run it without an offer.
  bool keeps_next(uint32_t now) {
    if (now != since)
      review(now);
    ++forks;
    return alone;
  }

private:
  void review(uint32_t now) {
    constexpr unsigned fast = 250, pause = 64; // a failed trial costs 1 in 64
    unsigned rate = forks / (now - since);
    if (alone && rate <= shared_rate) {
      alone = false;
      next_trial = now + pause * (now - since);
    } else if (!alone && rate >= fast &&
               static_cast<int32_t>(now - next_trial) >= 0) {
      alone = true;
      shared_rate = rate;
    }
    since = now;
    forks = 0;
  }

  uint32_t since, next_trial;
  unsigned forks = 0, shared_rate = 0;
  bool alone = false;
};

/// A guess at how often the work was halved to make a task: each fork of a
/// parent tends to be half the one before.
constexpr unsigned rank(unsigned of_parent, unsigned ordinal) {
  return of_parent + ordinal;
}

/// A thief takes the offer of least rank among so many. Taking a small one
/// makes its forker wait, where it can help only that task's descendants.
constexpr unsigned victims_compared = 16;

/// Work that takes about as long as it does to have it stolen and joined.
constexpr int64_t crumb_ns = 1500;

/// How many iterations make a crumb, if `done` of them took `took_ns`.
constexpr uint64_t crumb(uint64_t done, int64_t took_ns) {
  return std::min(done, uint64_t{1} << 40) * crumb_ns /
         static_cast<uint64_t>(took_ns + 1);
}

/// A thief starts late, the news of its end takes time, and its core may be the
/// slower or the faster. So a worker keeps a lead, in sixteenths of a crumb,
/// and moves it after each run of the loop towards where both would end
/// together.
constexpr int first_lead = 8;
constexpr int next_lead(int lead, bool thief_was_late) {
  return std::clamp(lead + (thief_was_late ? 1 : -1), -32, 48);
}

/// A part of a loop, in units of one or more iterations.
struct range {
  uint64_t left;        ///< yet to be run by this worker
  uint64_t whole;       ///< in the loop
  uint64_t crumb = 0;   ///< as expected; 0 if a unit is more, or nobody knows
  int64_t lead = 0;     ///< how many more units to keep than to offer
  uint64_t done = 0;    ///< by this worker so far
  bool is_guess = true; ///< the crumb may be wrong
};

/// How much a worker offers of its range; 0 for nothing. The halves of one
/// range reach every worker without waiting for an iteration to end.
constexpr uint64_t split(outlook now, range part) {
  unsigned enough = now.unstolen < patience ? log2_of(now.workers) : 1;
  if (now.workers == 1 || now.unclaimed >= enough)
    return 0;
  bool over_its_share = part.done == 0 && part.is_guess &&
                        part.left - part.left / 3 > part.whole / now.workers;
  if (!over_its_share && part.left / 4 < part.crumb)
    return 0;
  auto most = static_cast<int64_t>((part.left - 1) / 2);
  return (part.left -
          static_cast<uint64_t>(std::clamp(part.lead, -most / 2, most))) /
         2;
}

constexpr uint64_t largest_piece = 128;

/// How many units of unknown cost to run before deciding again. The count
/// starts over at each beat, so it stays 1 for long iterations.
constexpr uint64_t next_piece(uint64_t piece) {
  return std::min<uint64_t>(4 * piece, largest_piece);
}

/// Most of the units that are left stay behind for a thief, unless they are
/// expected to be only a few crumbs, and enough have run for a beat to have
/// belied that. `step` units are known to be cheap.
constexpr uint64_t piece_within(uint64_t piece, uint64_t step, unsigned workers,
                                range part) {
  uint64_t least = std::min({4 * std::min(part.crumb, largest_piece * step),
                             16 * std::min(part.done, largest_piece * step),
                             part.whole / workers / 2 + 1});
  if (workers > 1)
    piece = std::min(piece, part.left / 4 + 1);
  return std::min(part.left, std::max({piece, least, step}));
}

} // namespace cobra::policy
