#pragma once

#include <string>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/dispatch/ensemble.hpp"

namespace gridfront::detail::problems::dispatch {

/// The column that holds a unit's power, in a trace and in a schedule.
[[nodiscard]] inline std::string power_column(const StorageUnit& unit) {
  return unit.name + "_kw";
}

/// A row a step: the inputs, each unit's power and level, and the grid's flows. Scenarios follow one another, with
/// their names and probabilities in front.
[[nodiscard]] Table trace_table(const Ensemble& ensemble, const std::vector<Operation>& operations);

[[nodiscard]] PowerBalance balance_of(const Plant& plant, const Operation& operation);

/// Throws InputError if a unit's name would give a trace two columns of one name.
void require_distinct_columns(const Plant& plant, const Config& storage);

}  // namespace gridfront::detail::problems::dispatch
