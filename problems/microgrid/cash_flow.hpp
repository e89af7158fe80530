// A microgrid design's payments year by year, and the two usual measures of an investment that follow from them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gridfront/problems/microgrid/economics.hpp"

namespace gridfront::detail::problems::microgrid {

/// The net income in each year from 0 to the project's last, not discounted. Costs are negative. Year 0 has the
/// purchases, a replacement counts in the year in which it falls, and the last year has the salvage.
[[nodiscard]] std::vector<double> cash_flow(const Site& site, const Sizing& sizing, const Usage<double>& year);

/// The simple payback time: when the sum of the flows so far first reaches 0, with each year's flow spread evenly over
/// that year. Empty if nothing is invested, or if the sum never gets there.
[[nodiscard]] std::optional<double> payback_years(std::span<const double> flows);

/// The interest rate at which the flows' present value is 0. Empty if nothing is invested, or if there is no such rate.
[[nodiscard]] std::optional<double> internal_rate_of_return(std::span<const double> flows);

}  // namespace gridfront::detail::problems::microgrid
