#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/series/record.hpp"

namespace gridfront::detail::problems {

[[nodiscard]] Option fill_option();

/// Puts a value in every gap, by the series' `fill`, and says so.
void fill_gaps(Record& record, const Config& series, Minute step_minutes, Inputs& inputs);

/// Names the missing ones among the sorted `steps`: "14 values are missing: lines 7 to 20 (from 2020-11-12 03:00)".
/// Empty if there are none.
[[nodiscard]] std::string describe_gaps(const Cells& cells, const std::optional<Timeline>& timeline,
                                        const std::vector<std::size_t>& steps);
[[nodiscard]] std::string describe_gaps(const Cells& cells, const std::optional<Timeline>& timeline);

}  // namespace gridfront::detail::problems
