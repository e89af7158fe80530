#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/dispatch/plant.hpp"

namespace gridfront::detail::problems::dispatch {

enum class Goal { profit, cost, self_sufficiency, clean_index, co2 };

inline constexpr std::array all_goals = {Goal::profit, Goal::cost, Goal::self_sufficiency, Goal::clean_index,
                                         Goal::co2};

/// A number for each goal.
struct Scores {
  std::array<double, all_goals.size()> values{};
  /// What the shares are of, so that those of several horizons can be pooled.
  double load_kwh = 0;
  double charged_kwh = 0;

  [[nodiscard]] double& operator[](Goal goal) { return values[static_cast<std::size_t>(goal)]; }
  [[nodiscard]] double operator[](Goal goal) const { return values[static_cast<std::size_t>(goal)]; }
};

[[nodiscard]] Objective objective_of(Goal goal);
/// Whether it is a share of some energy, rather than an amount.
[[nodiscard]] constexpr bool is_share(Goal goal) {
  return goal == Goal::self_sufficiency || goal == Goal::clean_index;
}

/// What the plant lacks for the goal to have a value, if anything.
[[nodiscard]] std::optional<std::string> missing_for(Goal goal, const Plant& plant);

[[nodiscard]] Option goals_option();
[[nodiscard]] std::vector<Goal> read_goals(const Config& objectives, const Plant& plant);

}  // namespace gridfront::detail::problems::dispatch
