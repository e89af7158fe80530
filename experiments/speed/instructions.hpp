// Counts instructions and clock cycles for the speed benchmark without hardware counters, which virtual machines seldom
// provide.
#pragma once

#include <cstddef>
#include <functional>

namespace gridfront::detail::experiments::speed {

/// Returns the number of instructions that the calling thread executes in `work`, or 0 on processors other than x86-64.
/// It single-steps with the trap flag, which makes `work` some thousand times slower.
[[nodiscard]] std::size_t count_instructions(const std::function<void()>& work);

/// About 10 ms at 3 GHz, which is long enough to time accurately.
inline constexpr std::size_t cycles_in_spin = 30'000'000;

/// Runs a chain of dependent multiplications that takes `cycles_in_spin` clock cycles, assuming three cycles for each.
/// Timing this function therefore gives the clock frequency.
void spin();

}  // namespace gridfront::detail::experiments::speed
