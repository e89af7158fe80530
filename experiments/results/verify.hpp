// Implements `gridfront verify`, which re-evaluates a result folder's solutions with each problem's checker: a plain
// implementation of the model that is independent of the fast one that the search uses.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridfront/experiments/results/reader.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// The largest accepted value of |stored - checked| / max(|checked|, magnitude) for an objective, where `checked` is
/// the checker's value and `magnitude` is the size of the terms that add up to it. It allows for rounding error only.
inline constexpr double verify_tolerance = 1e-9;

/// Checks that every solution in fronts.csv and exact.csv is feasible and has its stored objective values. Also checks
/// that each run's solutions are listed exactly once, that none beats a proven bound, and that the checksums match.
[[nodiscard]] Verification verify(const ResultStore& store, const Registry& registry);

}  // namespace gridfront::detail::experiments
