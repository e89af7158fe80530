#pragma once

#include <vector>

#include "gridfront/framework/table.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"
#include "gridfront/problems/uncertainty/standing.hpp"

namespace gridfront {

/// A trace's first columns: `step` and `time`.
[[nodiscard]] Table step_columns(const Horizon& horizon);

/// Appends one scenario's trace, after columns with its name and probability if it has a name.
void append_trace(Table& all, Table own, const Standing& scenario);

/// For PowerBalance::remark.
[[nodiscard]] std::string likeliest_remark(const Standing& shown, std::size_t scenarios);

[[nodiscard]] std::vector<double> divided(std::vector<double> values, double divisor);

}  // namespace gridfront
