#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/framework/table.hpp"

namespace gridfront {

/// What repair changed in one unit's schedule because of one limit.
struct Adjustment {
  std::string unit;
  std::string limit;
  std::size_t steps = 0;
  std::size_t first_step = 0;  ///< From 1.
  double energy_kwh = 0;       ///< The sum of the changes' sizes.
};

struct Replay {
  /// Every objective that the problem knows, searched for or not; no value where the inputs do not define it.
  std::vector<std::pair<std::string, std::optional<double>>> objectives;
  std::vector<std::pair<std::string, double>> totals;
  std::size_t steps_changed = 0;
  std::vector<Adjustment> adjustments;
  double violation = 0;
  std::vector<std::string> breaches;  ///< What repair could not mend.
  Table trace;
};

/// The capability of a problem to run a schedule of the user's own.
class Schedulable {
 public:
  virtual ~Schedulable() = default;

  [[nodiscard]] virtual std::vector<std::string> schedule_columns() const = 0;
  [[nodiscard]] virtual std::size_t schedule_steps() const = 0;
  /// When a step, counted from 0, begins: "2025-01-31 13:00".
  [[nodiscard]] virtual std::string schedule_time(std::size_t step) const = 0;
  [[nodiscard]] std::vector<std::vector<double>> idle_schedule() const {
    return {schedule_columns().size(), std::vector<double>(schedule_steps())};
  }

  /// Repairs and scores the requests: for each of schedule_columns(), a value a step.
  [[nodiscard]] virtual Replay replay(const std::vector<std::vector<double>>& requests) const = 0;
};

}  // namespace gridfront
