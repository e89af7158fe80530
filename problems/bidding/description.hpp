// Summarises one solution of the day-ahead bidding problem for the report.
#pragma once

#include "gridfront/problems/bidding/bidding.hpp"

namespace gridfront::detail::problems::bidding {

/// Returns the breakdown of each bidder's expected profit, and plots of the offers and of the profit's distribution. A
/// bidder is a group of plants that bids together, and `outcome` is the solution's simulation by Bidding::operate().
[[nodiscard]] Design bid_design(const Market& market, const Bidding::Outcome& outcome);

}  // namespace gridfront::detail::problems::bidding
