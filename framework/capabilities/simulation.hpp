// An optional capability of a problem (see capabilities.hpp): evaluating a schedule that the user wrote, for the
// command `gridfront simulate`.
//
// A unit is a controllable device, such as a battery, and a schedule requests a power from each unit in each time step.
// Before the schedule is evaluated it is repaired: powers that would violate a limit are moved to ones that keep it.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/framework/table.hpp"

namespace gridfront {

/// What `gridfront simulate` prints for one schedule.
struct SimulationResult {
  /// What repair changed in one unit's schedule in order to keep one limit.
  struct RepairChange {
    std::string unit;            ///< The device's name.
    std::string limit;           ///< The limit's name, such as "power" or "import_limit".
    std::size_t steps = 0;       ///< The number of time steps that were changed.
    std::size_t first_step = 0;  ///< The first of those steps, counted from 1.
    double energy_kwh = 0;       ///< The sum of |change in power| * step length.
  };

  /// By name, every objective that the problem knows, optimised or not. One that the inputs do not define has no value.
  std::vector<std::pair<std::string, std::optional<double>>> objectives = {};
  std::vector<std::pair<std::string, double>> totals = {};  ///< Other sums over the horizon, such as imported energy.
  std::size_t steps_changed = 0;                            ///< The time steps in which repair changed a power.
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

  /// The columns' names in the user's CSV file. Empty if the problem takes no schedule, because its own rule chooses
  /// the powers. simulate() then gets no requests and runs the problem as configured, and must throw InputError if that
  /// leaves something to search.
  [[nodiscard]] virtual std::vector<std::string> schedule_columns() const = 0;
  [[nodiscard]] virtual std::size_t schedule_steps() const = 0;
  /// The local time at which a step begins, as "2025-01-31 13:00". Steps are counted from 0.
  [[nodiscard]] virtual std::string schedule_time(std::size_t step) const = 0;

  /// The schedule with a power of 0 for every unit in every step. The report measures gains from it, unless the
  /// problem takes no schedule.
  [[nodiscard]] std::vector<std::vector<double>> idle_schedule() const {
    return {schedule_columns().size(), std::vector<double>(schedule_steps())};
  }

  /// Repairs and evaluates a schedule. `requests[column][step]` is a requested power, with the columns in the order of
  /// schedule_columns().
  [[nodiscard]] virtual SimulationResult simulate(const std::vector<std::vector<double>>& requests) const = 0;

  /// Optional. The same for the solution with these decision variables, for `gridfront simulate --from`. Without it,
  /// that command prints only the objectives that are optimised, and no totals.
  [[nodiscard]] virtual std::optional<SimulationResult> simulate_solution(std::span<const double> /*variables*/) const {
    return std::nullopt;
  }
};

}  // namespace gridfront
