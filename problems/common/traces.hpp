#pragma once

#include <vector>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems {

/// A trace's first columns: `step` and `time`.
[[nodiscard]] Table step_columns(const Horizon& horizon);

/// Appends one scenario's trace, after columns with its name and probability if it has a name.
void append_trace(Table& all, Table own, const ScenarioInfo& scenario);

/// A power balance with its steps' times and its load, to which the caller adds the flows.
[[nodiscard]] PowerBalance start_balance(const Horizon& horizon, std::vector<double> load_kw,
                                         std::vector<double> price = {});

/// For PowerBalance::remark.
[[nodiscard]] std::string likeliest_remark(const ScenarioInfo& shown, std::size_t scenarios);

[[nodiscard]] std::vector<double> divided(std::vector<double> values, double divisor);

}  // namespace gridfront::detail::problems
