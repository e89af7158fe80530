#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/framework/table.hpp"

namespace gridfront {

/// What `gridfront simulate` prints for one schedule.
struct SimulationResult {
  /// What repair changed in one unit's schedule in order to keep one limit.
  struct RepairChange {
    std::string unit;
    std::string limit;
    std::size_t steps = 0;
    std::size_t first_step = 0;  ///< Counted from 1.
    double energy_kwh = 0;       ///< The sum of the changes' absolute values.
  };

  /// By name, every objective that the problem knows, optimised or not. One that the inputs do not define has no value.
  std::vector<std::pair<std::string, std::optional<double>>> objectives = {};
  std::vector<std::pair<std::string, double>> totals = {};  ///< Other sums over the horizon, such as imported energy.
  std::size_t steps_changed = 0;                            ///< By repair.
  std::vector<RepairChange> repair_changes = {};
  double violation = 0;                    ///< 0 if the repaired schedule is feasible.
  std::vector<std::string> breaches = {};  ///< The limits that are still broken after repair, in words.
  Table trace = {};                        ///< A row for each time step.
};

/// The capability of a problem to run a schedule that the user gives. A schedule has a column of requested powers for
/// each unit, with a value for each time step.
class HasSimulation {
 public:
  virtual ~HasSimulation() = default;

  /// The columns' names in the user's CSV file.
  [[nodiscard]] virtual std::vector<std::string> schedule_columns() const = 0;
  [[nodiscard]] virtual std::size_t schedule_steps() const = 0;
  /// The local time at which a step begins, as "2025-01-31 13:00". Steps are counted from 0.
  [[nodiscard]] virtual std::string schedule_time(std::size_t step) const = 0;

  /// The schedule that requests nothing. The report measures gains from it.
  [[nodiscard]] std::vector<std::vector<double>> idle_schedule() const {
    return {schedule_columns().size(), std::vector<double>(schedule_steps())};
  }

  /// Repairs and evaluates a schedule, whose columns are in the order of schedule_columns().
  [[nodiscard]] virtual SimulationResult simulate(const std::vector<std::vector<double>>& requests) const = 0;
};

}  // namespace gridfront
