// The dispatch problem's output for one solution: its trace, a table with a row for each time step, and the power
// balance that the report plots.
#pragma once

#include <string>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// The name of the column that holds a unit's power, in a trace and in a schedule file.
[[nodiscard]] inline std::string power_column(const StorageUnit& unit) {
  return unit.name + "_kw";
}

/// The trace has the input series, each unit's power and level, and the grid's flows. `operations` has an entry for
/// each scenario. The scenarios' rows follow one another, and start with the scenario's name and probability.
[[nodiscard]] Table trace_table(const ScenarioKernels& kernels, const std::vector<Operation>& operations);

[[nodiscard]] PowerBalance balance_of(const Plant& plant, const Operation& operation);

/// Throws InputError if a unit's name, such as "load", would give a trace two columns with the same name.
void require_distinct_columns(const Plant& plant, const Config& storage);

}  // namespace gridfront::detail::problems::dispatch
