#pragma once

#include <cstddef>
#include <functional>

namespace gridfront::detail::experiments::speed {

/// How many the calling thread executes in `work`; 0 where they cannot be counted. Virtual machines seldom have the
/// processor's counters, so it traps each one, which is some thousand times slower.
[[nodiscard]] std::size_t count_instructions(const std::function<void()>& work);

inline constexpr std::size_t cycles_in_spin = 30'000'000;

/// Takes that many cycles, which tells the clock's speed.
void spin();

}  // namespace gridfront::detail::experiments::speed
