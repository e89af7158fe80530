// The rounding heuristic of the energy hub problem's exact baseline.
#pragma once

#include <vector>

#include "gridfront/problems/hub/model.hpp"

namespace gridfront::detail::problems::hub {

/// Turns a solution of the linear model or its relaxation, given as genes of the hourly encoding, into genes with whole
/// numbers of units. The result is feasible if any design that was tried is.
///
/// If the numbers of units are fractional, plain rounding is infeasible or units may switch off, a hill climb starts
/// from the combinations of rounding up and down, and operates each design by HubGeneLayout::default_policy(). The
/// result is the cheapest solution with at most `allowed_kwh` of energy not served a year, or else the one nearest to
/// that limit.
[[nodiscard]] std::vector<double> round_hub(const HubModel& hub, std::vector<double> relaxed, double allowed_kwh);

}  // namespace gridfront::detail::problems::hub
