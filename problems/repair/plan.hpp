#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "gridfront/problems/repair/envelope.hpp"
#include "gridfront/problems/repair/fleet.hpp"

namespace gridfront::detail::problems {

/// What repair works out once, backwards from each closing step, so that one forward pass can mend any request.
class RepairPlan {
 public:
  struct StoreStep {
    Range window_kw;    ///< What it could do if all other stores helped it.
    Range reserved_kw;  ///< What the plan counts on it being free to do.
    std::size_t first_range = 0;
    std::size_t range_count = 0;
  };

  [[nodiscard]] const StoreStep& at(std::size_t step, std::size_t store) const {
    return steps_[step * stores_ + store];
  }
  /// Where the store's level must be at the end of the step.
  [[nodiscard]] std::span<const Range> envelope(const StoreStep& step) const {
    return {ranges_.data() + step.first_range, step.range_count};
  }
  /// Whether the stores, each within its window, could together overstep the bus's room.
  [[nodiscard]] bool is_contested(std::size_t step) const { return contested_[step] != 0; }

 private:
  friend class Planner;

  std::size_t stores_ = 0;
  std::vector<StoreStep> steps_;
  std::vector<Range> ranges_;
  std::vector<char> contested_;
};

/// Where stores compete for the bus, no one set of envelopes both admits every feasible schedule and is sure to close.
struct RepairPlans {
  /// Rules out only what no help from the other stores could save, so a feasible schedule passes unchanged.
  RepairPlan lenient;
  /// Shares the bus's room out in advance, so the cycle always closes. There is none where `lenient` is already sure
  /// to, or where self-discharge outruns a store's share.
  std::optional<RepairPlan> strict;
  bool always_close = true;
};

/// Throws InputError, with the limit, the first step and the shortfall, if a store cannot meet its limits at all.
[[nodiscard]] RepairPlans plan_repair(const Fleet& fleet);

}  // namespace gridfront::detail::problems
