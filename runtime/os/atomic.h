// A short name for the memory ordering that most of the runtime uses.
#pragma once

#include <atomic>

namespace cobra {

constexpr auto relaxed = std::memory_order_relaxed;

} // namespace cobra
