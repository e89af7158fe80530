// The independent checker of the day-ahead bidding problem, which the `verify` command runs.
#pragma once

#include <span>

#include "gridfront/framework/problem.hpp"
#include "gridfront/problems/bidding/kernel.hpp"

namespace gridfront::detail::problems::bidding {

/// Checks each bidder's offers, pumped-storage modes and storage powers against every limit in every scenario, and
/// recomputes the objectives in the order of bidding_objectives(). A bidder is a group of plants that bids together,
/// and `operations` holds the decisions that the kernel (the search's fast simulation) recorded for each of
/// Market::bidders. The checker shares no code with the kernel, so an error in one shows up as a disagreement.
[[nodiscard]] Audit check_bids(const Market& market, std::span<const BidOperation> operations);

}  // namespace gridfront::detail::problems::bidding
