// Helpers with which all problems build their output. A trace is a table of a solution's operation, with a row for each
// time step. A PowerBalance holds the flows that the report plots.
#pragma once

#include <vector>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems {

/// The first columns of a trace: `step`, counted from 1, and `time`.
[[nodiscard]] Table step_columns(const Horizon& horizon);

/// Appends the rows of one scenario's trace, `own`, to `all`. If the scenario has a name, the columns `scenario` and
/// `probability` are put in front.
void append_trace(Table& all, Table own, const ScenarioInfo& scenario);

/// A power balance that has only its times, load and price. The caller adds the flows.
[[nodiscard]] PowerBalance start_balance(const Horizon& horizon, std::vector<double> load_kw,
                                         std::vector<double> price = {});

/// The text for PowerBalance::remark, which tells the reader that the figures show only `shown`, the most probable
/// scenario. `scenarios` is the number of scenarios, and the text is empty if that is 1.
[[nodiscard]] std::string likeliest_remark(const ScenarioInfo& shown, std::size_t scenarios);

[[nodiscard]] std::vector<double> divided(std::vector<double> values, double divisor);

}  // namespace gridfront::detail::problems
