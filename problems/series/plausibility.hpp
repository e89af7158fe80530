#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/measure/units.hpp"

namespace gridfront::detail::problems {

/// If the values look like a usual slip of unit, column or clock: what is odd and the cure, to follow the series' key.
[[nodiscard]] std::optional<std::string> find_slip(const std::vector<double>& values, Quantity quantity,
                                                   const Horizon& horizon, bool is_measured);

}  // namespace gridfront::detail::problems
