// The messages about time series that a user of the library passed as arrays. A notice is a note or a warning.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/experiments/study/source.hpp"

namespace gridfront::detail::experiments {

/// Returns a note for each array that displaced keys of the configuration, and a warning for each that was itself
/// replaced. `before` is the configuration as it was parsed, and `after` has the arrays and the overrides.
[[nodiscard]] std::vector<std::string> array_notices(std::span<const SeriesInMemory> arrays, const Config& before,
                                                     const Config& after);

}  // namespace gridfront::detail::experiments
