// The dispatch problem's output for one solution: its trace, a table with a row for each time step, and the power
// balance that the report plots.
#pragma once

#include <string>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// The name of the column that holds a storage unit's power. The same name is used in a trace and in a schedule file,
/// the table of requested powers that a user gives to the `simulate` command.
[[nodiscard]] inline std::string power_column(const StorageUnit& unit) {
  return unit.name + "_kw";
}

/// The trace has the input series, each unit's power and level, and the grid's flows. The level is a battery's energy,
/// or the volumes of a pumped plant's reservoirs, at the end of the step. `operations` holds the solution's simulated
/// operation in each scenario of `kernels`. With scenarios, their rows follow one another, and each row starts with the
/// scenario's name and probability.
[[nodiscard]] Table trace_table(const ScenarioKernels& kernels, const std::vector<Operation>& operations);

/// The flows that add up to the load in one scenario, and each unit's state of charge.
[[nodiscard]] PowerBalance balance_of(const Plant& plant, const Operation& operation);

/// Throws InputError if a unit's name, such as "load", would give a trace two columns with the same name. `storage` is
/// the configuration's section of units, to which the error points.
void require_distinct_columns(const Plant& plant, const Config& storage);

}  // namespace gridfront::detail::problems::dispatch
