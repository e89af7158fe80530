#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridfront/experiments/results/reader.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::experiments {

/// How far a stored objective may lie from the checker's, as a share of its size or of the terms behind it.
inline constexpr double verify_tolerance = 1e-9;

/// Audits every solution of fronts.csv and exact.csv against its limits and its stored objectives, and checks that each
/// run's solutions are all there, once, and that none beats a bound.
[[nodiscard]] Verification verify(const ResultStore& store, const Registry& registry);

}  // namespace gridfront::detail::experiments
