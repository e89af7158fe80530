// The backward pass of repair, which turns the powers requested of storage units into feasible ones. It runs once for
// each problem. Its result lets one forward pass (repair-inl.hpp) repair any candidate without looking ahead.
//
// A store is a storage unit, and its level is the energy or water that it holds. All stores share one bus, which limits
// their total power. Powers are positive when charging.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gridfront/problems/repair/envelope.hpp"
#include "gridfront/problems/repair/fleet.hpp"

namespace gridfront::detail::problems {

/// For each store and time step, the powers allowed and the envelope: the levels from which the store can still meet
/// all later limits and close its cycle, that is, return to its initial level when required.
class RepairPlan {
 public:
  struct StoreStep {
    /// The store's window: the powers that its ratings and the bus allow, if all other stores run the opposite way at
    /// full power.
    Range window_kw;
    /// The part of the window that the envelopes assume to be available. It is the whole window, except where the
    /// strict plan (see RepairPlans) divides the bus's capacity.
    Range reserved_kw;
    std::size_t first_range = 0;  ///< With `range_count`, locates the ranges that envelope() returns.
    std::size_t range_count = 0;
  };

  /// The limits of store number `store` in a time step.
  [[nodiscard]] const StoreStep& at(std::size_t step, std::size_t store) const {
    return steps_[step * stores_ + store];
  }
  /// The ranges in which the store's level must lie at the end of the step.
  [[nodiscard]] std::span<const Range> envelope(const StoreStep& step) const {
    return {ranges_.data() + step.first_range, step.range_count};
  }
  /// Whether several stores, each within its own window, could together exceed a limit of the bus.
  [[nodiscard]] bool is_contested(std::size_t step) const { return contested_[step] != 0; }

 private:
  friend class RepairPlanner;

  std::size_t stores_ = 0;
  std::vector<StoreStep> steps_;
  std::vector<Range> ranges_;
  std::vector<char> contested_;
};

/// If stores compete for the bus, no single plan both accepts every feasible schedule and guarantees that the cycles
/// close. There is therefore a plan for each purpose.
struct RepairPlans {
  /// An outer approximation. It assumes that each store has its whole window, so a feasible schedule passes unchanged.
  RepairPlan lenient;
  /// An inner approximation. It divides the bus's capacity among the stores in advance, so the cycles always close. It
  /// is absent if `lenient` already guarantees that, or if a store's share cannot make up for its self-discharge.
  std::optional<RepairPlan> strict;
  bool always_close = true;  ///< Whether one of the two plans guarantees that the cycles close.
};

/// Throws InputError if some store has no feasible schedule. The message gives the limit, the first step at which it is
/// missed, and the shortfall.
[[nodiscard]] RepairPlans plan_repair(const Fleet& fleet);

}  // namespace gridfront::detail::problems
