// The independent checker of the `microgrid` problem, which `gridfront verify` uses.
#pragma once

#include <span>

#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/microgrid/usage.hpp"

namespace gridfront::detail::problems::microgrid {

/// Checks a design's recorded operation, one for each scenario, against every power balance and limit. It works out
/// all of microgrid_objectives() again. From the record it takes only the powers, the numbers of running generators and
/// the first levels of cyclic stores. It shares no code with the kernel or the economics, so a mistake in those shows
/// up as a disagreement.
[[nodiscard]] Audit check_site(const Site& site, const Sizing& sizing, std::span<const Operation> operations);

}  // namespace gridfront::detail::problems::microgrid
